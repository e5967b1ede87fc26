// What a training saves as it goes, so that the same command can go on from there.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';

export function save(path: string, value: unknown): void {
  writeFileSync(`${path}.new`, serialize(value));
  renameSync(`${path}.new`, path);
}

export function saved<Value>(path: string): Value {
  return deserialize(readFileSync(path));
}

export async function saveUnlessThere(path: string, make: () => Promise<unknown>): Promise<void> {
  if (!existsSync(path)) save(path, await make());
}

export async function kept<Value>(path: string, make: () => Promise<Value>): Promise<Value> {
  await saveUnlessThere(path, make);
  return saved(path);
}
