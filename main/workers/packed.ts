import { deserialize, serialize } from 'node:v8';

/** A value on its way from one worker to another, in shared memory: the main thread hands it on at no cost. */
export interface Packed<Value> {
  bytes: Uint8Array;
  /** Never set: it carries the type. */
  value?: Value;
}

/** The same for an answer that goes on to the window, as the bytes of its JSON. */
export interface EncodedJson<Value> {
  json: Uint8Array;
  /** Never set: it carries the type. */
  value?: Value;
}

function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

export function sharedText(text: string): Uint8Array {
  return shared(Buffer.from(text));
}

export function encodeJson<Value>(value: Value): EncodedJson<Value> {
  return { json: sharedText(JSON.stringify(value)) };
}

export function isEncodedJson(value: unknown): value is EncodedJson<unknown> {
  return value instanceof Object && 'json' in value && value.json instanceof Uint8Array;
}

export function pack<Value>(value: Value): Packed<Value> {
  return { bytes: shared(serialize(value)) };
}

/** Very many plain values, each put into shared memory as its JSON when it is made, so that no heap ever holds them all. */
export interface Shelves<Value> {
  shelves: Uint8Array[];
  /** Three numbers for each value: its shelf, and where it starts and ends there. */
  places: number[];
  /** Never set: it carries the type. */
  value?: Value;
}

const SHELF_BYTES = { least: 1 << 12, most: 1 << 20 };

/** Gives the value's number. */
export function shelve<Value>({ shelves, places }: Shelves<Value>, value: Value): number {
  const bytes = Buffer.from(JSON.stringify(value));
  let start = places.at(-1) ?? 0;
  const room = shelves.at(-1)?.length ?? 0;
  if (start + bytes.length > room) {
    const size = Math.max(bytes.length, SHELF_BYTES.least, Math.min(SHELF_BYTES.most, 2 * room));
    shelves.push(new Uint8Array(new SharedArrayBuffer(size)));
    start = 0;
  }
  shelves[shelves.length - 1].set(bytes, start);
  return places.push(shelves.length - 1, start, start + bytes.length) / 3 - 1;
}

export function* fromShelves<Value>({ shelves, places }: Shelves<Value>, numbers: readonly number[]): Generator<Value> {
  for (const number of numbers) {
    const [shelf, start, end] = places.slice(3 * number, 3 * number + 3);
    yield JSON.parse(Buffer.from(shelves[shelf].buffer, start, end - start).toString());
  }
}

/** A packed value that many tasks bring, and that none may change. */
export interface Constant<Value> extends Packed<Value> {
  id: string;
}

let latest: { id: string; value: unknown } | undefined;

export function packConstant<Value>(value: Value): Constant<Value> {
  return { ...pack(value), id: crypto.randomUUID() };
}

/** A thread unpacks it for the first task only. */
export function unpackConstant<Value>(constant: Constant<Value>): Value {
  if (latest?.id !== constant.id) latest = { id: constant.id, value: unpack(constant) };
  return latest.value as Value;
}

export function unpack<Value>({ bytes }: Packed<Value>): Value {
  return deserialize(bytes);
}
