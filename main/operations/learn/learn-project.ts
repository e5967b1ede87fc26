import { basename } from 'node:path';
import { applyRetiming, freeRuns, type Retimed } from '../../../core/annotation/aligned.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { count } from '../../../core/count.ts';
import { evenSample } from '../../../core/learning/cutting.ts';
import { readAnalysis, writeAnalysis } from '../../project/analyses.ts';
import { readGrid } from '../../project/grids.ts';
import { editGrid, newUndoStep, type UndoStep } from '../../project/history.ts';
import { activeModel, addModel, listModels, readModelBytes } from '../../project/models.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { readSettings, writeSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { lastFit } from '../align/align-project.ts';
import { realignTask } from '../align/tasks.ts';
import { analyse, recordingsToWorkOn } from '../propose/propose-project.ts';
import { type Example, MOST_PIECES } from './pieces.ts';
import { adaptModelTask, readModelTask } from './tasks.ts';

/** Makes the model's own open proposals in one recording anew: unlabelled ones by segmenting, labelled ones by realigning. */
async function refreshOne(open: OpenProject, recording: Recording, step: UndoStep, run: RunOptions): Promise<boolean> {
  const { project } = open;
  const { phoneTier } = readSettings(project);
  const before = readGrid(project, recording.id);
  const tier = tierNamed(before, phoneTier);
  if (!tier) return false;
  const madeBy = (method: string): boolean =>
    tier.marks.some((mark) => mark.state === 'proposed' && mark.method === method);
  const last = madeBy('neural') ? readAnalysis(project, tier.id) : undefined;
  const analysis = last?.method === 'neural' ? await analyse(open, recording, last, run) : undefined;
  const stretches = madeBy('aligner') ? freeRuns(before, tier, 0, tier.marks.length) : [];
  const input = { ...open.audioOf(recording), model: activeModel(project), fit: lastFit(open), stretches };
  const found = stretches.length > 0 ? await open.pools.background.run(realignTask, input, run) : [];
  const retimed: Retimed[] = stretches.map((stretch, i) => ({ ...stretch, boundaries: found[i] }));
  const applied = editGrid(project, recording.id, step, (grid) => {
    const now = tierNamed(grid, phoneTier);
    if (!now) return [];
    const moves = applyRetiming(grid, now, retimed);
    if (!analysis) return moves;
    writeAnalysis(project, now.id, analysis);
    const moved = tierNamed(applyChanges(grid, moves), phoneTier) ?? now;
    return [...moves, ...applyCandidates(grid, moved, analysis.candidates, analysis.threshold, analysis.method)];
  });
  return applied !== undefined;
}

/** Refreshes the untouched proposals with the model in use, as one step of undo. */
export async function refreshProposals(open: OpenProject, job: Job): Promise<Outcome> {
  const step = newUndoStep('Refresh proposals');
  let refreshed = 0;
  await job.each(
    recordingsToWorkOn(open).filter(({ proposals, problem }) => proposals > 0 && !problem),
    async (recording, run) => {
      if (await refreshOne(open, recording, step, run)) refreshed++;
    },
  );
  return {
    summary: `Refreshed the proposals of ${count(refreshed, 'recording')}.`,
    step: refreshed > 0 ? step.id : undefined,
  };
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
  project.write(() => {
    const name = `Learned from ${count(counts.boundaries, 'boundary', 'boundaries')}`;
    writeSettings(project, {
      model: addModel(project, { name, base, before: before.f1, after: after.f1 }, learned.model),
    });
  });
  const { summary, step } = await refreshProposals(open, job);
  return { summary: `The model has learned. ${scores} ${summary}`, step };
}

export async function importModel(open: OpenProject, job: Job, path: string): Promise<Outcome> {
  const bytes = await job.pool.run(readModelTask, path, job.runOptions);
  open.project.write(() => {
    writeSettings(open.project, {
      model: addModel(open.project, { name: basename(path), base: null, before: null, after: null }, bytes),
    });
  });
  return { summary: `This project now uses ${basename(path)}.` };
}
