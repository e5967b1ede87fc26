import { InputError } from '../errors.ts';
import { asciiAt, headerAt } from './bytes.ts';
import type { ByteSource } from './reader.ts';

export interface Chunk {
  id: string;
  /** Of the first byte after the id and the size. */
  offset: number;
  size: number;
}

const MAX_CHUNKS = 10_000;
const CHUNK_ID = /^[\w(][\x20-\x7e]{3}$/;

/** Whether a chunk that fits in the file starts at `offset`. */
export function isChunkAt(source: ByteSource, offset: number, littleEndian: boolean): boolean {
  if (offset + 8 > source.size || !CHUNK_ID.test(asciiAt(source, offset, 4))) return false;
  return offset + 8 + headerAt(source, offset + 4, 4, '').getUint32(0, littleEndian) <= source.size;
}

/** The chunks of a RIFF or IFF file, in order. The outer size is not used, since writers often leave it wrong. */
export function* chunksOf(
  source: ByteSource,
  littleEndian: boolean,
  name: string,
  warnings: string[],
): Generator<Chunk> {
  let position = 12;
  for (let count = 0; position + 8 <= source.size; count++) {
    if (count === MAX_CHUNKS)
      throw new InputError(`${name}: over ${MAX_CHUNKS} chunks precede the samples. Export the recording again.`);
    const id = asciiAt(source, position, 4);
    const size = headerAt(source, position + 4, 4, name).getUint32(0, littleEndian);
    yield { id, offset: position + 8, size };
    position += 8 + size;
    if (size % 2 === 0) continue;
    const next = asciiAt(source, position, 4);
    const unpadded = CHUNK_ID.test(next) && !isChunkAt(source, position + 1, littleEndian);
    if (unpadded) warnings.push(`${name}, byte ${position}: the pad byte after an odd-sized chunk is missing.`);
    else position++;
  }
}

export function missingChunk(name: string, id: string, purpose: string): InputError {
  return new InputError(
    `${name}: no "${id}" chunk was found, so the file ${purpose}. It is damaged or cut short: copy or export it again.`,
  );
}

export function sizeUnknown(name: string): string {
  return `${name}: the header does not give the true length, so the samples were read to the end of the file.`;
}
