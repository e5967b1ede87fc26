import type { DecodedBlock } from './compressed.ts';
import type { AudioInfo } from './reader.ts';

/** What tracks of one sample rate are as one recording. A shorter track ends in silence. */
export function joinedInfo(tracks: readonly AudioInfo[]): AudioInfo {
  const [{ sampleRate, format }] = tracks;
  const frames = Math.max(...tracks.map((track) => track.frames));
  const channels = tracks.reduce((sum, track) => sum + track.channels, 0);
  return {
    sampleRate,
    channels,
    frames,
    duration: frames / sampleRate,
    format: `${format}, in ${tracks.length} files`,
  };
}

export function blockOf(channelData: Float32Array[]): DecodedBlock {
  return { channelData, samplesDecoded: channelData[0].length, errors: [] };
}

export const partOf = ({ channelData }: DecodedBlock, from: number, to?: number): DecodedBlock =>
  blockOf(channelData.map((samples) => samples.subarray(from, to)));

const SILENT_BLOCK_FRAMES = 2 ** 15;

/** In blocks, so that an hour of it needs no memory. */
export function* silence(frames: number, channels: number): Generator<DecodedBlock> {
  if (frames <= 0) return;
  const zeros = new Float32Array(Math.min(frames, SILENT_BLOCK_FRAMES));
  const whole = blockOf(Array.from({ length: channels }, () => zeros));
  for (let left = frames; left > 0; left -= zeros.length) yield partOf(whole, 0, left);
}

/** The same for tracks that are being decoded. No track is asked for more than one block ahead. */
export async function* joinedBlocks(
  tracks: readonly { channels: number; blocks: AsyncIterator<DecodedBlock> }[],
): AsyncGenerator<DecodedBlock> {
  const held: (DecodedBlock | undefined)[] = tracks.map(() => blockOf([new Float32Array()]));
  for (;;) {
    for (const [i, { blocks }] of tracks.entries())
      while (held[i]?.samplesDecoded === 0) held[i] = (await blocks.next()).value;
    const frames = Math.min(...held.map((block) => block?.samplesDecoded ?? Number.POSITIVE_INFINITY));
    if (frames === Number.POSITIVE_INFINITY) return;
    yield blockOf(
      held.flatMap((block, i) =>
        block
          ? partOf(block, 0, frames).channelData
          : Array.from({ length: tracks[i].channels }, () => new Float32Array(frames)),
      ),
    );
    for (const [i, block] of held.entries()) held[i] = block && partOf(block, frames);
  }
}
