import { basename } from 'node:path';
import { peopleOf } from '../../../core/corpus/people.ts';
import type { SpeakerRow } from '../../../core/corpus/speaker-table.ts';
import { withRows } from '../../../core/corpus/speaker-table.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { NOTATION_NAMES, type Notation, notationBeside } from '../../../core/phones/notation.ts';
import { PHONES } from '../../../core/phones/phonetic-words.ts';
import { readRecordings } from '../../project/recordings.ts';
import { readEncoding, readSettings, type Settings } from '../../project/settings.ts';
import { listWithSpeakers } from '../../project/speakers.ts';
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
  /** From the settings as they are when the change is stored. */
  settings(now: Settings): Partial<Settings>;
  pronouncing: Pronouncing;
  /** Where it is one person's own dictionary that changes: to that of this id, or to none. */
  own?: { person: string; id?: string };
  /** A dictionary that was read just now, with its id. */
  read?: [string, DictionaryIndex];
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

/** For each speaker, the words that are pronounced otherwise now. */
async function changedBySpeaker(
  job: Job,
  speakers: readonly SpeakerLabels[],
  [before, after]: Pronouncing[],
  own: SourceChange['own'],
): Promise<Map<SpeakerLabels, Set<string>>> {
  const dictionaryOf = ({ person, ownDictionary }: SpeakerLabels): string | undefined =>
    person === own?.person ? own.id : ownDictionary;
  const changed = new Map<SpeakerLabels, Set<string>>();
  for (const alike of Map.groupBy(speakers, (each) =>
    [each.language, each.ownDictionary, dictionaryOf(each)].join(),
  ).values()) {
    const [{ language, ownDictionary }] = alike;
    const words = language === PHONES ? [] : [...new Set(alike.flatMap((speaker) => speaker.words))];
    const input = {
      words,
      language,
      before: { ...before, ownDictionary },
      after: { ...after, ownDictionary: dictionaryOf(alike[0]) },
    };
    const found = new Set(
      words.length > 0 ? await job.pool.run(dictionaryTasks.changedWords, input, { signal: job.signal }) : [],
    );
    for (const speaker of alike) changed.set(speaker, found);
  }
  return changed;
}

/** Changes the source, and realigns the tokens whose pronunciation that changes, as one step of undo. No tier changes its notation. */
async function changeSource(open: OpenProject, job: Job, change: SourceChange): Promise<Outcome> {
  const before = await pronouncingOf(open);
  const after = {
    ...before,
    ...change.pronouncing,
    dictionaries: { ...before.dictionaries, ...change.pronouncing.dictionaries },
  };
  const labels = await labelsByRecording(open, job);
  const all = [...labels.values()].flat();
  const own = await open.pools.speech.run(dictionaryTasks.notationFor, { ...after, ownDictionary: change.own?.id });
  const notation = after.phoneSet ?? notationOfTiers(all, own);
  if (notation !== own) after.phoneSet = notation;
  const changed = await changedBySpeaker(job, all, [before, after], change.own);

  const step = new JobStep(open.project, job, change.label, { corpusWide: true });
  await open.store.write(() =>
    step.commitSettings({ ...change.settings(readSettings(open.project)), phoneSet: after.phoneSet }),
  );
  if (change.read) noteDictionary(open, ...change.read);
  const settings = await quickSettingsOf(open);
  const total = { tokens: 0, left: 0 };
  await job.each(step.select(), async (recording, run) => {
    const speakers = labels.get(recording.id) ?? [];
    const words = speakers.map((speaker) => ({
      wordTier: speaker.wordTier,
      labels: speaker.words.filter((word) => changed.get(speaker)?.has(word)),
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

/** Reads a dictionary into the project, and gives it with its id. Nothing uses it yet. */
export async function takeDictionary(open: OpenProject, job: Job, path: string): Promise<[string, DictionaryIndex]> {
  const { index, warnings } = await open.pools.speech.run(pronounceTasks.readDictionaryFile, {
    path,
    encoding: readEncoding(open.project),
  });
  job.warn(warnings);
  return [await open.store.writeInWorker(dictionaryTasks.storeDictionary, index.bytes), index];
}

/** Copies a dictionary into the project, for all or for one person, in place of any other; with no path, stops using it. */
export async function setDictionary(
  open: OpenProject,
  job: Job,
  path: string | null,
  person?: string,
): Promise<Outcome<{ words: number }>> {
  const rowsWith = (settings: Settings, dictionary: SpeakerRow['dictionary']): SpeakerRow[] => {
    const row = peopleOf(settings, listWithSpeakers(open.project, 0)).get(person ?? '')?.row;
    if (!row) throw new InputError(`The table of speakers has no "${person}".`);
    return withRows(settings.speakers, [{ ...row, dictionary }]);
  };
  const read = path === null ? undefined : await takeDictionary(open, job, path);
  const [id, index] = read ?? [];
  const [name, words] = [basename(path ?? ''), index?.words ?? 0];
  const held = read ? `a dictionary of ${count(words, 'word')}` : 'no dictionary';
  const change: Omit<SourceChange, 'label'> =
    person === undefined
      ? {
          summary: read ? `The project now holds ${held}.` : 'The project has no dictionary now.',
          settings: () => ({ dictionaryName: name, dictionaryId: id ?? '' }),
          pronouncing: { dictionary: index },
        }
      : {
          summary: `${person} now has ${held} of their own.`,
          settings: (now) => ({ speakers: rowsWith(now, id === undefined ? undefined : { id, name }) }),
          pronouncing: { dictionaries: Object.fromEntries(read ? [read] : []) },
          own: { person, id },
        };
  const label = read ? `Use the dictionary ${name}` : 'Stop using the dictionary';
  return { ...(await changeSource(open, job, { ...change, label, read })), result: { words } };
}

/** The same for the text of a table of letters. */
export function setLetters(open: OpenProject, job: Job, letters: string): Promise<Outcome> {
  const summary = letters === '' ? 'The project has no table of letters now.' : 'Saved the table of letters.';
  const change = {
    label: 'Change the table of letters',
    summary,
    settings: (): Partial<Settings> => ({ letters }),
    pronouncing: { letters },
  };
  return changeSource(open, job, change);
}
