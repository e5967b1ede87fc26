import { on } from 'node:events';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { CompressedAudio, DecodedBlock } from '../../core/audio/compressed.ts';
import type { MediaContainer } from '../../core/audio/detect.ts';
import { checkStream } from '../../core/audio/pcm.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { unpackedUrl } from './package.ts';

export interface MediaRequest {
  path: string;
  demuxer: MediaContainer['demuxer'];
  program: WebAssembly.Module;
  /** How many blocks of samples were sent and are not yet taken. */
  blocksAhead: Int32Array;
}

export interface SoundTrack {
  codec: string;
  sampleRate: number;
  channels: number;
  /** By how many seconds it starts after the picture. */
  lead: number;
  duration?: number;
}

export type MediaMessage =
  | { kind: 'tracks'; tracks?: SoundTrack[]; complaint: string }
  | { kind: 'samples'; bytes: Uint8Array }
  | { kind: 'end'; complaint: string };

/** Less than this between the start of two tracks is the rounding of their clocks, or a codec's own delay. */
const LEAST_LEAD_SECONDS = 0.01;
/** Codecs fill up their last packet, and containers round their lengths, by less than this. */
const PADDING_SECONDS = 0.2;
const SAMPLE_BYTES = 4;

let compiled: Promise<WebAssembly.Module> | undefined;

/** FFmpeg runs from start to end without yielding, so it gets a thread, which waits whenever its reader falls behind. */
async function* messagesOf(path: string, { demuxer }: MediaContainer): AsyncGenerator<MediaMessage> {
  compiled ??= readFile(new URL(unpackedUrl(import.meta.resolve('@ffmpeg/core/wasm')))).then(WebAssembly.compile);
  const blocksAhead = new Int32Array(new SharedArrayBuffer(4));
  const workerData: MediaRequest = { path, demuxer, program: await compiled, blocksAhead };
  const script = new URL(`media.worker${extname(import.meta.url)}`, import.meta.url);
  const worker = new Worker(new URL(unpackedUrl(script.href)), { workerData });
  try {
    for await (const [message] of on(worker, 'message', { close: ['exit'] })) {
      yield message;
      if (message.kind === 'end') return;
      if (message.kind !== 'samples') continue;
      Atomics.sub(blocksAhead, 0, 1);
      Atomics.notify(blocksAhead, 0);
    }
    throw new Error('the decoder stopped');
  } finally {
    await worker.terminate();
  }
}

async function* blocksOf(messages: AsyncIterable<MediaMessage>, track: SoundTrack): AsyncGenerator<DecodedBlock> {
  const { sampleRate, channels, lead, duration } = track;
  const block = (frames: number, sampleAt: (frame: number, channel: number) => number): DecodedBlock => {
    const channelData = Array.from({ length: channels }, () => new Float32Array(frames));
    for (const [c, samples] of channelData.entries()) for (let i = 0; i < frames; i++) samples[i] = sampleAt(i, c);
    return { channelData, samplesDecoded: frames, errors: [] };
  };
  for (let left = lead < LEAST_LEAD_SECONDS ? 0 : Math.round(lead * sampleRate); left > 0; left -= sampleRate)
    yield block(Math.min(left, sampleRate), () => 0);

  const frameBytes = SAMPLE_BYTES * channels;
  const stated = Math.round((duration ?? Number.POSITIVE_INFINITY) * sampleRate);
  let [held, given] = [Buffer.alloc(0), 0];
  for await (const message of messages) {
    if (message.kind === 'samples') held = Buffer.concat([held, message.bytes]);
    const whole = Math.floor(held.length / frameBytes);
    // A little more than the stated length is padding, and is held back. Much more means that the length is wrong.
    const isPadded = given <= stated && given + whole < stated + PADDING_SECONDS * sampleRate;
    const frames = isPadded ? Math.min(whole, stated - given) : whole;
    const view = new DataView(held.buffer, held.byteOffset, held.length);
    const errors = message.kind === 'end' && message.complaint ? [message.complaint] : [];
    if (errors.length > 0 && given + frames === 0) throw new Error(errors[0]);
    yield block(frames, (i, c) => view.getFloat32(i * frameBytes + c * SAMPLE_BYTES, true));
    [held, given] = [held.subarray(frames * frameBytes), given + frames];
  }
}

/** Hands the first sound track of a video or an M4A to `use`, without the encoder's delay. The file is read by pieces. */
export async function withMedia<Result>(
  path: string,
  container: MediaContainer,
  use: (audio: CompressedAudio) => Promise<Result>,
): Promise<Result> {
  const messages = messagesOf(path, container);
  const damaged = (cause: string): InputError =>
    new InputError(`${path}: the ${container.name} file is damaged or cut short (${cause}). Copy it again.`);
  try {
    const { value: first } = await messages.next().catch((error: unknown) => {
      throw new InputError(`${path}: the decoder failed on it (${messageOf(error)}). Convert it to WAV or FLAC.`);
    });
    const { tracks, complaint } = first as Extract<MediaMessage, { kind: 'tracks' }>;
    if (!tracks) throw damaged(complaint);
    const [track] = tracks;
    if (!track)
      throw new InputError(`${path}: this ${container.name} file has no sound. Check that it is the right one.`);
    const { codec, sampleRate, channels, duration } = track;
    checkStream(path, sampleRate, channels);
    const warnings =
      tracks.length > 1 ? [`${path}: of its ${tracks.length} sound tracks, only the first was read.`] : [];
    async function* watched(): AsyncGenerator<MediaMessage> {
      for await (const message of messages) {
        if (message.kind === 'end' && message.complaint)
          warnings.push(`${path}: not all of its sound could be decoded (${message.complaint}). Listen to it.`);
        yield message;
      }
    }
    return await use({
      format: `${codec.toUpperCase()} in ${container.name}`,
      sampleRate,
      channels,
      promisedFrames: duration && Math.round((duration - PADDING_SECONDS) * sampleRate),
      warnings,
      decode: () => blocksOf(watched(), track),
    });
  } finally {
    await messages.return(undefined);
  }
}
