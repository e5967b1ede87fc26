import { basename } from 'node:path';
import { applyRetiming, freeRuns, type Retimed } from '../../../core/annotation/aligned.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { checkedSpans, isChecked } from '../../../core/annotation/checked.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { count } from '../../../core/count.ts';
import { evenSample } from '../../../core/learning/cutting.ts';
import { type Analysis, readAnalysis } from '../../project/analyses.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { activeModel, addModel, listModels, readModelBytes } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { readSettings, writeSettings } from '../../project/settings.ts';
import { analysisChange } from '../../project/state-changes.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { lastFit } from '../align/align-project.ts';
import { realignTask } from '../align/tasks.ts';
import { analyse } from '../propose/propose-project.ts';
import { type Example, MOST_PIECES } from './pieces.ts';
import { adaptModelTask, readModelTask } from './tasks.ts';

interface Refreshed {
  assignment: Assignment;
  phoneTier: string;
  retimed: Retimed[];
  analysis?: Analysis;
}

function storeRefreshed(project: Project, { assignment, phoneTier, retimed, analysis }: Refreshed): Committed {
  return commitAutomatic(project, assignment, (grid) => {
    const now = tierNamed(grid, phoneTier);
    if (!now) return [];
    const moves = applyRetiming(grid, now, retimed);
    if (!analysis) return moves;
    const moved = tierNamed(applyChanges(grid, moves), phoneTier) ?? now;
    const proposals = applyCandidates(grid, moved, analysis.candidates, analysis.threshold, analysis.method);
    return [...moves, ...proposals, ...analysisChange(project, now.id, analysis)];
  });
}

/** Makes the model's own open proposals in one recording anew: unlabelled ones by segmenting, labelled ones by realigning. */
async function refreshOne(open: OpenProject, recording: Recording, step: JobStep, run: RunOptions): Promise<void> {
  const { project } = open;
  const { phoneTier } = readSettings(project);
  const before = readGrid(project, recording.id);
  const tier = tierNamed(before, phoneTier);
  if (!tier) return;
  const madeBy = (method: string): boolean => tier.marks.some((mark) => !isChecked(mark) && mark.method === method);
  const last = madeBy('neural') ? readAnalysis(project, tier.id) : undefined;
  const analysis = last?.method === 'neural' ? await analyse(open, recording, last, run) : undefined;
  const stretches = madeBy('aligner') ? freeRuns(before, tier, 0, tier.marks.length) : [];
  const input = { ...open.audioOf(recording), model: activeModel(project), fit: lastFit(open), stretches };
  const found = stretches.length > 0 ? await open.pools.background.run(realignTask, input, run) : [];
  const retimed: Retimed[] = stretches.map((stretch, i) => ({ ...stretch, boundaries: found[i] }));
  step.note(storeRefreshed(project, { assignment: step.assign(recording), phoneTier, retimed, analysis }));
}

/** Refreshes the untouched proposals with the model in use, as one step of undo, or as a part of `step`. */
export async function refreshProposals(
  open: OpenProject,
  job: Job,
  step: JobStep = new JobStep(open.project, job, 'Refresh proposals', { corpusWide: true }),
): Promise<Outcome> {
  await job.each(
    step.select().filter(({ proposals, problem }) => proposals > 0 && !problem),
    (recording, run) => refreshOne(open, recording, step, run),
  );
  return step.outcome(`Refreshed the proposals of ${count(step.recordings, 'recording')}.`);
}

async function gatherExamples(open: OpenProject, job: Job, checked: Recording[]): Promise<Example[]> {
  const { phoneTier } = readSettings(open.project);
  const examples = new Map<number, Example>();
  const sample = evenSample(checked, 2 * MOST_PIECES);
  await job.each(sample, (recording) => {
    const grid = readGrid(open.project, recording.id);
    const tier = tierNamed(grid, phoneTier);
    const spans = tier ? checkedSpans(grid, tier, recording.status === 'done') : [];
    if (spans.length > 0) examples.set(recording.id, { ...open.audioOf(recording), spans });
  });
  return sample.flatMap(({ id }) => examples.get(id) ?? []);
}

const percent = (share: number): string => (100 * share).toFixed(1);

/**
 * Adapts the model to what the user has checked, and adopts the result if it tests better.
 * It always starts from a model that has not seen this project: an earlier adaptation would be tested on its own lessons.
 */
export async function learn(open: OpenProject, job: Job): Promise<Outcome> {
  const { project } = open;
  const all = readRecordings(project);
  const checkedOf = ({ boundaries, proposals, bulk }: Recording): number => boundaries - proposals - bulk;
  writeSettings(project, { learnedAt: all.reduce((sum, recording) => sum + checkedOf(recording), 0) });
  const examples = await gatherExamples(
    open,
    job,
    all.filter((recording) => checkedOf(recording) > 0 && !recording.problem),
  );
  const active = listModels(project).find(({ id }) => id === readSettings(project).model);
  const base = active?.after === null ? active.id : (active?.base ?? null);
  const learned = await job.pool.run(
    adaptModelTask,
    { examples, base: base === null ? undefined : readModelBytes(project, base) },
    job.runOptions,
  );
  const { before, after, counts } = learned;
  const aligning =
    before.aligned === undefined || after.aligned === undefined
      ? ''
      : `, and aligned boundaries within 20 ms from ${percent(before.aligned)}% to ${percent(after.aligned)}%`;
  const scores = `On ${count(counts.testedBoundaries, 'checked boundary', 'checked boundaries')} that it did not train on, F1 went from ${percent(before.f1)} to ${percent(after.f1)}${aligning}.`;
  if (!learned.better) {
    job.warn([scores]);
    return {
      summary: 'Learning brought no gain yet, so the model stays as it is. Try again when you have checked more.',
    };
  }
  const step = new JobStep(project, job, 'Learn from my corrections', { corpusWide: true });
  project.write(() => {
    const name = `Learned from ${count(counts.boundaries, 'boundary', 'boundaries')}`;
    step.commitSettings({
      model: addModel(project, { name, base, before: before.f1, after: after.f1 }, learned.model),
    });
  });
  const refreshed = await refreshProposals(open, job, step);
  return { ...refreshed, summary: `The model has learned. ${scores} ${refreshed.summary}` };
}

export async function importModel(open: OpenProject, job: Job, path: string): Promise<Outcome> {
  const bytes = await job.pool.run(readModelTask, path, job.runOptions);
  const step = new JobStep(open.project, job, `Use model ${basename(path)}`, { corpusWide: true });
  open.project.write(() => {
    step.commitSettings({
      model: addModel(open.project, { name: basename(path), base: null, before: null, after: null }, bytes),
    });
  });
  return step.outcome(`This project now uses ${basename(path)}.`);
}
