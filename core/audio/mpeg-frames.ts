import type { ByteSource } from './reader.ts';

/** A frame of MPEG audio, layer II or III (ISO 11172-3 and 13818-3). */
export interface MpegFrame {
  layer: 2 | 3;
  sampleRate: number;
  channels: number;
  samples: number;
  bytes: Uint8Array;
}

const KILOBITS = {
  layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const WINDOW_BYTES = 2 ** 18;
/** Three frames of the greatest size. */
const LOOK_AHEAD_BYTES = 5200;

function frameAt(bytes: Uint8Array, at: number): MpegFrame | undefined {
  if (bytes[at] !== 0xff || !(bytes[at + 1] >= 0xe0)) return undefined;
  const version = (bytes[at + 1] >> 3) & 3;
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  if (version === 1 || (layer !== 2 && layer !== 3)) return undefined;
  const sampleRate = [44100, 48000, 32000][(bytes[at + 2] >> 2) & 3] / (version === 0 ? 4 : 4 - version);
  const kilobits = (version === 3 ? KILOBITS[`layer${layer}`] : KILOBITS.lowRates)[bytes[at + 2] >> 4];
  const samples = layer === 3 && version !== 3 ? 576 : 1152;
  const size = Math.floor((125 * samples * kilobits) / sampleRate) + ((bytes[at + 2] >> 1) & 1);
  if (!(size > 4 && at + size <= bytes.length)) return undefined;
  return {
    layer,
    sampleRate,
    channels: bytes[at + 3] >> 6 === 3 ? 1 : 2,
    samples,
    bytes: bytes.subarray(at, at + size),
  };
}

const alike = (a: MpegFrame, b: MpegFrame | undefined): b is MpegFrame =>
  a.layer === b?.layer && a.sampleRate === b.sampleRate;

/** Other data can look like one header by chance, but hardly like three in a row. */
function startsRun(bytes: Uint8Array, at: number, frame: MpegFrame): boolean {
  const second = frameAt(bytes, at + frame.bytes.length);
  if (!alike(frame, second)) return false;
  const third = at + frame.bytes.length + second.bytes.length;
  return third === bytes.length || alike(frame, frameAt(bytes, third));
}

/** The frames that are like the first, each with the bytes passed over before it. The first must start before `limit`. */
export function* mpegFrames(
  source: ByteSource,
  offset: number,
  limit: number,
): Generator<[MpegFrame, skipped: number]> {
  let first: MpegFrame | undefined;
  let skipped = 0;
  for (let base = offset; base < source.size; ) {
    const bytes = source.read(base, WINDOW_BYTES);
    const end = base + WINDOW_BYTES >= source.size ? bytes.length : bytes.length - LOOK_AHEAD_BYTES;
    if (end <= 0) return;
    let at = 0;
    while (at < end) {
      if (!first && base + at >= limit) return;
      const frame = frameAt(bytes, at);
      if (frame && alike(first ?? frame, frame) && ((first && skipped === 0) || startsRun(bytes, at, frame))) {
        yield [frame, first ? skipped : 0];
        first ??= frame;
        at += frame.bytes.length;
        skipped = 0;
      } else {
        at++;
        skipped++;
      }
    }
    base += at;
  }
}
