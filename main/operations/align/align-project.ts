import type { CorpusFit } from '../../../core/aligners/neural/corpus-fit.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { type Grid, type Span, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { foldWord } from '../../../core/phones/dictionary.ts';
import { hashOf } from '../../files/identity.ts';
import type { AudioRef } from '../../files/sound.ts';
import { readGrid } from '../../project/grids.ts';
import { activeModel } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecording, readRecordings } from '../../project/recordings.ts';
import { readDictionaryText, readSettings, type Settings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { AlignInput, AlignSettings } from './align-input.ts';
import { fitCorpus } from './fit-corpus.ts';
import { type Speaker, speakersInTiers, speakersInTranscript, speakerTierName } from './speakers.ts';
import {
  basisOf,
  hasImportedLabels,
  type SpeakerAlignment,
  storeAlignments,
  type Targets,
  wordsAndPhones,
} from './store-alignment.ts';
import { alignUtterancesTask } from './tasks.ts';

export interface AlignRequest {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** A stretch of the one recording with its own text, in place of the transcript. */
  selection?: Span & { text: string };
}

const MOST_GUESSES = 2000;
/** A recording in which a person goes on checking while it is aligned is given up after this many tries. */
const MOST_TRIES = 3;

/** The user's dictionary, with each corrected word's lines in place of its own. */
export function dictionaryOf(project: Project): string {
  const { pronunciations } = readSettings(project);
  const wordOf = (line: string): string => foldWord(line.trim().split(/\s/)[0]);
  const corrected = new Set(pronunciations.split('\n').map(wordOf));
  const lines = readDictionaryText(project).split(/\r\n?|\n/);
  return [...lines.filter((line) => !corrected.has(wordOf(line))), pronunciations].join('\n');
}

/** What was said in a recording: its transcript, or else the tiers that a person or a file labelled. */
function speakersOf(project: Project, recording: Recording, settings: Settings): Speaker[] {
  const { textTier, language } = settings;
  const transcribed = textTier === '' ? speakersInTranscript(recording.transcript) : [];
  if (transcribed.length > 0) return transcribed;
  const grid = readGrid(project, recording.id);
  const isText = ({ name, marks }: Tier): boolean =>
    name === textTier || (!isTarget(name, settings) && marks.every(({ text, typed }) => typed || text === ''));
  const { tiers } = annotationOf({ ...grid, tiers: grid.tiers.filter(isText) });
  return speakersInTiers(tiers, { tier: textTier || undefined, phones: language === 'phones' });
}

/** Whether the project has another name than the usual for its words or phones, and this is such a tier. */
function isTarget(name: string, { wordTier, phoneTier }: Settings): boolean {
  return [wordTier, phoneTier].some(
    (own) => !/^(words|phones)$/.test(own) && (name === own || name.endsWith(` - ${own}`)),
  );
}

const fits = new WeakMap<OpenProject, { key: string; fit: CorpusFit | undefined }>();

/** The phone models that the last alignment fitted to the corpus, if there was one. */
export function lastFit(open: OpenProject): CorpusFit | undefined {
  return fits.get(open)?.fit;
}

/** Fits phone models to the whole project, however little of it is being aligned, and keeps them for the next time. */
async function corpusFit(
  open: OpenProject,
  job: Job,
  settings: Settings,
  common: AlignSettings,
): Promise<CorpusFit | undefined> {
  const all = readRecordings(open.project).filter(
    ({ transcript, annotated, problem }) => !problem && (transcript !== '' || annotated),
  );
  const transcribed = settings.textTier === '' ? all.filter(({ transcript }) => transcript !== '') : [];
  const sampled = transcribed.length > 0 ? transcribed : all;
  const key = hashOf(
    JSON.stringify([sampled.length, settings.model, settings.textTier, common.language, common.dictionary]),
  );
  if (fits.get(open)?.key !== key) {
    const inputsOf = (recording: Recording): AlignInput[] =>
      speakersOf(open.project, recording, settings).map(({ utterances }) => ({
        ...common,
        ...open.audioOf(recording),
        utterances,
      }));
    fits.set(open, { key, fit: await fitCorpus(job.pool, sampled, inputsOf, job.runOptions) });
  }
  return lastFit(open);
}

/** Aligns each speaker around what is checked in that speaker's tiers just now. */
async function alignSpeakers(
  job: Job,
  input: AlignSettings & AudioRef,
  speakers: readonly Speaker[],
  { grid, span, names }: { grid: Grid; span: Span; names: Targets },
  run: Required<RunOptions>,
): Promise<SpeakerAlignment[]> {
  const results: SpeakerAlignment[] = [];
  for (const [index, { utterances }] of speakers.entries()) {
    const [wordTier, phoneTier] = [names.wordTier, names.phoneTier].map((name) =>
      speakerTierName(speakers, index, name),
    );
    if (hasImportedLabels(tierNamed(grid, phoneTier), span)) {
      throw new InputError(
        `tier "${phoneTier}" has labels from a file, which are left alone. Name other tiers to align into.`,
      );
    }
    const targets = { wordTier, phoneTier };
    const tiers = wordsAndPhones(grid, targets);
    const aligned = await job.pool.run(
      alignUtterancesTask,
      { ...input, utterances, tiers },
      { ...run, onProgress: (fraction) => run.onProgress((index + fraction) / speakers.length) },
    );
    results.push({ aligned, targets, basis: basisOf(tiers) });
  }
  return results;
}

export async function alignRecordings(
  open: OpenProject,
  job: Job,
  { recordings: ids, selection }: AlignRequest,
): Promise<Outcome<{ guessed: string[] }>> {
  const { project } = open;
  const settings = readSettings(project);
  const language = settings.language === 'phones' ? undefined : settings.language;
  const common = { model: activeModel(project), language, dictionary: dictionaryOf(project) };
  const step = new JobStep(project, job, 'Align', { corpusWide: ids?.length !== 1 });
  const recordings = step.select(ids);
  const fit = await corpusFit(open, job, settings, common);
  const guessed = new Set<string>();
  let [done, textless, kept] = [0, 0, 0];
  await job.each(recordings, async (listed, run) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const recording = readRecording(project, listed.id);
      const speakers = selection ? [{ utterances: [selection] }] : speakersOf(project, recording, settings);
      if (speakers.length === 0) return void textless++;
      const grid = readGrid(project, listed.id);
      const input = { ...common, ...open.audioOf(recording), fit };
      const results = await alignSpeakers(
        job,
        input,
        speakers,
        { grid, span: selection ?? grid, names: settings },
        run,
      );
      const stored = storeAlignments(project, { assignment: step.assign(listed), results });
      if (stored.isOvertaken) continue;
      step.note(stored);
      if (stored.outcome === 'done') return;
      const warnings = new Set(results.flatMap(({ aligned }) => aligned.warnings));
      job.warn([...warnings].filter((warning) => !recording.warnings.includes(warning)));
      for (const word of results.flatMap(({ aligned }) => aligned.guessed)) guessed.add(word);
      for (const { aligned } of results) kept += aligned.kept;
      return void done++;
    }
    throw new InputError('it was left alone, since you were checking it while it was being aligned.');
  });
  const summary = [
    `Aligned ${count(done, 'recording')}.`,
    textless > 0 && `There is no text for ${count(textless, 'recording')}.`,
    kept > 0 &&
      `Kept your labels in ${count(kept, 'place')} where the text or the dictionary has others: uncheck them to have them replaced.`,
  ];
  return {
    ...step.outcome(summary.filter(Boolean).join(' ')),
    result: { guessed: [...guessed].slice(0, MOST_GUESSES) },
  };
}
