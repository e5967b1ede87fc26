import { InputError } from '../../core/errors.ts';
import { locate } from '../files/disk.ts';
import { describeFault } from '../files/fault.ts';
import { getFromFolder } from './from-folder.ts';
import { getFromHub, offerOf } from './from-hub.ts';
import { DEFAULT_RECOGNISER, KNOWN_MODELS, knownModel } from './known.ts';
import { bytesOf } from './offer.ts';
import { damagedFile, isHubName, type ModelRecord, recordNamed } from './records.ts';
import type { GetOptions } from './staging.ts';

function notAName(given: string): InputError {
  const like = KNOWN_MODELS.find(({ name }) => [`openai/${given}`, `openai/whisper-${given}`].includes(name));
  return new InputError(
    like
      ? `Its whole name is ${like.name}.`
      : `That is neither a folder nor a name on the hub, which has the form owner/name, such as ${DEFAULT_RECOGNISER}.`,
  );
}

async function bring(given: string, options: GetOptions): Promise<ModelRecord> {
  if (knownModel(given)) return getFromHub(given, options);
  const { path, kind } = locate(given);
  if (kind === 'folder' && given !== '') return getFromFolder(path, options);
  if (kind === 'file') throw new InputError('That is a file. Give the folder that holds the whole checkpoint.');
  if (isHubName(given)) return getFromHub(given, options);
  const stored = recordNamed(given);
  if (!stored) throw notAName(given);
  const damaged = await damagedFile(stored);
  if (damaged) throw new InputError(`Its ${damaged} is missing or altered. Take it from its folder again.`);
  return stored;
}

/** Puts the model before whatever is wrong with "it". */
function naming<Result>(given: string, work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  return work.catch((error: unknown) => {
    signal?.throwIfAborted();
    throw new InputError(`${given}: ${describeFault(error)}`, { cause: error });
  });
}

/** Brings a model into the store, by its name on the hub or from a folder, unless it is there already. */
export function getModel(given: string, options: GetOptions = {}): Promise<ModelRecord> {
  return naming(given, bring(given, options), options.signal);
}

/** What the hub says of a model, for the user to see before it is downloaded. */
export async function lookUpModel(given: string): Promise<{ name: string; bytes: number; licence?: string }> {
  const { name, files, licence } = await naming(
    given,
    isHubName(given) ? offerOf(given) : Promise.reject(notAName(given)),
  );
  return { name, bytes: bytesOf(files), licence };
}
