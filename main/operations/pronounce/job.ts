import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { readSettings } from '../../project/settings.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Pronouncing } from './lexicon.ts';

export const pronounceTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const indexes = new WeakMap<OpenProject, { id: string; index: Promise<DictionaryIndex | undefined> }>();

/** Saves indexing again a dictionary that was read from its file just now. */
export function noteDictionary(open: OpenProject, id: string, index: DictionaryIndex): void {
  indexes.set(open, { id, index: Promise.resolve(index) });
}

/** The project's dictionary is indexed once, and again only if it has been changed. */
function dictionaryOf(open: OpenProject, id: string): Promise<DictionaryIndex | undefined> | undefined {
  if (id === '') indexes.delete(open);
  else if (indexes.get(open)?.id !== id) {
    const index = open.store.readInWorker(pronounceTasks.indexOwnDictionary, id, open.pools.speech);
    indexes.set(open, { id, index });
    index.catch(() => indexes.delete(open));
  }
  return indexes.get(open)?.index;
}

export async function pronouncingOf(open: OpenProject): Promise<Pronouncing> {
  // In one transaction, since each setting would otherwise take the file's lock by itself.
  const settings = open.project.read(() => readSettings(open.project));
  const { dictionaryId, pronunciations: corrections, letters, phoneSet, stress } = settings;
  return {
    dictionary: await dictionaryOf(open, dictionaryId),
    corrections,
    letters,
    phoneSet: phoneSet ?? undefined,
    stress,
  };
}
