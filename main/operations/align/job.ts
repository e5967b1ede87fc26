import type { Aligned } from '../../../core/aligners/pipeline.ts';
import type { CorpusFit } from '../../../core/aligners/search/corpus-fit.ts';
import { mergeFits } from '../../../core/aligners/search/corpus-fit.ts';
import { countDoubts } from '../../../core/annotation/doubts.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import { count } from '../../../core/count.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { abridged } from '../../../core/formats/doubts-table.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import { parseCorrections, withCorrection } from '../../../core/phones/corrections.ts';
import { hashOf } from '../../files/identity.ts';
import { activeModel } from '../../project/models.ts';
import { type Recording, readRecording, readRecordings } from '../../project/recordings.ts';
import { readSettings, type Settings } from '../../project/settings.ts';
import { eachAtOnce } from '../../workers/each.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { packConstant } from '../../workers/packed.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { pronounceTasks, pronouncingOf } from '../pronounce/job.ts';
import { keyOfPronouncing } from '../pronounce/lexicon.ts';
import type { Repronouncing } from './repronouncing.ts';
import type { AlignInput, AlignSettings } from './request.ts';
import type { Retyping } from './retyping.ts';
import type { Selection } from './tasks.ts';

export const alignTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** The fit is made from a bounded sample, so that its cost does not grow with the corpus. */
const SAMPLE = { recordings: 80, seconds: 120 };
/** The sample is taken in even rounds, until it holds this many phones. */
const ROUNDS = 5;
const ENOUGH_PHONES = 900;
/** With fewer phones than this, fitted models would only repeat the first alignment. */
const LEAST_PHONES = 100;

/**
 * Fits phone models to a corpus, from an even sample of its recordings. The result depends only on `recordings` and
 * their order, so every shard of a run gets the same. Recordings that cannot be aligned are passed over here, to be
 * reported when their turn comes.
 */
export async function fitCorpus<Recording>(
  pool: Pool,
  recordings: readonly Recording[],
  inputsOf: (recording: Recording) => Promise<AlignInput[]> | AlignInput[],
  { signal, onProgress }: RunOptions = {},
): Promise<AlignInput['fit']> {
  const sample = evenSample(recordings, SAMPLE.recordings);
  const fits: CorpusFit[][] = sample.map(() => []);
  const fitOne = async (recording: Recording, index: number): Promise<void> => {
    const inputs = await inputsOf(recording);
    for (const input of inputs) {
      const seconds = SAMPLE.seconds / sample.length / inputs.length;
      fits[index].push(...(await pool.run(alignTasks.fitPhones, { ...input, seconds }, { signal })));
    }
  };
  const phones = (): number =>
    fits
      .flat()
      .flatMap((fit) => [...fit.values()])
      .reduce((sum, { examples }) => sum + examples, 0);
  for (let round = 0; round < ROUNDS && phones() < ENOUGH_PHONES; round++) {
    const indices = [...sample.keys()].filter((index) => index % ROUNDS === round);
    await eachAtOnce(indices, 2 * pool.threads, (index) => fitOne(sample[index], index).catch(() => undefined), signal);
    onProgress?.((round + 1) / ROUNDS);
  }
  return phones() >= LEAST_PHONES ? packConstant(mergeFits(fits.flat())) : undefined;
}

export interface AlignRequest {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** A stretch of the one recording with its own text, in place of the transcript. */
  selection?: Selection;
  /** Whether the transcript is aligned even where utterances have been edited. */
  fromTranscript?: boolean;
}

const MOST_GUESSES = 2000;
/** A recording in which a person goes on checking while it is aligned is given up after this many tries. */
export const MOST_TRIES = 3;

export const overtaken = (): InputError =>
  new InputError('it was left alone, since you were checking it while it was being aligned.');

export async function alignSettingsOf(open: OpenProject): Promise<AlignSettings> {
  const { language } = readSettings(open.project);
  const model = activeModel(open.project);
  return { model, language, ...(await pronouncingOf(open)) };
}

