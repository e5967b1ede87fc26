import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { readSettings } from '../../project/settings.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Pronouncing } from './lexicon.ts';

export const pronounceTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const indexes = new WeakMap<OpenProject, Map<string, Promise<DictionaryIndex>>>();

/** Saves indexing again a dictionary that was read from its file just now. */
export function noteDictionary(open: OpenProject, id: string, index: DictionaryIndex): void {
  indexes.set(open, new Map([...(indexes.get(open) ?? []), [id, Promise.resolve(index)]]));
}

/** The project's dictionaries of these ids. Each is indexed once, and let go when it is no longer asked for. */
async function dictionariesOf(open: OpenProject, ids: readonly string[]): Promise<Record<string, DictionaryIndex>> {
  const indexOf = (id: string): Promise<DictionaryIndex> =>
    indexes.get(open)?.get(id) ?? open.store.readInWorker(pronounceTasks.indexOwnDictionary, id, open.pools.speech);
  const wanted = new Map([...new Set(ids)].map((id) => [id, indexOf(id)]));
  indexes.set(open, wanted);
  try {
    return Object.fromEntries(await Promise.all([...wanted].map(async ([id, index]) => [id, await index])));
  } catch (error) {
    indexes.delete(open);
    throw error;
  }
}

export async function pronouncingOf(open: OpenProject): Promise<Pronouncing> {
  // In one transaction, since each setting would otherwise take the file's lock by itself.
  const settings = open.project.read(() => readSettings(open.project));
  const { dictionaryId, speakers, pronunciations: corrections, letters, phoneSet, stress } = settings;
  const own = speakers.flatMap(({ dictionary }) => dictionary?.id ?? []);
  const all = await dictionariesOf(open, [dictionaryId, ...own].filter(Boolean));
  const dictionaries = Object.fromEntries(own.map((id) => [id, all[id]]));
  return { dictionary: all[dictionaryId], dictionaries, corrections, letters, phoneSet: phoneSet ?? undefined, stress };
}
