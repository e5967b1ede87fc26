import type { CorpusFit } from '../../../core/aligners/neural/corpus-fit.ts';
import { anchorsOf, applyAlignment } from '../../../core/annotation/aligned.ts';
import type { Interval } from '../../../core/annotation/annotation.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { type Grid, type Span, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { foldWord } from '../../../core/phones/dictionary.ts';
import { hashOf } from '../../files/identity.ts';
import { commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { activeModel } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { readDictionaryText, readSettings, type Settings } from '../../project/settings.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { AlignInput, AlignSettings } from './align-input.ts';
import type { Aligned } from './align-utterances.task.ts';
import { fitCorpus } from './fit-corpus.ts';
import { type Speaker, speakersInTiers, speakersInTranscript, speakerTierName } from './speakers.ts';
import { alignUtterancesTask } from './tasks.ts';

export interface AlignRequest {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** A stretch of the one recording with its own text, in place of the transcript. */
  selection?: Span & { text: string };
}

/** The tiers that one speaker is aligned into. */
type Targets = Pick<Settings, 'wordTier' | 'phoneTier'>;

const MOST_GUESSES = 2000;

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

function hasImportedLabels(tier: Tier | undefined, { start, end }: Span): boolean {
  return (
    tier?.marks.some(({ time, state, typed }) => typed && state === 'imported' && time >= start && time < end) ?? false
  );
}

function alignmentChanges(original: Grid, aligned: Aligned, { wordTier, phoneTier }: Targets): Change[] {
  const confidences = new Map(aligned.confidence.map((confidence, i) => [aligned.phones[i].end, confidence]));
  const span = { start: aligned.phones[0].start, end: Math.min(original.end, aligned.phones.at(-1)?.end ?? 0) };
  const changes: Change[] = [];
  const fill = (name: string, intervals: Interval[]): void => {
    const grid = applyChanges(original, changes);
    const { tier, changes: made } = ensureTier(grid, name);
    changes.push(
      ...made,
      ...applyAlignment(grid, tier, span, {
        intervals,
        method: 'aligner',
        confidenceAt: (time) => confidences.get(time) ?? null,
      }),
    );
  };
  if (aligned.words.length > 0 && wordTier !== phoneTier && !hasImportedLabels(tierNamed(original, wordTier), span))
    fill(wordTier, aligned.words);
  fill(phoneTier, aligned.phones);
  return changes;
}

export async function alignRecordings(
  open: OpenProject,
  job: Job,
  request: AlignRequest,
): Promise<Outcome<{ guessed: string[] }>> {
  const { project } = open;
  const settings = readSettings(project);
  const language = settings.language === 'phones' ? undefined : settings.language;
  const common = { model: activeModel(project), language, dictionary: dictionaryOf(project) };
  const step = new JobStep(project, job, 'Align', {
    corpusWide: request.recordings?.length !== 1,
    editsCheckedWork: true,
  });
  const recordings = step.select(request.recordings);
  const fit = await corpusFit(open, job, settings, common);
  const guessed = new Set<string>();
  let [done, textless] = [0, 0];
  await job.each(recordings, async (recording, run) => {
    const speakers = request.selection
      ? [{ utterances: [request.selection] }]
      : speakersOf(project, recording, settings);
    if (speakers.length === 0) {
      textless++;
      return;
    }
    const grid = readGrid(project, recording.id);
    const span = request.selection ?? grid;
    const results: { aligned: Aligned; targets: Targets }[] = [];
    for (const [index, { utterances }] of speakers.entries()) {
      const [wordTier, phoneTier] = [settings.wordTier, settings.phoneTier].map((name) =>
        speakerTierName(speakers, index, name),
      );
      const [words, phones] = [wordTier, phoneTier].map((name) => tierNamed(grid, name));
      if (hasImportedLabels(phones, span)) {
        throw new InputError(
          `tier "${phoneTier}" has labels from a file, which are left alone. Name other tiers to align into.`,
        );
      }
      const anchors = [...new Set([phones, words].flatMap((tier) => (tier ? anchorsOf(tier, span) : [])))].sort(
        (a, b) => a - b,
      );
      const aligned = await job.pool.run(
        alignUtterancesTask,
        { ...common, ...open.audioOf(recording), utterances, anchors, fit },
        { ...run, onProgress: (fraction) => run.onProgress((index + fraction) / speakers.length) },
      );
      results.push({ aligned, targets: { wordTier, phoneTier } });
    }
    const committed = commitAutomatic(project, step.assign(recording), (now, current) => {
      const changes: Change[] = [];
      for (const { aligned, targets } of results)
        changes.push(...alignmentChanges(applyChanges(now, changes), aligned, targets));
      const flags = results.some(({ aligned }) => aligned.mismatch) && current.status !== 'done';
      return [...changes, ...fieldsChange(current, flags ? { status: 'flagged' } : {})];
    });
    step.note(committed);
    if (committed.outcome === 'done') return;
    const warnings = new Set(results.flatMap(({ aligned }) => aligned.warnings));
    job.warn([...warnings].filter((warning) => !recording.warnings.includes(warning)));
    for (const word of results.flatMap(({ aligned }) => aligned.guessed)) guessed.add(word);
    done++;
  });
  const passed = textless > 0 ? ` There is no text for ${count(textless, 'recording')}.` : '';
  return {
    ...step.outcome(`Aligned ${count(done, 'recording')}.${passed}`),
    result: { guessed: [...guessed].slice(0, MOST_GUESSES) },
  };
}
