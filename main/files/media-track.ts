import { on } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { DecodedBlock } from '../../core/audio/compressed.ts';
import type { MediaContainer } from '../../core/audio/detect.ts';
import { blockOf, partOf, silence } from '../../core/audio/joined.ts';
import { atTheirStamps, type Gap, type StampedBlock } from '../../core/audio/time-stamps.ts';
import { readWasm, unpackedUrl } from './package.ts';

export interface TrackRequest {
  path: string;
  demuxer: MediaContainer['demuxer'];
  /** Among the tracks that can be decoded. */
  track: number;
  /** Decodes as for projects before format 3: FFmpeg fills the gaps of over 0.1 s, and only a stated delay is removed. */
  firstTrackOnly: boolean;
}

export interface MediaRequest extends TrackRequest {
  program: WebAssembly.Module;
  /** How many blocks of samples were sent and are not yet taken. */
  blocksAhead: Int32Array;
}

export interface SoundTrack {
  codec: string;
  /** The highest of the file's tracks, at which all are decoded. */
  sampleRate: number;
  channels: number;
  /** By how many seconds it starts after the picture. */
  lead: number;
  /** The seconds of the encoder's delay that FFmpeg leaves in. */
  delay: number;
  duration?: number;
}

/** A decoded packet. Both numbers count samples. */
export interface Packet {
  stamp: number;
  frames: number;
}

export type MediaMessage =
  | { kind: 'tracks'; tracks?: SoundTrack[]; unread: number; complaint: string }
  // A packet is named before its samples come.
  | { kind: 'samples'; bytes: Uint8Array; packets: Packet[] }
  | { kind: 'end'; complaint: string };

/** Less than this between the start of two tracks is the rounding of their clocks, or a codec's own delay. */
const LEAST_LEAD_SECONDS = 0.01;
/** Codecs fill up their last packet, and containers round their lengths, by less than this. */
export const PADDING_SECONDS = 0.2;
const SAMPLE_BYTES = 4;

let compiled: Promise<WebAssembly.Module> | undefined;

/** FFmpeg runs from start to end without yielding, so it gets a thread, which waits whenever its reader falls behind. */
export async function* messagesOf(request: TrackRequest): AsyncGenerator<MediaMessage> {
  compiled ??= WebAssembly.compile(readWasm(import.meta.resolve('#ffmpeg/wasm')));
  const blocksAhead = new Int32Array(new SharedArrayBuffer(4));
  const workerData: MediaRequest = { ...request, program: await compiled, blocksAhead };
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

/** What decoding a track came across. */
export interface TrackFaults {
  gaps: Gap[];
  complaint: string;
  frames: number;
}

async function* stampedBlocks(
  messages: AsyncIterable<MediaMessage>,
  channels: number,
  faults: TrackFaults,
): AsyncGenerator<StampedBlock> {
  const frameBytes = SAMPLE_BYTES * channels;
  const packets: Packet[] = [];
  let held = Buffer.alloc(0);
  for await (const message of messages) {
    if (message.kind === 'end') faults.complaint = message.complaint;
    if (message.kind !== 'samples') continue;
    held = Buffer.concat([held, message.bytes]);
    packets.push(...message.packets);
    while (packets.length > 0 && packets[0].frames * frameBytes <= held.length) {
      const [{ stamp, frames }] = packets.splice(0, 1);
      const view = new DataView(held.buffer, held.byteOffset, held.length);
      const channelData = Array.from({ length: channels }, () => new Float32Array(frames));
      for (const [c, samples] of channelData.entries())
        for (let i = 0; i < frames; i++) samples[i] = view.getFloat32(i * frameBytes + c * SAMPLE_BYTES, true);
      held = held.subarray(frames * frameBytes);
      faults.frames += frames;
      yield { stamp, block: blockOf(channelData) };
    }
  }
}

/** A track's sound from the start of the picture, without the encoder's delay and padding. */
export async function* blocksOfTrack(
  messages: AsyncIterable<MediaMessage>,
  { sampleRate, channels, lead, delay, duration = Number.POSITIVE_INFINITY }: SoundTrack,
  faults: TrackFaults,
): AsyncGenerator<DecodedBlock> {
  yield* silence(lead < LEAST_LEAD_SECONDS ? 0 : Math.round(lead * sampleRate), channels);
  const [first, stated] = [delay, duration].map((seconds) => Math.round(seconds * sampleRate));
  const beyond: DecodedBlock[] = [];
  let at = 0;
  for await (const block of atTheirStamps(stampedBlocks(messages, channels, faults), sampleRate, faults.gaps)) {
    const [from, to] = [first, stated].map((edge) => Math.max(0, edge - at));
    at += block.samplesDecoded;
    yield partOf(block, from, to);
    // A little more than the stated length is padding, and is held back. Much more means that the length is wrong.
    if (at > stated) beyond.push(partOf(block, to));
    if (at >= stated + PADDING_SECONDS * sampleRate) yield* beyond.splice(0);
  }
}
