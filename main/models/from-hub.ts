import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatBytes } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { removeFile } from '../files/patiently.ts';
import { checkCheckpoint, checkConfig, NO_CONFIG, NO_WEIGHTS } from './checkpoint.ts';
import { NoConnection } from './connection.ts';
import { download, offerOnHub } from './hub.ts';
import { cachedPaths, offerInCache } from './hub-cache.ts';
import { type FileContent, knownModel } from './known.ts';
import { bytesOf, CONFIG, isWeights, type Offer, sizeOf, verified } from './offer.ts';
import { damagedFile, folderOf, type ModelRecord, recordIn } from './records.ts';
import {
  admit,
  checkRoom,
  copy,
  type GetOptions,
  type GetProgress,
  inTurn,
  OFFER_FILE,
  removeFolder,
  stagedBytes,
  stagingOf,
} from './staging.ts';

/** What getting this name would bring. Only a model that is neither known nor stored takes a request. */
export async function offerOf(name: string, signal?: AbortSignal): Promise<Offer> {
  const known = knownModel(name);
  if (known) return known;
  // A damaged model is mended to what it was, since projects refer to it by its hash.
  const stored = recordIn(folderOf(name));
  if (stored?.revision) return { ...stored, revision: stored.revision };
  const offer = await offerOnHub(name, signal).catch((error: unknown) => {
    const cached = error instanceof NoConnection ? offerInCache(name) : undefined;
    if (!cached || !Object.keys(cached.files).some(isWeights)) throw error;
    return cached;
  });
  if (!offer.files[CONFIG]) throw new InputError(NO_CONFIG);
  if (!Object.keys(offer.files).some(isWeights)) throw new InputError(NO_WEIGHTS);
  return offer;
}

/** Brings one file into `staging`, from wherever this computer has it or else from the hub, and gives its SHA-256. */
async function bringFile(
  offer: Offer,
  name: string,
  report: (stage: GetProgress['stage'], bytes: number) => void,
  signal?: AbortSignal,
): Promise<string> {
  const file = offer.files[name];
  const to = join(stagingOf(offer.name), name);
  const check = async (): Promise<string | undefined> => {
    report('checking', file.bytes);
    const sha256 = await verified(to, file, signal);
    if (!sha256) removeFile(to);
    return sha256;
  };
  const downloaded = async (): Promise<string | undefined> => {
    await download(offer, name, to, { signal, onBytes: (bytes) => report('downloading', bytes) });
    return check();
  };
  let sha256 = sizeOf(to) >= file.bytes ? await check() : undefined;
  for (const path of [join(folderOf(offer.name), name), ...cachedPaths(offer, name)]) {
    if (sha256 || !existsSync(path) || sizeOf(path) !== file.bytes) continue;
    await copy(path, to, (bytes) => report('copying', bytes), signal);
    sha256 = await check();
  }
  // If what was resumed turns out wrong, the fault may lie in the part that was here.
  if (!sha256 && sizeOf(to) > 0) sha256 = await downloaded();
  sha256 ??= await downloaded();
  if (!sha256)
    throw new InputError(
      `The ${name} that arrived is not the one that was published: its hash differs. Something between the hub and this computer has altered it.`,
    );
  return sha256;
}

/** Keeps what was downloaded earlier only if it is of this revision. */
function prepare(offer: Offer): void {
  const staging = stagingOf(offer.name);
  const note = join(staging, OFFER_FILE);
  const text = JSON.stringify({ name: offer.name, revision: offer.revision, bytes: bytesOf(offer.files) });
  if (!existsSync(note) || readFileSync(note, 'utf8') !== text) removeFolder(staging);
  checkRoom(bytesOf(offer.files) - stagedBytes(offer.name));
  mkdirSync(staging, { recursive: true });
  writeFileSync(note, text);
}

async function bring(offer: Offer, { signal, onProgress }: GetOptions): Promise<ModelRecord> {
  const staging = stagingOf(offer.name);
  const totalBytes = bytesOf(offer.files);
  const files: Record<string, FileContent> = {};
  for (const [name, { bytes }] of Object.entries(offer.files)) {
    const before = bytesOf(files);
    const report = (stage: GetProgress['stage'], done: number): void =>
      onProgress?.({ stage, doneBytes: before + done, totalBytes });
    files[name] = { bytes, sha256: await bringFile(offer, name, report, signal) };
    // What cannot be used is refused before its weights are downloaded.
    if (name === CONFIG) checkConfig(staging);
  }
  checkCheckpoint(staging);
  removeFile(join(staging, OFFER_FILE));
  const sources = recordIn(folderOf(offer.name))?.sources ?? {};
  return admit(staging, { name: offer.name, revision: offer.revision, licence: offer.licence, sources }, files);
}

function withAdvice({ message }: NoConnection, name: string): InputError {
  const kept = stagedBytes(name);
  const next = kept > 0 ? `The ${formatBytes(kept)} that arrived is kept, and the next try goes on from there. ` : '';
  return new InputError(
    `${message} ${next}Check the network, and HTTPS_PROXY if it has a proxy. With no network, get the model on another computer, copy its folder, and take it from that folder.`,
  );
}

async function intact(name: string): Promise<ModelRecord | undefined> {
  const record = recordIn(folderOf(name));
  return record && !(await damagedFile(record)) ? record : undefined;
}

/** Brings `owner/name` into the store, unless it is there. A download that is stopped or breaks off can be resumed. */
export async function getFromHub(name: string, options: GetOptions): Promise<ModelRecord> {
  const getIfLacking = async (): Promise<ModelRecord> => {
    const meanwhile = await intact(name);
    if (meanwhile) return meanwhile;
    let isBegun = false;
    try {
      const offer = await offerOf(name, options.signal);
      prepare(offer);
      isBegun = true;
      return await bring(offer, options);
    } catch (error) {
      const mayResume = error instanceof NoConnection || options.signal?.aborted || !isBegun;
      if (!mayResume || stagedBytes(name) === 0) removeFolder(stagingOf(name));
      throw error instanceof NoConnection ? withAdvice(error, name) : error;
    }
  };
  // A store that is shared read-only takes no lock.
  return (await intact(name)) ?? inTurn(name, options, getIfLacking);
}
