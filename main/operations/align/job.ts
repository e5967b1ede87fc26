import { countDoubts } from '../../../core/annotation/doubts.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { abridged } from '../../../core/formats/doubts-table.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import { parseCorrections, withCorrection } from '../../../core/phones/corrections.ts';
import { activeModel } from '../../project/models.ts';
import type { Recording } from '../../project/recordings.ts';
import { readRecording } from '../../project/recordings.ts';
import { checkNotBlind, readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { accuracyOf, quickAccuracy } from '../accurate/job.ts';
import { pronounceTasks, pronouncingOf } from '../pronounce/job.ts';
import { lastFit, projectFit } from './fit.ts';
import { withOwnSettings } from './plans.ts';
import type { Repronouncing } from './repronouncing.ts';
import type { AlignInput, AlignSettings } from './request.ts';
import type { Retyping } from './retyping.ts';
import type { Speaker } from './speakers.ts';
import type { Selection } from './tasks.ts';

export const alignTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface AlignRequest {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** A stretch of the one recording with its own text, in place of the transcript. */
  selection?: Selection;
  /** Whether the transcript is aligned even where utterances have been edited. */
  fromTranscript?: boolean;
}

const MOST_GUESSES = 2000;

/** Only a `job` may wait for the large model. */
export async function alignSettingsOf(open: OpenProject, job?: Job): Promise<AlignSettings> {
  checkNotBlind(open.project);
  const settings = readSettings(open.project);
  const accuracy = job ? await accuracyOf(settings, job) : quickAccuracy(settings);
  return { model: activeModel(open.project), language: settings.language, ...accuracy, ...(await pronouncingOf(open)) };
}

export async function alignRecordings(
  open: OpenProject,
  job: Job,
  { recordings: ids, ...text }: AlignRequest,
): Promise<Outcome<{ guessed: string[] }>> {
  const { project } = open;
  const settings = readSettings(project);
  const common = await alignSettingsOf(open, text.selection ? undefined : job);
  const step = new JobStep(project, job, 'Align', { corpusWide: ids?.length !== 1 });
  const recordings = step.select(ids);
  const fit = await projectFit(open, job, common);
  const guessed = new Set<string>();
  const doubts: DoubtReason[][] = [];
  let [done, textless, kept] = [0, 0, 0];
  await job.each(recordings, async (recording, run) => {
    const result = await step.carryOut(recording, {
      plan: () => open.store.readInWorker(alignTasks.planAlignment, { recording: recording.id, settings, ...text }),
      compute: (plans) =>
        job.pool.run(alignTasks.alignPlanned, { ...common, fit, ...open.audioOf(recording), plans }, run),
      commit: (assignment, found) =>
        open.store.writeInWorker(alignTasks.storeAlignment, {
          assignment,
          results: found.map(({ result }) => result),
          isSelection: text.selection !== undefined,
        }),
    });
    if (!result) textless++;
    if (!result || result.stored.outcome === 'done') return;
    const { found, stored } = result;
    const warnings = new Set(found.flatMap((each) => each.warnings));
    job.warn([...warnings].filter((warning) => !recording.warnings.includes(warning)));
    for (const word of found.flatMap((each) => each.guessed)) guessed.add(word);
    for (const each of found) kept += each.kept;
    doubts.push(stored.doubts);
    done++;
  });
  const summary = [
    `Aligned ${count(done, 'recording')}.`,
    doubts.flat().length > 0 && `${countDoubts(doubts.flat())} Review shows them first.`,
    textless > 0 && `There is no text for ${count(textless, 'recording')}.`,
    kept > 0 &&
      `Kept your labels in ${count(kept, 'place')} where the text or the dictionary has others: uncheck them to have them replaced.`,
  ];
  return {
    ...step.outcome(summary.filter(Boolean).join(' ')),
    result: { guessed: [...guessed].slice(0, MOST_GUESSES) },
  };
}

/** The settings for work that a person is waiting for, with the latest fit if that still holds. */
export async function quickSettingsOf(open: OpenProject, job?: Job): Promise<AlignSettings> {
  const settings = await alignSettingsOf(open, job);
  return { ...settings, fit: lastFit(open, settings) };
}

/** How the speaker whose tiers have this stem is heard and pronounced, for work that reads none of their tiers. */
export function speakerInput(
  open: OpenProject,
  recording: Recording,
  common: AlignSettings,
  stem = '',
): Omit<AlignInput, 'utterances'> {
  const speaker: Speaker = { name: stem || undefined, utterances: [] };
  const { own } = withOwnSettings(open.project, recording, readSettings(open.project), speaker);
  return { ...common, ...open.audioOf(recording), ...own };
}

const WORDS_TOLD = 8;

/** Pronounces and aligns the words that a person says were spoken somewhere, as one step of undo. */
export async function retypeWords(open: OpenProject, job: Job, retyping: Retyping): Promise<Outcome> {
  const { project, store } = open;
  const recording = readRecording(project, retyping.recording);
  const step = new JobStep(project, job, 'Retype words', { editsCheckedWork: true });
  const input = { ...(await quickSettingsOf(open)), ...open.audioOf(recording), allSaid: true };
  await step.carryOut(recording, {
    plan: () => store.readInWorker(alignTasks.readRetyping, retyping),
    compute: (plan) => open.pools.speech.run(alignTasks.alignPlanned, { ...input, plans: [plan] }, job.runOptions),
    commit: (assignment, [{ result }]) =>
      store.writeInWorker(alignTasks.storeRetyping, { assignment, retyping, result }),
  });
  return step.outcome(`Aligned “${abridged(retyping.text, WORDS_TOLD)}”.`);
}

export interface PronunciationChange {
  word: string;
  /** In any notation. With none, the word's correction is taken back. */
  phones: string;
  /** Whether it becomes the word's correction, or is only for the token. */
  everywhere: boolean;
  /** A time within one token, and either of its speaker's two tiers. */
  token?: { recording: number; tier: number; time: number };
}

interface TokenCounts {
  /** How many were realigned, and how many were left alone. */
  tokens: number;
  left: number;
}

export function tokenCounts({ tokens, left }: TokenCounts): string[] {
  return [
    ...(tokens > 0 ? [`Realigned ${count(tokens, 'token')}.`] : []),
    ...(left > 0 ? [`Left alone ${count(left, 'token')} with typed or checked phones.`] : []),
  ];
}

/** Realigns the tokens of one recording whose pronunciation has changed. */
export async function realignTokens(
  open: OpenProject,
  step: JobStep,
  {
    recording,
    request,
    common,
    pool,
  }: { recording: Recording; request: Repronouncing; common: AlignSettings; pool: Pool },
  run: RunOptions,
): Promise<TokenCounts> {
  let counts = { tokens: 0, left: 0 };
  const result = await step.carryOut(recording, {
    async plan() {
      const planned = await open.store.readInWorker(alignTasks.readRepronouncing, request);
      counts = planned;
      return planned.plans.length > 0 ? planned : undefined;
    },
    compute: ({ plans }) =>
      pool.run(alignTasks.alignPlanned, { ...common, ...open.audioOf(recording), plans, allSaid: true }, run),
    commit: (assignment, found, { key }) =>
      open.store.writeInWorker(alignTasks.storeRepronouncing, {
        assignment,
        request,
        key,
        results: found.map(({ result }) => result),
      }),
  });
  return { tokens: result?.stored.outcome === 'done' ? 0 : counts.tokens, left: counts.left };
}

/** Changes a word's pronunciation, for one token or everywhere, and realigns it with its neighbours, as one step of undo. */
export async function repronounce(
  open: OpenProject,
  job: Job,
  { word, phones, everywhere, token }: PronunciationChange,
): Promise<Outcome> {
  const { project } = open;
  const isTakenBack = everywhere && phones.trim() === '';
  if (!isTakenBack && !parseCorrections(withCorrection('', word, phones)).get(word))
    throw new InputError(`There is no phone in "${phones}". Write them in the IPA, X-SAMPA or ARPAbet.`);
  const step = new JobStep(project, job, 'Change a pronunciation', { corpusWide: everywhere, editsCheckedWork: true });
  // At once, so that an alignment that is asked for next goes by it.
  if (everywhere)
    await open.store.write(() =>
      step.commitSettings({ pronunciations: withCorrection(readSettings(project).pronunciations, word, phones) }),
    );
  const settings = await quickSettingsOf(open);
  const { labels, warnings } = await open.pools.speech.run(pronounceTasks.readPhones, { ...settings, phones });
  job.warn(warnings);
  // The token that a person is looking at does not wait behind other jobs.
  const pool = everywhere ? job.pool : open.pools.speech;
  const own = token && !isTakenBack ? [readRecording(project, token.recording)] : [];
  const others = everywhere ? step.select().filter(({ id, annotated }) => annotated && id !== own[0]?.id) : [];
  let [tokens, left] = [0, 0];
  await job.each([...own, ...others], async (recording, run) => {
    const asked = token && own.includes(recording) ? { ...token, labels } : undefined;
    const request = { recording: recording.id, word, everywhere, token: asked };
    const counts = await realignTokens(open, step, { recording, request, common: settings, pool }, run);
    tokens += counts.tokens;
    left += counts.left;
  });
  const summary = [
    everywhere && (isTakenBack ? `Took back the correction of “${word}”.` : `“${word}” is now ${labels.join(' ')}.`),
    ...(everywhere ? tokenCounts({ tokens, left }) : [tokens > 0 && `Realigned “${word}” as ${labels.join(' ')}.`]),
  ];
  return step.outcome(summary.filter(Boolean).join(' '));
}

export interface SplitRequest {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** The project's tier of phones, when absent. Each speaker's tier of that name is split. */
  tier?: string;
}

/** Splits the stops of tiers that are aligned already into closure and release, as one step of undo. */
export async function splitStops(open: OpenProject, job: Job, request: SplitRequest): Promise<Outcome> {
  const { project, store } = open;
  const { recordings: ids, tier = readSettings(project).phoneTier } = request;
  const step = new JobStep(project, job, 'Split stops', { corpusWide: ids?.length !== 1 });
  const settings = { model: activeModel(project), ...(await accuracyOf(readSettings(project), job)) };
  let [split, unreleased, unaligned] = [0, 0, 0];
  await job.each(step.select(ids), async (recording, run) => {
    const result = await step.carryOut(recording, {
      plan: () => store.readInWorker(alignTasks.planSplitting, { recording: recording.id, tier }),
      compute: (plans) =>
        job.pool.run(alignTasks.findReleases, { ...open.audioOf(recording), ...settings, plans }, run),
      commit: (assignment, found) => store.writeInWorker(alignTasks.storeSplitting, { assignment, found }),
    });
    if (!result) unaligned++;
    split += result?.stored.split ?? 0;
    unreleased += result?.stored.unreleased ?? 0;
  });
  const summary = [
    split > 0 ? `Split ${count(split, 'stop')} into closure and release.` : 'There was no stop to split.',
    unreleased > 0 && `Marked ${unreleased} as unreleased.`,
    unaligned > 0 && `Tier “${tier}” has no phones in ${count(unaligned, 'recording')}: align first.`,
  ];
  return step.outcome(summary.filter(Boolean).join(' '));
}

export async function reportDoubts(open: OpenProject, path: string, dialect?: Dialect): Promise<Outcome> {
  const rows = await open.store.readInWorker(alignTasks.writeDoubts, { path, dialect });
  return { summary: `Wrote ${count(rows, 'doubt')} to ${path}.` };
}
