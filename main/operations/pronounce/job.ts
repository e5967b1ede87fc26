import { basename } from 'node:path';
import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { readEncoding, readSettings } from '../../project/settings.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Pronouncing } from './lexicon.ts';

export const pronounceTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const indexes = new WeakMap<OpenProject, { id: string; index: Promise<DictionaryIndex | undefined> }>();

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

/** Copies a dictionary into the project; with no path, takes it out. */
export async function setDictionary(
  open: OpenProject,
  path: string | null,
): Promise<{ words: number; warnings: string[] }> {
  const encoding = readEncoding(open.project);
  const { index, warnings = [] } = path
    ? await open.pools.speech.run(pronounceTasks.readDictionaryFile, { path, encoding })
    : {};
  const id = await open.store.writeInWorker(pronounceTasks.storeDictionary, { name: basename(path ?? ''), index });
  indexes.set(open, { id, index: Promise.resolve(index) });
  return { words: index?.words ?? 0, warnings };
}
