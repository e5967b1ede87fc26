// The store on disk: a folder for each model, with its checkpoint's files and a record of what they must hold.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { userFolder } from '../files/preferences.ts';
import { writeAtomic } from '../files/write.ts';

export const RECORD_FILE = 'juncture-model.json';
/** No part of a name leads out of the store, or hides a folder. */
export const NAME_PART = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;

/** `owner/name` for a model from the hub, and one word for one from a folder. */
export function isModelName(name: string): boolean {
  return name.split('/').length <= 2 && name.split('/').every((part) => NAME_PART.test(part));
}

export const isHubName = (name: string): boolean => isModelName(name) && name.includes('/') && !name.includes('--');

const schema = z.object({
  name: z.string().refine(isModelName),
  /** Of the weights. */
  sha256: z.string(),
  revision: z.string().optional(),
  licence: z.string().optional(),
  /** With each file's stamp when it was last seen to have this content. */
  files: z.record(z.string().regex(NAME_PART), z.object({ bytes: z.number(), sha256: z.string(), stamp: z.string() })),
  /** The folders that it was taken from, each with the stamps that its files had. */
  sources: z.record(z.string(), z.string()).default({}),
});

export type ModelRecord = z.infer<typeof schema>;

export function modelsFolder(): string {
  return resolve(process.env.JUNCTURE_MODELS || join(userFolder(), 'models'));
}

export function folderNameOf(name: string): string {
  return name.toLowerCase().replace('/', '--');
}

export function folderOf(name: string): string {
  return join(modelsFolder(), folderNameOf(name));
}

export function recordIn(folder: string): ModelRecord | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(join(folder, RECORD_FILE), 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeRecord(folder: string, record: ModelRecord): void {
  writeAtomic(join(folder, RECORD_FILE), `${JSON.stringify(record, null, 2)}\n`);
}

export function allRecords(): ModelRecord[] {
  if (!statSync(modelsFolder(), { throwIfNoEntry: false })) return [];
  return readdirSync(modelsFolder())
    .sort()
    .flatMap((entry) => {
      const record = recordIn(join(modelsFolder(), entry));
      return record && folderNameOf(record.name) === entry ? [record] : [];
    });
}

/** Changes whenever the file is written. It is blank if there is no file. */
export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeMs}` : '';
}

/** Changes whenever a file in the folder is written, added or removed. */
export function stampOfFolder(folder: string): string {
  const stamps = readdirSync(folder)
    .sort()
    .map((name) => `${name} ${stampOf(join(folder, name))}`);
  return createHash('sha256').update(stamps.join('\n')).digest('hex');
}

/** The model that lies in this folder of the store, or was taken from it and has not been changed there since. */
export function recordOfFolder(folder: string): ModelRecord | undefined {
  const isUnchanged = (stamp: string): boolean => !existsSync(folder) || stamp === stampOfFolder(folder);
  return allRecords().find(
    ({ name, sources }) => folderOf(name) === folder || (folder in sources && isUnchanged(sources[folder])),
  );
}

/** A stored model by its name, in any case, or by its folder. */
export function recordNamed(given: string): ModelRecord | undefined {
  return allRecords().find(({ name }) => name.toLowerCase() === given.toLowerCase()) ?? recordOfFolder(resolve(given));
}

export async function sha256Of(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path, { highWaterMark: 1 << 20, signal })) hash.update(piece);
  return hash.digest('hex');
}

/** The first file of a stored model that is missing or altered. Only a file with a new stamp is read. */
export async function damagedFile(record: ModelRecord): Promise<string | undefined> {
  const folder = folderOf(record.name);
  for (const [name, file] of Object.entries(record.files)) {
    const stamp = stampOf(join(folder, name));
    if (stamp === file.stamp) continue;
    if (!stamp.startsWith(`${file.bytes} `) || (await sha256Of(join(folder, name))) !== file.sha256) return name;
    file.stamp = stamp;
    try {
      writeRecord(folder, record);
    } catch {
      // A store that is shared read-only still serves, and is only slower to check.
    }
  }
  return undefined;
}
