import { z } from 'zod';
import { InputError } from '../errors.ts';

/** A file that is read by range. */
export interface RangedFile {
  name: string;
  size: number;
  /** A fresh array, which starts at the beginning of its buffer. */
  read(start: number, length: number): Uint8Array;
}

const BYTES_OF = { F32: 4, F16: 2, BF16: 2 } as const;
type NumberType = keyof typeof BYTES_OF;

const MOST_HEADER_BYTES = 100_000_000;
const whole = z.number().int().nonnegative();
const entry = z.object({ dtype: z.string(), shape: z.array(whole), data_offsets: z.tuple([whole, whole]) });

interface Stored {
  file: RangedFile;
  type: string;
  shape: number[];
  start: number;
  end: number;
}

function readHeader(file: RangedFile): [string, Stored][] {
  const notSafetensors = new InputError(`${file.name} is not a safetensors file.`);
  if (file.size < 8) throw notSafetensors;
  const length = Number(new DataView(file.read(0, 8).buffer).getBigUint64(0, true));
  if (length > MOST_HEADER_BYTES) throw notSafetensors;
  const cutOff = (needed: number): InputError =>
    new InputError(`${file.name} is cut off: it has ${file.size} bytes, and needs ${needed}.`);
  if (8 + length > file.size) throw cutOff(8 + length);
  let entries: Record<string, z.infer<typeof entry>>;
  try {
    const { __metadata__: _, ...header } = JSON.parse(new TextDecoder().decode(file.read(8, length)));
    entries = z.record(z.string(), entry).parse(header);
  } catch {
    throw notSafetensors;
  }
  const stored = Object.entries(entries).map(([name, { dtype, shape, data_offsets }]): [string, Stored] => [
    name,
    { file, type: dtype, shape, start: 8 + length + data_offsets[0], end: 8 + length + data_offsets[1] },
  ]);
  const needed = stored.reduce((most, [, { end }]) => Math.max(most, end), 0);
  if (needed > file.size) throw cutOff(needed);
  return stored;
}

let halves: Float32Array | undefined;

function halfValue(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const special = fraction === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  const size = exponent === 0 ? fraction * 2 ** -14 : exponent === 31 ? special : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -size : size;
}

function floatsOf(bytes: Uint8Array, type: NumberType): Float32Array {
  if (type === 'F32') return new Float32Array(bytes.buffer, 0, bytes.length / 4);
  const bits = new Uint16Array(bytes.buffer, 0, bytes.length / 2);
  const floats = new Float32Array(bits.length);
  if (type === 'BF16') {
    const wide = new Uint32Array(floats.buffer);
    for (let i = 0; i < bits.length; i++) wide[i] = bits[i] << 16;
  } else {
    halves ??= Float32Array.from({ length: 65_536 }, (_, each) => halfValue(each));
    for (let i = 0; i < bits.length; i++) floats[i] = halves[bits[i]];
  }
  return floats;
}

const product = (sizes: readonly number[]): number => sizes.reduce((all, size) => all * size, 1);

/** The tensors of one or more safetensors files. Only their headers are held, and values are read when asked for. */
export class Tensors {
  readonly #stored: Map<string, Stored>;

  constructor(files: readonly RangedFile[]) {
    this.#stored = new Map(files.flatMap(readHeader));
  }

  has(name: string): boolean {
    return this.#stored.has(name);
  }

  /** Says so, if the tensor is missing, has another shape or holds numbers that cannot be read. */
  check(name: string, shape: readonly number[]): void {
    const stored = this.#stored.get(name);
    if (!stored) throw new InputError(`The weights lack ${name}, so they are not those of a whole Whisper model.`);
    const { file, type, start, end } = stored;
    if (!Object.hasOwn(BYTES_OF, type))
      throw new InputError(`${file.name} holds ${name} as ${type}. Juncture reads F32, F16 and BF16.`);
    if (stored.shape.join() !== shape.join() || end - start !== product(shape) * BYTES_OF[type as NumberType])
      throw new InputError(
        `In ${file.name}, ${name} is ${stored.shape.join(' × ')}, where config.json calls for ${shape.join(' × ')}.`,
      );
  }

  /** The values of a tensor that has been checked: all, or `count` rows from `first` on. */
  read(name: string, first = 0, count?: number): Float32Array {
    const { file, type, shape, start } = this.#stored.get(name) as Stored;
    const rowBytes = product(shape.slice(1)) * BYTES_OF[type as NumberType];
    return floatsOf(file.read(start + first * rowBytes, (count ?? shape[0]) * rowBytes), type as NumberType);
  }
}
