// A model is put together in a hidden folder, and enters the store by one rename once it is whole and checked.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync, globSync, readFileSync, rmSync, statfsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { formatBytes } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { renameFile } from '../files/patiently.ts';
import type { FileContent } from './known.ts';
import { withLock } from './lock.ts';
import { isWeights, sizeOf } from './offer.ts';
import { folderNameOf, folderOf, type ModelRecord, modelsFolder, stampOf, writeRecord } from './records.ts';

export interface GetProgress {
  stage: 'waiting' | 'downloading' | 'copying' | 'checking';
  doneBytes: number;
  totalBytes: number;
}

export interface GetOptions {
  signal?: AbortSignal;
  onProgress?(progress: GetProgress): void;
}

/** Says what an unfinished download is of. */
export const OFFER_FILE = 'juncture-download.json';
const offerSchema = z.object({ name: z.string(), bytes: z.number() });

const unfinishedFolder = (): string => join(modelsFolder(), '.unfinished');
export const stagingOf = (name: string): string => join(unfinishedFolder(), folderNameOf(name));
export const lockOf = (name: string): string => join(modelsFolder(), `.${folderNameOf(name)}.lock`);

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** How much of a download is there to go on from. */
export function stagedBytes(name: string): number {
  const staging = stagingOf(name);
  const files = globSync('*', { cwd: staging }).filter((file) => file !== OFFER_FILE);
  return files.reduce((sum, file) => sum + sizeOf(join(staging, file)), 0);
}

export function unfinishedDownloads(): { name: string; bytes: number }[] {
  return globSync(`*/${OFFER_FILE}`, { cwd: unfinishedFolder() }).flatMap((path) => {
    try {
      return [offerSchema.parse(JSON.parse(readFileSync(join(unfinishedFolder(), path), 'utf8')))];
    } catch {
      return [];
    }
  });
}

/** Does `work` when no other process is at work on this name. */
export function inTurn<Result>(name: string, options: GetOptions, work: () => Promise<Result>): Promise<Result> {
  const onWait = (): void => options.onProgress?.({ stage: 'waiting', doneBytes: 0, totalBytes: 0 });
  return withLock(lockOf(name), { signal: options.signal, onWait }, work);
}

export function checkRoom(neededBytes: number): void {
  const { bavail, bsize, blocks } = statfsSync(modelsFolder());
  // Some shares give no figures.
  if (blocks > 0 && bavail * bsize < neededBytes)
    throw new InputError(
      `The disk is too full: it needs ${formatBytes(neededBytes)} in ${modelsFolder()}, and ${formatBytes(bavail * bsize)} is free. Free some space, or name a folder on another disk in JUNCTURE_MODELS.`,
    );
}

export async function copy(
  from: string,
  to: string,
  onBytes: (bytes: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  const source = createReadStream(from, { highWaterMark: 1 << 20 });
  const copied = pipeline(source, createWriteStream(to), { signal });
  source.on('data', () => onBytes(source.bytesRead));
  await copied;
}

/** Of the one file of weights, or of the shards' own hashes in order. */
function weightsHash(files: Record<string, FileContent>): string {
  const hashes = Object.keys(files)
    .filter(isWeights)
    .sort()
    .map((name) => files[name].sha256);
  return hashes.length === 1 ? hashes[0] : createHash('sha256').update(hashes.join('')).digest('hex');
}

/** Takes a folder out of the store in one step, and then deletes it. */
export function discard(name: string): void {
  if (!existsSync(folderOf(name))) return;
  const discarded = join(modelsFolder(), `.${folderNameOf(name)}.removed`);
  removeFolder(discarded);
  renameFile(folderOf(name), discarded);
  removeFolder(discarded);
}

/** Makes the checked files in `staging` the stored model of this name. */
export async function admit(
  staging: string,
  about: Omit<ModelRecord, 'sha256' | 'files'>,
  files: Record<string, FileContent>,
): Promise<ModelRecord> {
  for (const name of Object.keys(files)) {
    const file = await open(join(staging, name), 'r+');
    await file.sync().finally(() => file.close());
  }
  const stamped = Object.entries(files).map(([name, file]) => [name, { ...file, stamp: stampOf(join(staging, name)) }]);
  const record = { ...about, sha256: weightsHash(files), files: Object.fromEntries(stamped) };
  writeRecord(staging, record);
  discard(record.name);
  renameFile(staging, folderOf(record.name));
  return record;
}
