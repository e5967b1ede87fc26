import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { readPreferences, updatePreferences, userFolder } from '../files/preferences.ts';
import { DEFAULT_RECOGNISER, KNOWN_MODELS, knownModel } from './known.ts';
import { withLock } from './lock.ts';
import { bytesOf } from './offer.ts';
import { allRecords, damagedFile, folderOf, isModelName, type ModelRecord, recordNamed } from './records.ts';
import { discard, lockOf, removeFolder, stagedBytes, stagingOf, unfinishedDownloads } from './staging.ts';

export { DEFAULT_RECOGNISER } from './known.ts';

export interface StoredModel {
  name: string;
  /** Holds config.json, generation_config.json, the tokenizer's files and the safetensors. */
  folder: string;
  /** Of the weights. */
  sha256: string;
  /** Where converted weights are kept. It is removed with the model. */
  derivedFolder: string;
}

export interface ListedModel {
  name: string;
  state: 'stored' | 'damaged' | 'unfinished' | 'absent';
  bytes: number;
  /** How much of an unfinished download is there. */
  doneBytes: number;
  licence: string | null;
  use: string;
  /** Whether it can be had from the hub. */
  isOnHub: boolean;
  folder: string | null;
  sha256: string | null;
}

/** As a shell of any system takes it. */
const quoted = (name: string): string => (/^[\p{L}\p{N}_./:\\-]+$/u.test(name) ? name : `"${name}"`);

/** What `models get` must be given to bring the model again. */
function originOf({ name, revision, sources }: ModelRecord): string {
  return revision ? name : (Object.keys(sources).at(-1) ?? name);
}

/** A model by its name, or by the folder that it was taken from. Nothing is downloaded. */
export async function storedModel(name: string): Promise<StoredModel> {
  const record = recordNamed(name);
  if (!record)
    throw new InputError(
      `The model ${name} is not on this computer. Get it with:\n  juncture models get ${quoted(name)}`,
    );
  const damaged = await damagedFile(record);
  if (damaged)
    throw new InputError(
      `The model ${name} is damaged: its ${damaged} is missing or altered. Get it again with:\n  juncture models get ${quoted(originOf(record))}`,
    );
  const folder = folderOf(record.name);
  return { name: record.name, folder, sha256: record.sha256, derivedFolder: join(folder, 'derived') };
}

/** The name of the model that drafts unless another is asked for. It need not be stored. */
export function chosenRecogniser(preferencesFolder: string = userFolder()): string {
  return readPreferences(preferencesFolder).recogniser ?? DEFAULT_RECOGNISER;
}

export async function chooseRecogniser(given: string, preferencesFolder: string = userFolder()): Promise<string> {
  const { name } = knownModel(given) ?? (await storedModel(given));
  updatePreferences(preferencesFolder, () => ({ recogniser: name }));
  return name;
}

/** The known models, and then all others that are stored or partly downloaded. */
export async function listModels(): Promise<ListedModel[]> {
  const listed = new Map<string, ListedModel>();
  const enter = (name: string, facts: Partial<ListedModel>): void => {
    const blank = { state: 'absent', bytes: 0, doneBytes: 0, licence: null, folder: null, sha256: null } as const;
    const use = facts.isOnHub === false ? 'Taken from a folder.' : 'From the hub.';
    listed.set(name.toLowerCase(), { name, ...blank, use, isOnHub: true, ...listed.get(name.toLowerCase()), ...facts });
  };
  for (const { name, files, licence, use } of KNOWN_MODELS) enter(name, { bytes: bytesOf(files), licence, use });
  for (const { name, bytes } of unfinishedDownloads())
    enter(name, { state: 'unfinished', bytes, doneBytes: stagedBytes(name) });
  for (const record of allRecords()) {
    const { name, files, licence = null, revision, sha256 } = record;
    const state = (await damagedFile(record)) ? 'damaged' : 'stored';
    enter(name, { state, bytes: bytesOf(files), licence, isOnHub: !!revision, folder: folderOf(name), sha256 });
  }
  return [...listed.values()];
}

/** Deletes a model with its converted weights, or what there is of its download. The folder that it came from stays. */
export async function removeModel(given: string, preferencesFolder: string = userFolder()): Promise<string> {
  const name = (recordNamed(given) ?? allRecords().find(({ sources }) => resolve(given) in sources))?.name ?? given;
  if (!isModelName(name) || ![folderOf(name), stagingOf(name)].some(existsSync))
    throw new InputError(`The model ${given} is not on this computer. "juncture models" lists those that are.`);
  const onWait = (): never => {
    throw new InputError(`${name} is being downloaded. Stop that first.`);
  };
  await withLock(lockOf(name), { onWait }, async () => {
    discard(name);
    removeFolder(stagingOf(name));
  });
  if (readPreferences(preferencesFolder).recogniser === name)
    updatePreferences(preferencesFolder, () => ({ recogniser: undefined }));
  return name;
}
