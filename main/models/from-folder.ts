import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { checkCheckpoint } from './checkpoint.ts';
import { type FileContent, KNOWN_MODELS, knownModel } from './known.ts';
import { bytesOf, checkpointFiles, sizeOf, verified } from './offer.ts';
import {
  allRecords,
  damagedFile,
  folderOf,
  type ModelRecord,
  recordIn,
  recordOfFolder,
  stampOfFolder,
  writeRecord,
} from './records.ts';
import { admit, checkRoom, copy, type GetOptions, inTurn, removeFolder, stagingOf } from './staging.ts';

type Files = Record<string, FileContent>;
type About = Pick<ModelRecord, 'name' | 'revision' | 'licence'>;

/** No model has this name. All copies share it, so each clears up after one that was killed. */
const COPYING = '-copying';
/** A checkpoint is the same with these or without, since Juncture does not read them. */
const UNREAD = ['preprocessor_config.json', 'tokenizer_config.json'];

function isSame(a: Files, b: Files): boolean {
  return Object.keys({ ...a, ...b }).every((name) => UNREAD.includes(name) || a[name]?.sha256 === b[name]?.sha256);
}

function nameOfFolder(folder: string): string {
  // In the hub's cache it is models--OWNER--NAME/snapshots/REVISION.
  const named = basename(dirname(folder)) === 'snapshots' ? dirname(dirname(folder)) : folder;
  const words = basename(named)
    .normalize()
    .replace(/^models--/, '')
    .match(/[\p{L}\p{N}_]+(\.[\p{L}\p{N}_]+)*/gu);
  return words?.join('-') ?? 'model';
}

/** A model is known by its content. Another model never takes its name, and so never its place. */
function identify(folder: string, files: Files): About {
  const same = [...KNOWN_MODELS, ...allRecords()].find((model) => isSame(model.files, files));
  if (same) return same;
  const isFree = (name: string): boolean => !knownModel(name) && !existsSync(folderOf(name));
  const brought = recordIn(folder);
  if (brought && isSame(brought.files, files) && isFree(brought.name)) return brought;
  const stem = nameOfFolder(folder);
  let name = stem;
  for (let n = 2; !isFree(name); n++) name = `${stem}-${n}`;
  return { name };
}

async function copyChecked(folder: string, staging: string, { signal, onProgress }: GetOptions): Promise<Files> {
  const names = checkpointFiles(readdirSync(folder));
  const totalBytes = names.reduce((sum, name) => sum + sizeOf(join(folder, name)), 0);
  // A copy from another computer's store says what it must hold.
  const promised = recordIn(folder)?.files ?? {};
  const missing = Object.keys(promised).find((name) => !names.includes(name));
  if (missing) throw new InputError(`It lacks ${missing}. Copy the folder again.`);
  checkRoom(totalBytes);
  mkdirSync(staging, { recursive: true });
  const files: Files = {};
  for (const name of names) {
    const [before, bytes] = [bytesOf(files), sizeOf(join(folder, name))];
    const onBytes = (done: number): void => onProgress?.({ stage: 'copying', doneBytes: before + done, totalBytes });
    await copy(join(folder, name), join(staging, name), onBytes, signal);
    onProgress?.({ stage: 'checking', doneBytes: before + bytes, totalBytes });
    const sha256 = await verified(join(staging, name), promised[name] ?? { bytes }, signal);
    if (!sha256) throw new InputError(`Its ${name} has been altered or cut off. Copy the folder again.`);
    files[name] = { bytes, sha256 };
  }
  return files;
}

/** A folder stands for the model that was last taken from it. */
function forgetSource(folder: string): void {
  for (const record of allRecords().filter(({ sources }) => folder in sources)) {
    const { [folder]: _, ...sources } = record.sources;
    writeRecord(folderOf(record.name), { ...record, sources });
  }
}

async function enter(
  staging: string,
  about: About,
  files: Files,
  source: ModelRecord['sources'],
): Promise<ModelRecord> {
  const { name, revision, licence } = about;
  const stored = recordIn(folderOf(name));
  const sources = { ...stored?.sources, ...source };
  if (!stored || (await damagedFile(stored))) return admit(staging, { name, revision, licence, sources }, files);
  writeRecord(folderOf(name), { ...stored, sources });
  return { ...stored, sources };
}

/** Copies the checkpoint in a folder, which is given by its whole path, into the store, unless it is there. */
export async function getFromFolder(folder: string, options: GetOptions): Promise<ModelRecord> {
  const known = recordOfFolder(folder);
  if (known && !(await damagedFile(known))) return known;
  checkCheckpoint(folder);
  const staging = stagingOf(COPYING);
  return inTurn(COPYING, options, async () => {
    removeFolder(staging);
    try {
      const source = { [folder]: stampOfFolder(folder) };
      const files = await copyChecked(folder, staging, options);
      checkCheckpoint(staging);
      const about = identify(folder, files);
      forgetSource(folder);
      return await inTurn(about.name, options, () => enter(staging, about, files, source));
    } finally {
      removeFolder(staging);
    }
  });
}
