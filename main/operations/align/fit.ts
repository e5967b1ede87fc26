// Phone models fitted to a corpus, and what a project remembers of them.

import type { CorpusFit } from '../../../core/aligners/search/corpus-fit.ts';
import { mergeFits } from '../../../core/aligners/search/corpus-fit.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { hashOf } from '../../files/identity.ts';
import type { Recording } from '../../project/recordings.ts';
import { readEvenIfRemoved, readRecordings } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { readSettings } from '../../project/settings.ts';
import { eachAtOnce } from '../../workers/each.ts';
import type { Job } from '../../workers/job.ts';
import { packConstant } from '../../workers/packed.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { keyOfPronouncing } from '../pronounce/lexicon.ts';
import type { AlignInput, AlignSettings } from './request.ts';
import type { TranscribedPart } from './speakers.ts';

const alignTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** The fit is made from a bounded sample, so that its cost does not grow with the corpus. */
const SAMPLE = { recordings: 80, seconds: 120 };

/** The sample is taken in even rounds, until it holds this many phones. */
const ROUNDS = 5;

const ENOUGH_PHONES = 900;

/** With fewer phones than this, fitted models would only repeat the first alignment. */
const LEAST_PHONES = 100;

type FitPart<Recording> = (input: AlignInput & { seconds: number }, recording: Recording) => Promise<CorpusFit[]>;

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
  fitPart: FitPart<Recording> = (input) => pool.run(alignTasks.fitPhones, input, { signal }),
): Promise<AlignInput['fit']> {
  const sample = evenSample(recordings, SAMPLE.recordings);
  const fits: CorpusFit[][] = sample.map(() => []);
  const fitOne = async (recording: Recording, index: number): Promise<void> => {
    const inputs = await inputsOf(recording);
    for (const input of inputs) {
      const seconds = SAMPLE.seconds / sample.length / inputs.length;
      fits[index].push(...(await fitPart({ ...input, seconds }, recording)));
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

/** A project's latest fit. Each part is kept under all that it was made from, so nothing outlives a change of that. */
interface Remembered {
  texts: Map<string, TranscribedPart[]>;
  parts: Map<string, CorpusFit[]>;
  /** The recordings that were listened to, and what `basisOfFit` gave for them. */
  heard: number[];
  basis: string;
  fit: AlignSettings['fit'];
}

const remembered = new WeakMap<OpenProject, Remembered>();

function keyOfSettings({ model, textTier, speakers, speakersFrom }: Settings, common: AlignSettings): unknown[] {
  return [model, textTier, speakers, speakersFrom, common.language, keyOfPronouncing(common)];
}

function basisOfFit({ project }: OpenProject, heard: readonly number[], common: AlignSettings): string {
  const recordings = heard
    .map((id) => readEvenIfRemoved(project, id))
    .map(({ fingerprint, modified, transcript }) => [fingerprint, modified, transcript]);
  return hashOf(JSON.stringify([keyOfSettings(readSettings(project), common), recordings]));
}

/** For work that cannot wait for a fit: the latest, unless its model, language, pronunciations or transcripts have changed. */
export function lastFit(open: OpenProject, common: AlignSettings): AlignSettings['fit'] {
  const last = remembered.get(open);
  return last && last.basis === basisOfFit(open, last.heard, common) ? last.fit : undefined;
}

/** Fits phone models to the whole project, however little of it is being aligned. Only what has changed is heard again. */
export async function projectFit(open: OpenProject, job: Job, common: AlignSettings): Promise<AlignSettings['fit']> {
  const settings = readSettings(open.project);
  const all = readRecordings(open.project).filter(
    ({ transcript, annotated, problem }) => !problem && (transcript !== '' || annotated),
  );
  const transcribed = settings.textTier === '' ? all.filter(({ transcript }) => transcript !== '') : [];
  const last = remembered.get(open);
  const [texts, parts]: [Remembered['texts'], Remembered['parts']] = [new Map(), new Map()];
  const heard: number[] = [];
  const keyOf = (...content: unknown[]): string => hashOf(JSON.stringify([keyOfSettings(settings, common), content]));
  const inputsOf = async (recording: Recording): Promise<AlignInput[]> => {
    const { id, revision, transcript, name } = recording;
    const key = keyOf(id, revision, transcript, name, recording.channel);
    const said =
      last?.texts.get(key) ?? (await open.store.readInWorker(alignTasks.readUtterances, { recording: id, settings }));
    texts.set(key, said);
    heard.push(id);
    return said.map((part) => ({ ...common, ...open.audioOf(recording), ...part }));
  };
  const fitPart: FitPart<Recording> = async (input, { fingerprint, modified }) => {
    const { utterances, others, channel, language, tierLanguage, ownDictionary, seconds } = input;
    const key = keyOf(
      fingerprint,
      modified,
      input.audioPath,
      utterances,
      others,
      channel,
      language,
      tierLanguage,
      ownDictionary,
      seconds,
    );
    const fits = last?.parts.get(key) ?? (await job.pool.run(alignTasks.fitPhones, input, { signal: job.signal }));
    parts.set(key, fits);
    return fits;
  };
  const fit = await fitCorpus(job.pool, transcribed.length > 0 ? transcribed : all, inputsOf, job.runOptions, fitPart);
  remembered.set(open, { texts, parts, heard, basis: basisOfFit(open, heard, common), fit });
  return fit;
}
