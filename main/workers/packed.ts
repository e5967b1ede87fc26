import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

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

/** Very many values, compressed into shared memory a few at a time as they are made, so that no heap ever holds them all. */
export interface Shelves<Value> {
  full: Uint8Array[];
  last: Value[];
}

const ON_SHELF = 100;

/** Gives the value's number. */
export function shelve<Value>({ full, last }: Shelves<Value>, value: Value): number {
  const number = ON_SHELF * full.length + last.push(value) - 1;
  if (last.length === ON_SHELF) full.push(shared(deflateRawSync(serialize(last.splice(0)), { level: 1 })));
  return number;
}

/** It is quick where the numbers mostly rise. */
export function* fromShelves<Value>({ full, last }: Shelves<Value>, numbers: readonly number[]): Generator<Value> {
  let [open, values] = [-1, last];
  for (const number of numbers) {
    const shelf = Math.floor(number / ON_SHELF);
    if (shelf !== open) [open, values] = [shelf, full[shelf] ? deserialize(inflateRawSync(full[shelf])) : last];
    yield values[number % ON_SHELF];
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
