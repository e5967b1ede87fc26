import { countDoubts } from '../../../core/annotation/doubts.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { hashOf } from '../../files/identity.ts';
import { activeModel } from '../../project/models.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { readSettings, type Settings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { keyOfPronouncing } from '../pronounce/lexicon.ts';
import { pronouncingOf } from '../pronounce/project-pronouncing.ts';
import type { AlignInput, AlignSettings } from './align-input.ts';
import type { Aligned } from './align-utterances.task.ts';
import { fitCorpus } from './fit-corpus.ts';
import type { Selection } from './plan-alignment.task.ts';
import { alignPlannedTask, planAlignmentTask, readUtterancesTask, storeAlignmentTask } from './tasks.ts';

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
  return { model, language: language === 'phones' ? undefined : language, ...(await pronouncingOf(open)) };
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
      (await open.store.readInWorker(readUtterancesTask, { recording: recording.id, settings })).map((part) => ({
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
    const plans = await open.store.readInWorker(planAlignmentTask, { recording: recording.id, ...text });
    if (plans.length === 0) return 'textless';
    const found = await job.pool.run(alignPlannedTask, { ...common, ...open.audioOf(recording), plans }, run);
    const results = found.map(({ result }) => result);
    const stored = await open.store.writeInWorker(storeAlignmentTask, {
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