const fits = new WeakMap<OpenProject, { key: string; fit: AlignSettings['fit'] }>();

/** The phone models that the last alignment fitted to the corpus, if there was one. */
export function lastFit(open: OpenProject): AlignSettings['fit'] {
  return fits.get(open)?.fit;
}

/** Fits phone models to the whole project, however little of it is being aligned, and keeps them for the next time. */
async function corpusFit(
  open: OpenProject,
  job: Job,
  settings: Settings,
  common: AlignSettings,
): Promise<AlignSettings['fit']> {
  const all = readRecordings(open.project).filter(
    ({ transcript, annotated, problem }) => !problem && (transcript !== '' || annotated),
  );
  const transcribed = settings.textTier === '' ? all.filter(({ transcript }) => transcript !== '') : [];
  const sampled = transcribed.length > 0 ? transcribed : all;
  const key = hashOf(
    JSON.stringify([
      sampled.length,
      settings.model,
      settings.textTier,
      settings.speakers,
      settings.speakersFrom,
      common.language,
      keyOfPronouncing(common),
    ]),
  );
  if (fits.get(open)?.key !== key) {
    const inputsOf = async (recording: Recording): Promise<AlignInput[]> =>
      (await open.store.readInWorker(alignTasks.readUtterances, { recording: recording.id, settings })).map((part) => ({
        ...common,
        ...open.audioOf(recording),
        ...part,
      }));
    fits.set(open, { key, fit: await fitCorpus(job.pool, sampled, inputsOf, job.runOptions) });
  }
  return lastFit(open);
}

interface RecordingToAlign extends Omit<AlignRequest, 'recordings'> {
  recording: Recording;
  settings: Settings;
  common: AlignSettings;
  step: JobStep;
}

/** Aligns and commits one recording, and gives what there is to tell of each speaker, or why it was passed over. */
async function alignOne(
  open: OpenProject,
  job: Job,
  { recording, common, step, ...text }: RecordingToAlign,
  run: Required<RunOptions>,
): Promise<
  { speakers: Pick<Aligned, 'warnings' | 'guessed' | 'kept'>[]; doubts: DoubtReason[] } | 'textless' | 'done'
> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const plans = await open.store.readInWorker(alignTasks.planAlignment, { recording: recording.id, ...text });
    if (plans.length === 0) return 'textless';
    const found = await job.pool.run(alignTasks.alignPlanned, { ...common, ...open.audioOf(recording), plans }, run);
    const results = found.map(({ result }) => result);
    const stored = await open.store.writeInWorker(alignTasks.storeAlignment, {
      assignment: step.assign(recording),
      results,
      isSelection: text.selection !== undefined,
    });
    if (stored.isOvertaken) continue;
    step.note(stored);
    return stored.outcome === 'done' ? 'done' : { speakers: found, doubts: stored.doubts };
  }
  throw overtaken();
}

