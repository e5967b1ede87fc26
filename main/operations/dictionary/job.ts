import { basename } from 'node:path';
import { count } from '../../../core/count.ts';
import { NOTATION_NAMES, type Notation, notationBeside } from '../../../core/phones/notation.ts';
import { PHONES } from '../../../core/phones/phonetic-words.ts';
import { readRecordings } from '../../project/recordings.ts';
import { readEncoding, type Settings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { quickSettingsOf, realignTokens, tokenCounts } from '../align/job.ts';
import { noteDictionary, pronounceTasks, pronouncingOf } from '../pronounce/job.ts';
import type { Pronouncing } from '../pronounce/lexicon.ts';
import type { SpeakerLabels } from './tasks.ts';

const dictionaryTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Another source of pronunciations. */
interface SourceChange {
  /** Of the step of undo. */
  label: string;
  summary: string;
  settings: Partial<Settings>;
  pronouncing: Pronouncing;
}

async function labelsByRecording(open: OpenProject, job: Job): Promise<Map<number, SpeakerLabels[]>> {
  const labels = new Map<number, SpeakerLabels[]>();
  for (const { id } of readRecordings(open.project).filter(({ annotated }) => annotated)) {
    job.signal.throwIfAborted();
    labels.set(id, await open.store.readInWorker(dictionaryTasks.readLabels, id));
  }
  return labels;
}

const notationOfTiers = (speakers: readonly SpeakerLabels[], wanted: Notation): Notation =>
  notationBeside(
    speakers.flatMap(({ phones }) => phones),
    wanted,
  );

/** For each language, the words of the speakers that are pronounced otherwise now. */
async function changedByLanguage(
  job: Job,
  speakers: readonly SpeakerLabels[],
  [before, after]: Pronouncing[],
): Promise<Map<string, Set<string>>> {
  const changed = new Map<string, Set<string>>();
  for (const [language, own] of Map.groupBy(speakers, (speaker) => speaker.language)) {
    const words = language === PHONES ? [] : [...new Set(own.flatMap((speaker) => speaker.words))];
    const input = { words, language, before, after };
    const found =
      words.length > 0 ? await job.pool.run(dictionaryTasks.changedWords, input, { signal: job.signal }) : [];
    changed.set(language, new Set(found));
  }
  return changed;
}

/** Changes the source, and realigns the tokens whose pronunciation that changes, as one step of undo. No tier changes its notation. */
async function changeSource(open: OpenProject, job: Job, change: SourceChange): Promise<Outcome> {
  const before = await pronouncingOf(open);
  const after = { ...before, ...change.pronouncing };
  const labels = await labelsByRecording(open, job);
  const all = [...labels.values()].flat();
  const own = await open.pools.speech.run(dictionaryTasks.notationFor, after);
  const notation = after.phoneSet ?? notationOfTiers(all, own);
  if (notation !== own) after.phoneSet = notation;
  const changed = await changedByLanguage(job, all, [before, after]);

  const step = new JobStep(open.project, job, change.label, { corpusWide: true });
  await open.store.write(() => step.commitSettings({ ...change.settings, phoneSet: after.phoneSet }));
  const [{ dictionaryId }, { dictionary }] = [change.settings, change.pronouncing];
  if (dictionaryId && typeof dictionary === 'object') noteDictionary(open, dictionaryId, dictionary);
  const settings = await quickSettingsOf(open);
  const total = { tokens: 0, left: 0 };
  await job.each(step.select(), async (recording, run) => {
    const speakers = labels.get(recording.id) ?? [];
    const words = speakers.map(({ wordTier, language, words }) => ({
      wordTier,
      labels: words.filter((word) => changed.get(language)?.has(word)),
    }));
    if (words.every(({ labels }) => labels.length === 0)) return;
    const request = { recording: recording.id, word: words, everywhere: true };
    const phoneSet = notationOfTiers(speakers, notation);
    const common = phoneSet === notation ? settings : { ...settings, phoneSet };
    const { tokens, left } = await realignTokens(open, step, { recording, request, common, pool: job.pool }, run);
    total.tokens += tokens;
    total.left += left;
  });
  const kept =
    notation !== own &&
    `Your tiers are in ${NOTATION_NAMES[notation]}, so that stays the phone set. For ${NOTATION_NAMES[own]}, change Phone set and align again.`;
  return step.outcome([change.summary, ...tokenCounts(total), kept].filter(Boolean).join(' '));
}

/** Copies a dictionary into the project, in place of any other; with no path, stops using it. */
export async function setDictionary(
  open: OpenProject,
  job: Job,
  path: string | null,
): Promise<Outcome<{ words: number }>> {
  if (path === null) {
    const outcome = await changeSource(open, job, {
      label: 'Stop using the dictionary',
      summary: 'The project has no dictionary now.',
      settings: { dictionaryName: '', dictionaryId: '' },
      pronouncing: { dictionary: undefined },
    });
    return { ...outcome, result: { words: 0 } };
  }
  const file = { path, encoding: readEncoding(open.project) };
  const { index, warnings } = await open.pools.speech.run(pronounceTasks.readDictionaryFile, file);
  job.warn(warnings);
  const dictionaryId = await open.store.writeInWorker(dictionaryTasks.storeDictionary, index.bytes);
  const outcome = await changeSource(open, job, {
    label: `Use the dictionary ${basename(path)}`,
    summary: `The project now holds a dictionary of ${count(index.words, 'word')}.`,
    settings: { dictionaryName: basename(path), dictionaryId },
    pronouncing: { dictionary: index },
  });
  return { ...outcome, result: { words: index.words } };
}

/** The same for the text of a table of letters. */
export function setLetters(open: OpenProject, job: Job, letters: string): Promise<Outcome> {
  const summary = letters === '' ? 'The project has no table of letters now.' : 'Saved the table of letters.';
  const change = { label: 'Change the table of letters', summary, settings: { letters }, pronouncing: { letters } };
  return changeSource(open, job, change);
}
