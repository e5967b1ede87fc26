import { InputError } from '../errors.ts';
import type { ByteSource } from './reader.ts';

export function byteSourceOf(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** One character per byte; shorter at the end of the source. */
export function asciiAt(source: ByteSource, offset: number, length: number): string {
  return String.fromCharCode(...source.read(offset, length));
}

/** A fixed part of a header, refused if the file ends inside it. */
export function headerAt(source: ByteSource, offset: number, length: number, name: string): DataView {
  const bytes = source.read(offset, length);
  if (bytes.length < length)
    throw new InputError(`${name}, byte ${source.size}: the file ends inside its header. Copy it again.`);
  return new DataView(bytes.buffer, bytes.byteOffset, length);
}

export function unreadCoding(name: string, coding: string): InputError {
  return new InputError(
    `${name}: the samples are coded as ${coding}, which Juncture does not read. Convert the file to 16-bit WAV or FLAC.`,
  );
}