export async function alignRecordings(
  open: OpenProject,
  job: Job,
  { recordings: ids, ...text }: AlignRequest,
): Promise<Outcome<{ guessed: string[] }>> {
  const { project } = open;
  const settings = readSettings(project);
  const common = await alignSettingsOf(open);
  const step = new JobStep(project, job, 'Align', { corpusWide: ids?.length !== 1 });
  const recordings = step.select(ids);
  const fit = await corpusFit(open, job, settings, common);
  const guessed = new Set<string>();
  const doubts: DoubtReason[][] = [];
  let [done, textless, kept] = [0, 0, 0];
  await job.each(recordings, async (recording, run) => {
    const found = await alignOne(open, job, { recording, settings, ...text, step, common: { ...common, fit } }, run);
    if (found === 'textless') textless++;
    if (typeof found === 'string') return;
    const warnings = new Set(found.speakers.flatMap((each) => each.warnings));
    job.warn([...warnings].filter((warning) => !recording.warnings.includes(warning)));
    for (const word of found.speakers.flatMap((each) => each.guessed)) guessed.add(word);
    for (const each of found.speakers) kept += each.kept;
    doubts.push(found.doubts);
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

const WORDS_TOLD = 8;

/** Pronounces and aligns the words that a person says were spoken somewhere, as one step of undo. */
export async function retypeWords(open: OpenProject, job: Job, retyping: Retyping): Promise<Outcome> {
  const { project, store } = open;
  const recording = readRecording(project, retyping.recording);
  const step = new JobStep(project, job, 'Retype words', { editsCheckedWork: true });
  const plan = await store.readInWorker(alignTasks.readRetyping, retyping);
  const input = {
    ...(await alignSettingsOf(open)),
    ...open.audioOf(recording),
    fit: lastFit(open),
    plans: [plan],
    allSaid: true,
  };
  const [{ result }] = await open.pools.speech.run(alignTasks.alignPlanned, input, job.runOptions);
  step.note(
    await store.writeInWorker(alignTasks.storeRetyping, { assignment: step.assign(recording), retyping, result }),
  );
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

interface Realigning {
  recording: Recording;
  request: Repronouncing;
  common: AlignSettings;
  step: JobStep;
}

/** Gives how many tokens were realigned, and how many were left alone. */
async function realignTokens(
  open: OpenProject,
  job: Job,
  { recording, request, common, step }: Realigning,
  run: Required<RunOptions>,
): Promise<{ tokens: number; left: number }> {
  // The token that a person is looking at does not wait behind other jobs.
  const pool = request.everywhere ? job.pool : open.pools.speech;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const { plans, key, tokens, left } = await open.store.readInWorker(alignTasks.readRepronouncing, request);
    if (plans.length === 0) return { tokens, left };
    const found = await pool.run(
      alignTasks.alignPlanned,
      { ...common, ...open.audioOf(recording), plans, allSaid: true },
      run,
    );
    const input = { assignment: step.assign(recording), request, key, results: found.map(({ result }) => result) };
    const stored = await open.store.writeInWorker(alignTasks.storeRepronouncing, input);
    if (stored.isOvertaken) continue;
    step.note(stored);
    return { tokens: stored.outcome === 'done' ? 0 : tokens, left };
  }
  throw overtaken();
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
  const settings = await alignSettingsOf(open);
  const { labels, warnings } = await open.pools.speech.run(pronounceTasks.readPhones, { ...settings, phones });
  job.warn(warnings);
  const common = { ...settings, fit: lastFit(open) };
  const own = token && !isTakenBack ? [readRecording(project, token.recording)] : [];
  const others = everywhere ? step.select().filter(({ id, annotated }) => annotated && id !== own[0]?.id) : [];
  let [tokens, left] = [0, 0];
  await job.each([...own, ...others], async (recording, run) => {
    const asked = token && own.includes(recording) ? { ...token, labels } : undefined;
    const request = { recording: recording.id, word, everywhere, token: asked };
    const counts = await realignTokens(open, job, { recording, request, common, step }, run);
    tokens += counts.tokens;
    left += counts.left;
  });
  const summary = [
    everywhere && (isTakenBack ? `Took back the correction of “${word}”.` : `“${word}” is now ${labels.join(' ')}.`),
    tokens > 0 && (everywhere ? `Realigned ${count(tokens, 'token')}.` : `Realigned “${word}” as ${labels.join(' ')}.`),
    left > 0 && `Left alone ${count(left, 'token')} with typed or checked phones.`,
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
  const model = activeModel(project);
  let [split, unreleased, unaligned] = [0, 0, 0];
  await job.each(step.select(ids), async (recording, run) => {
    const plans = await store.readInWorker(alignTasks.planSplitting, { recording: recording.id, tier });
    if (plans.length === 0) {
      unaligned++;
      return;
    }
    const found = await job.pool.run(alignTasks.findReleases, { ...open.audioOf(recording), model, plans }, run);
    const stored = await store.writeInWorker(alignTasks.storeSplitting, { assignment: step.assign(recording), found });
    step.note(stored);
    split += stored.split;
    unreleased += stored.unreleased;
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
