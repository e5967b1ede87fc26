import { asciiAt, headerAt, unreadCoding } from './bytes.ts';
import { type Chunk, chunksOf, missingChunk, sizeUnknown } from './chunks.ts';
import { bytesPerSample, type Coding, type PcmLayout, signedCoding } from './pcm.ts';
import type { ByteSource } from './reader.ts';

const NAMED_CODINGS: Record<string, Coding> = {
  fl32: 'f32',
  fl64: 'f64',
  ulaw: 'mulaw',
  alaw: 'alaw',
  in24: 's24',
  in32: 's32',
  'raw ': 'u8',
};

/** An IEEE 754 80-bit float, whose leading bit is explicit. */
function extendedAt(view: DataView, offset: number): number {
  return Number(view.getBigUint64(offset + 2)) * 2 ** (view.getUint16(offset) - 16383 - 63);
}

/** AIFF and AIFC. */
export function aiffLayout(source: ByteSource, name: string): PcmLayout {
  const container = asciiAt(source, 8, 4);
  const warnings: string[] = [];
  let common: Chunk | undefined;
  let data: Chunk | undefined;
  for (const chunk of chunksOf(source, false, name, warnings)) {
    if (chunk.id === 'COMM') common ??= chunk;
    if (chunk.id === 'SSND') data ??= chunk;
    if (common && data) break;
  }
  if (!common) throw missingChunk(name, 'COMM', 'does not say how its samples are coded');
  if (!data) throw missingChunk(name, 'SSND', 'holds no samples');

  const view = headerAt(source, common.offset, 18, name);
  const channels = view.getUint16(0);
  const frames = view.getUint32(2);
  const bits = view.getUint16(6);
  const compression = container === 'AIFC' ? asciiAt(source, common.offset + 18, 4).toLowerCase() : 'none';
  const plain = ['none', 'twos', 'sowt'].includes(compression);
  const coding = plain ? signedCoding(Math.ceil(bits / 8)) : NAMED_CODINGS[compression];
  if (!coding) throw unreadCoding(name, `${JSON.stringify(compression)} with ${bits} bits`);
  if (frames === 0) warnings.push(sizeUnknown(name));
  return {
    container,
    coding,
    littleEndian: compression === 'sowt',
    sampleRate: extendedAt(view, 8),
    channels,
    dataOffset: data.offset + 8 + headerAt(source, data.offset, 4, name).getUint32(0),
    dataBytes: frames === 0 ? undefined : frames * channels * bytesPerSample(coding),
    warnings,
  };
}
