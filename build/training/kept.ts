// What a training saves as it goes, so that the same command can go on from there.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';

export function save(path: string, value: unknown): void {
  writeFileSync(`${path}.new`, serialize(value));
  renameSync(`${path}.new`, path);
}

export async function kept<Value>(path: string, make: () => Promise<Value>): Promise<Value> {
  if (existsSync(path)) return deserialize(readFileSync(path));
  const value = await make();
  save(path, value);
  return value;
}
