import { headerAt } from './bytes.ts';
import { type CompressedAudio, type DecodedBlock, decodeStream, tailOf } from './compressed.ts';
import type { ByteSource } from './reader.ts';

const TAIL_BYTES = 2 ** 17;

/** The check on a whole frame: with its last two bytes, the remainder is zero. */
function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x8000 ? (crc << 1) ^ 0x8005 : crc << 1) & 0xffff;
  }
  return crc;
}

/** The frame number, which is coded as UTF-8 codes a character. */
function frameNumberAt(bytes: Uint8Array, at: number): number {
  const length = Math.clz32(~bytes[at] << 24);
  let number = bytes[at] & (0x7f >> length);
  for (let i = 1; i < length; i++) number = number * 64 + (bytes[at + i] & 63);
  return number;
}

/** Whether the file ends with the whole of the frame that its header makes the last. */
function endsWithFrame(source: ByteSource, number: number): boolean {
  const tail = tailOf(source, TAIL_BYTES);
  for (let at = tail.length - 8; at >= 0; at--)
    if (tail[at] === 0xff && tail[at + 1] === 0xf8 && frameNumberAt(tail, at + 4) === number)
      return crc16(tail.subarray(at)) === 0;
  return false;
}

/** The decoder puts full scale at 2ⁿ⁻¹ − 1; every other reader puts it at 2ⁿ⁻¹. */
function toExactScale(block: DecodedBlock, bits: number): DecodedBlock {
  const scale = 2 ** (bits - 1);
  for (const samples of block.channelData)
    for (let i = 0; i < samples.length; i++) samples[i] = Math.round(samples[i] * (scale - 1)) / scale;
  return block;
}

/** FLAC (RFC 9639), bare or in Ogg. `marker` is where "fLaC" stands, and `offset` where the stream starts. */
export function openFlac(source: ByteSource, offset: number, marker: number, name: string): CompressedAudio {
  const info = headerAt(source, marker + 8, 18, name);
  const packed = info.getUint32(10);
  const bits = ((packed >>> 4) & 31) + 1;
  const total = (packed & 15) * 2 ** 32 + info.getUint32(14);
  const whole = total > 0 && endsWithFrame(source, Math.ceil(total / info.getUint16(2)) - 1);
  return {
    format: `FLAC, ${bits}-bit`,
    sampleRate: packed >>> 12,
    channels: ((packed >>> 9) & 7) + 1,
    frames: whole ? total : undefined,
    promisedFrames: total || undefined,
    bits,
    warnings: [],
    async *decode(): AsyncGenerator<DecodedBlock> {
      const { FLACDecoder } = await import('@wasm-audio-decoders/flac');
      for await (const block of decodeStream(new FLACDecoder(), source, offset)) yield toExactScale(block, bits);
    },
  };
}
