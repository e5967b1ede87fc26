import { InputError, messageOf } from '../errors.ts';
import type { CompressedAudio, DecodedBlock } from './compressed.ts';
import { cutShort, noSamples, type PcmLayout } from './pcm.ts';

/** Over twelve hours of 48 kHz stereo. */
export const MAX_UNPACKED_BYTES = 2 ** 34;

function interleave({ channelData, samplesDecoded }: DecodedBlock, channels: number, short: boolean): Uint8Array {
  const samples = new (short ? Int16Array : Float32Array)(samplesDecoded * channels);
  const scale = short ? 32768 : 1;
  channelData.slice(0, channels).forEach((channel, index) => {
    for (let i = 0; i < samplesDecoded; i++) samples[i * channels + index] = scale * channel[i];
  });
  return new Uint8Array(samples.buffer);
}

/** What is known to be wrong with a recording that has `frames` frames. */
export function lengthWarnings(audio: CompressedAudio, frames: number, name: string): string[] {
  const { promisedFrames = 0, sampleRate, warnings } = audio;
  if (frames >= promisedFrames) return warnings;
  return [...warnings, cutShort(name, promisedFrames / sampleRate, frames / sampleRate)];
}

async function* blocksOf(audio: CompressedAudio, name: string): AsyncGenerator<DecodedBlock> {
  try {
    yield* audio.decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name}: the ${audio.format} data is damaged (${messageOf(error)}). Copy the file again.`, {
      cause: error,
    });
  }
}

/** Decodes a whole recording, block by block, to plain interleaved samples, and returns how they are laid out. */
export async function unpack(
  audio: CompressedAudio,
  name: string,
  write: (bytes: Uint8Array) => void | Promise<void>,
): Promise<PcmLayout> {
  const { sampleRate, channels } = audio;
  const short = (audio.bits ?? 32) <= 16;
  let [frames, offered, dataBytes] = [0, 0, 0];
  let damagedAt: number | undefined;
  for await (const block of blocksOf(audio, name)) {
    if (block.errors.length > 0) damagedAt ??= frames / sampleRate;
    offered += block.samplesDecoded;
    // The last packet may decode to more than the stream says that it holds.
    const samplesDecoded = Math.min(block.samplesDecoded, (audio.frames ?? Infinity) - frames);
    if (!(samplesDecoded > 0)) continue;
    const bytes = interleave({ ...block, samplesDecoded }, channels, short);
    frames += samplesDecoded;
    dataBytes += bytes.length;
    if (dataBytes > MAX_UNPACKED_BYTES)
      throw new InputError(
        `${name}: decoded, it passes the limit of ${MAX_UNPACKED_BYTES / 2 ** 30} GiB. Split it, or convert it to WAV.`,
      );
    await write(bytes);
  }
  if (frames === 0) throw noSamples(name);
  // A file that ends as it should but comes out short has lost a part on the way.
  const lostSeconds = ((audio.frames ?? frames) - frames) / sampleRate;
  const warnings = [...lengthWarnings(audio, audio.frames ?? frames, name)];
  if (lostSeconds > 0.001)
    warnings.push(`${name}: ${lostSeconds.toFixed(3)} s could not be decoded, so later times may be early.`);
  else if (damagedAt !== undefined) warnings.push(`${name}: the sound is damaged after ${damagedAt.toFixed(3)} s.`);
  if (offered - frames > sampleRate / 2)
    warnings.push(
      `${name}: it holds several recordings end to end, and only ${(frames / sampleRate).toFixed(3)} s were read.`,
    );
  const coding = short ? 's16' : 'f32';
  return {
    container: audio.format,
    coding,
    littleEndian: true,
    sampleRate,
    channels,
    dataOffset: 0,
    dataBytes,
    warnings,
  };
}
