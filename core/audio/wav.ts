import { asciiAt, headerAt, unreadCoding } from './bytes.ts';
import { type Chunk, chunksOf, isChunkAt, missingChunk, sizeUnknown } from './chunks.ts';
import { type Coding, type PcmLayout, signedCoding } from './pcm.ts';
import type { ByteSource } from './reader.ts';

const EXTENSIBLE = 0xfffe;
const UNREAD_TAGS: Record<number, string> = { 2: 'ADPCM', 17: 'IMA ADPCM', 49: 'GSM', 80: 'MPEG', 85: 'MP3' };
/** What writers put for the size when they cannot seek back to the header. */
const PLACEHOLDER_SIZES = [0xffffffff, 0x7fffffff, 0x7ffff000, 0x80000000];

function codingOf(tag: number, bytes: number): Coding | undefined {
  if (tag === 1) return bytes === 1 ? 'u8' : signedCoding(bytes);
  if (tag === 3) return ({ 4: 'f32', 8: 'f64' } as const)[bytes];
  return ({ 6: 'alaw', 7: 'mulaw' } as const)[tag];
}

function readFormat(
  source: ByteSource,
  chunk: Chunk,
  littleEndian: boolean,
  name: string,
): Pick<PcmLayout, 'coding' | 'channels' | 'sampleRate'> {
  const view = headerAt(source, chunk.offset, 16, name);
  let tag = view.getUint16(0, littleEndian);
  if (tag === EXTENSIBLE) tag = headerAt(source, chunk.offset + 24, 2, name).getUint16(0, littleEndian);
  const channels = view.getUint16(2, littleEndian);
  const bits = view.getUint16(14, littleEndian);
  // 24-bit samples may sit in 4 bytes, which only the block size shows.
  const padded = bits === 24 && view.getUint16(12, littleEndian) === 4 * channels;
  const coding = codingOf(tag, padded ? 4 : Math.ceil(bits / 8));
  if (!coding) throw unreadCoding(name, UNREAD_TAGS[tag] ?? `WAV format ${tag} with ${bits} bits`);
  return { coding, channels, sampleRate: view.getUint32(4, littleEndian) };
}

/** The date and the time code at which a broadcast WAV file begins (EBU Tech 3285), if it has a time code. */
export function broadcastStart(source: ByteSource): string | undefined {
  if (!/^(RIFF|RF64|BW64).{4}WAVE/s.test(asciiAt(source, 0, 12))) return undefined;
  for (const { id, offset, size } of chunksOf(source, true, '', [])) {
    if (id !== 'bext' || size < 346) continue;
    const [date, samples] = [
      asciiAt(source, offset + 320, 10),
      headerAt(source, offset + 338, 8, '').getBigUint64(0, true),
    ];
    return samples > 0 ? `${date} ${samples}` : undefined;
  }
  return undefined;
}

/** RIFF, RIFX, RF64 and BW64. */
export function wavLayout(source: ByteSource, name: string): PcmLayout {
  const magic = asciiAt(source, 0, 4);
  const littleEndian = magic !== 'RIFX';
  const warnings: string[] = [];
  let format: Chunk | undefined;
  let data: Chunk | undefined;
  let longSize: number | undefined;
  for (const chunk of chunksOf(source, littleEndian, name, warnings)) {
    if (chunk.id === 'fmt ') format ??= chunk;
    if (chunk.id === 'data') data ??= chunk;
    if (chunk.id === 'ds64') longSize = Number(headerAt(source, chunk.offset + 8, 8, name).getBigUint64(0, true));
    if (format && data) break;
  }
  if (!format) throw missingChunk(name, 'fmt', 'does not say how its samples are coded');
  if (!data) throw missingChunk(name, 'data', 'holds no samples');

  const size = data.size === 0xffffffff && longSize !== undefined ? longSize : data.size;
  const presentBytes = source.size - data.offset;
  const unknown =
    (size === 0 && !isChunkAt(source, data.offset, littleEndian)) ||
    (size > presentBytes && PLACEHOLDER_SIZES.includes(size)) ||
    // A 32-bit size wraps round in a file over 4 GiB.
    presentBytes - size >= 2 ** 32;
  if (unknown) warnings.push(sizeUnknown(name));
  return {
    container: longSize === undefined ? 'WAV' : 'RF64',
    ...readFormat(source, format, littleEndian, name),
    littleEndian,
    dataOffset: data.offset,
    dataBytes: unknown ? undefined : size,
    warnings,
  };
}
