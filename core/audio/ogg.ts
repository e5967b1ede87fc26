import { asciiAt, headerAt, unreadCoding } from './bytes.ts';
import { type CompressedAudio, type DecodedBlock, decodeStream } from './compressed.ts';
import { openFlac } from './flac.ts';
import type { ByteSource } from './reader.ts';

const PAGE_HEADER_BYTES = 27;
const MAX_PAGE_BYTES = 65307;
const END_OF_STREAM = 4;
const OPUS_RATE = 48000;

interface LastPage {
  /** The offset of the byte after it. */
  end: number;
  /** The number of samples up to its end, if it belongs to the first stream of the file. */
  position?: number;
  endsStream: boolean;
}

/** The last page that is whole (RFC 3533). */
function lastPage(source: ByteSource, serial: number): LastPage {
  const from = Math.max(0, source.size - 2 * MAX_PAGE_BYTES);
  const tail = source.read(from, 2 * MAX_PAGE_BYTES);
  const view = new DataView(tail.buffer, tail.byteOffset, tail.length);
  for (let at = tail.length - PAGE_HEADER_BYTES; at >= 0; at--) {
    if (view.getUint32(at) !== 0x4f676753) continue; // "OggS"
    const body = at + PAGE_HEADER_BYTES + tail[at + 26];
    const end = tail.subarray(at + PAGE_HEADER_BYTES, body).reduce((sum, size) => sum + size, body);
    if (end > tail.length) continue;
    const position = view.getUint32(at + 14) === serial ? Number(view.getBigInt64(at + 6, true)) : 0;
    return {
      end: from + end,
      position: position > 0 ? position : undefined,
      endsStream: (tail[at + 5] & END_OF_STREAM) > 0,
    };
  }
  return { end: source.size, endsStream: false };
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

  const { end, position, endsStream } = lastPage(source, page.getUint32(14));
  const frames = position && position - (isOpus ? head.getUint16(10, true) : 0);
  return {
    format: isOpus ? 'Ogg Opus' : 'Ogg Vorbis',
    sampleRate: isOpus ? OPUS_RATE : head.getUint32(12, true),
    channels: head.getUint8(isOpus ? 9 : 11),
    frames,
    promisedFrames: frames,
    warnings: endsStream ? [] : [`${name}: the Ogg stream is cut short; all that could be decoded was read.`],
    async *decode(): AsyncGenerator<DecodedBlock> {
      const decoder = isOpus
        ? new (await import('#opus')).OggOpusDecoder()
        : new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder();
      // The decoders make noise of a page that is cut short.
      yield* decodeStream(
        decoder,
        { size: end, read: (at, length) => source.read(at, Math.min(length, end - at)) },
        offset,
      );
    },
  };
}
