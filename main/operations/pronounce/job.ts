import { basename } from 'node:path';
import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { dictionaryVersion } from '../../project/dictionary.ts';
import { readEncoding, readSettings } from '../../project/settings.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Pronouncing } from './lexicon.ts';

export const pronounceTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const indexes = new WeakMap<OpenProject, { version: string; index: Promise<DictionaryIndex | undefined> }>();

/** The project's dictionary is indexed once, and again only if it has been changed. */
function dictionaryOf(open: OpenProject, version: string): Promise<DictionaryIndex | undefined> | undefined {
  if (version === '') indexes.delete(open);
  else if (indexes.get(open)?.version !== version) {
    const index = open.store.readInWorker(pronounceTasks.indexOwnDictionary, undefined, open.pools.speech);
    indexes.set(open, { version, index });
    index.catch(() => indexes.delete(open));
  }
  return indexes.get(open)?.index;
}

export async function pronouncingOf(open: OpenProject): Promise<Pronouncing> {
  const { project } = open;
  // In one transaction, since each setting would otherwise take the file's lock by itself.
  const [settings, version] = project.read(() => [readSettings(project), dictionaryVersion(project)] as const);
  const { pronunciations: corrections, letters, phoneSet, stress } = settings;
  return {
    dictionary: await dictionaryOf(open, version),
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
  const version = await open.store.writeInWorker(pronounceTasks.storeDictionary, { name: basename(path ?? ''), index });
  indexes.set(open, { version, index: Promise.resolve(index) });
  return { words: index?.words ?? 0, warnings };
}
