import { asciiAt, headerAt, unreadCoding } from './bytes.ts';
import { type CompressedAudio, type DecodedBlock, decodeStream } from './compressed.ts';
import { openFlac } from './flac.ts';
import type { ByteSource } from './reader.ts';

const PAGE_HEADER_BYTES = 27;
const MAX_PAGE_BYTES = 65307;
const END_OF_STREAM = 4;
const OPUS_RATE = 48000;

/** The sample position on the page that ends both the stream and the file (RFC 3533); none if the file is cut short. */
function finalPosition(source: ByteSource, serial: number): number | undefined {
  const tail = source.read(Math.max(0, source.size - MAX_PAGE_BYTES), MAX_PAGE_BYTES);
  const view = new DataView(tail.buffer, tail.byteOffset, tail.length);
  for (let at = tail.length - PAGE_HEADER_BYTES; at >= 0; at--) {
    if (view.getUint32(at) !== 0x4f676753) continue; // "OggS"
    const body = at + PAGE_HEADER_BYTES + tail[at + 26];
    const end = tail.subarray(at + PAGE_HEADER_BYTES, body).reduce((sum, size) => sum + size, body);
    const isLast = end <= tail.length && tail[at + 5] & END_OF_STREAM && view.getUint32(at + 14) === serial;
    return isLast ? Number(view.getBigUint64(at + 6, true)) : undefined;
  }
  return undefined;
}

/** Vorbis, Opus or FLAC in Ogg. */
export function openOgg(source: ByteSource, offset: number, name: string): CompressedAudio {
  const page = headerAt(source, offset, PAGE_HEADER_BYTES, name);
  const packet = offset + PAGE_HEADER_BYTES + page.getUint8(26);
  const codec = asciiAt(source, packet, 8);
  if (codec.startsWith('\x7fFLAC')) return openFlac(source, offset, packet + 9, name);
  const head = headerAt(source, packet, 16, name);
  const isOpus = codec === 'OpusHead';
  if (!isOpus && !codec.startsWith('\x01vorbis')) throw unreadCoding(name, `${JSON.stringify(codec.trim())} in Ogg`);

  const position = finalPosition(source, page.getUint32(14));
  const frames = position && position - (isOpus ? head.getUint16(10, true) : 0);
  return {
    format: isOpus ? 'Ogg Opus' : 'Ogg Vorbis',
    sampleRate: isOpus ? OPUS_RATE : head.getUint32(12, true),
    channels: head.getUint8(isOpus ? 9 : 11),
    frames,
    promisedFrames: frames,
    warnings:
      position === undefined
        ? [`${name}: the Ogg stream is cut short or joined to another; all that could be decoded was read.`]
        : [],
    async *decode(): AsyncGenerator<DecodedBlock> {
      const decoder = isOpus
        ? new (await import('ogg-opus-decoder')).OggOpusDecoder()
        : new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder();
      yield* decodeStream(decoder, source, offset);
    },
  };
}
