import type { ByteSource } from './reader.ts';

export interface FlacStream {
  channels: number;
  bits: number;
  /** The greatest number of samples in a frame. */
  blockSize: number;
}

export interface FlacFrame {
  firstSample: number;
  samples: number;
  bytes: Uint8Array;
}

const WINDOW_BYTES = 2 ** 20;
const MAX_HEADER_BYTES = 16;

function crcTable(polynomial: number, bits: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << (bits - 8);
    for (let i = 0; i < 8; i++) crc = (crc << 1) ^ (crc & (1 << (bits - 1)) ? polynomial : 0);
    return crc & ((1 << bits) - 1);
  });
}
const CRC8 = crcTable(0x07, 8);
const CRC16 = crcTable(0x8005, 16);

/** RFC 9639, section 9.1. */
function headerAt(bytes: Uint8Array, at: number, { blockSize }: FlacStream): Omit<FlacFrame, 'bytes'> | undefined {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xfe) !== 0xf8) return undefined;
  const [sizeCode, rateCode] = [bytes[at + 2] >> 4, bytes[at + 2] & 15];
  // The number of the frame, or of its first sample, is coded as UTF-8 codes a character.
  const numberBytes = Math.clz32(~bytes[at + 4] << 24);
  let number = bytes[at + 4] & (0x7f >> numberBytes);
  let end = at + 5;
  while (end < at + 4 + Math.min(7, numberBytes)) number = number * 64 + (bytes[end++] & 63);
  let samples = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) samples = bytes[end++] + 1;
  if (sizeCode === 7) samples = bytes[end++] * 256 + bytes[end++] + 1;
  end += rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0;
  const crc = bytes.subarray(at, end).reduce((sum, byte) => CRC8[sum ^ byte], 0);
  if (sizeCode === 0 || crc !== bytes[end] || samples > blockSize) return undefined;
  return { firstSample: bytes[at + 1] & 1 ? number : number * blockSize, samples };
}

/** No encoder needs more than the plain samples take, with a bit more for a side channel. */
export function greatestFrameBytes({ channels, bits }: FlacStream, samples: number): number {
  return Math.ceil((samples * channels * (bits + 2)) / 8) + 16 * channels + 2 * MAX_HEADER_BYTES;
}

/** A frame does not state its length: it ends where its checksum comes out, and a frame, a tag or nothing follows. */
function frameEnd(bytes: Uint8Array, at: number, samples: number, stream: FlacStream): number | undefined {
  const limit = Math.min(bytes.length, at + greatestFrameBytes(stream, samples));
  for (let end = at + 1, crc = 0; end <= limit; end++) {
    crc = ((crc << 8) & 0xffff) ^ CRC16[(crc >> 8) ^ bytes[end - 1]];
    if (crc !== 0) continue;
    const isTag = /^(TAG|ID3|APE)/.test(String.fromCharCode(...bytes.subarray(end, end + 3)));
    if (end === bytes.length || isTag || headerAt(bytes, end, stream)) return end;
  }
  return undefined;
}

/**
 * The sound frames from `offset` on. The decoder's own parser drops a last frame that happens to hold the bytes of a
 * header, and closes up the gap that a damaged frame leaves.
 */
export function* flacFrames(source: ByteSource, offset: number, stream: FlacStream): Generator<FlacFrame> {
  const lookAhead = greatestFrameBytes(stream, stream.blockSize) + MAX_HEADER_BYTES;
  for (let base = offset, at = 0; base < source.size; base += at) {
    const bytes = source.read(base, WINDOW_BYTES + lookAhead);
    if (bytes.length === 0) return;
    for (at = 0; at < Math.min(WINDOW_BYTES, bytes.length); ) {
      const header = headerAt(bytes, at, stream);
      const end = header && frameEnd(bytes, at, header.samples, stream);
      if (header && end) yield { ...header, bytes: bytes.subarray(at, end) };
      at = end ?? at + 1;
    }
  }
}
