import { basename } from 'node:path';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import { count } from '../../../core/count.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { percent } from '../../../core/percent.ts';
import type { AudioRef } from '../../files/sound.ts';
import { addModel, listModels, type NewModel, readModelBytes } from '../../project/models.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { readSettings, writeSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Packed } from '../../workers/packed.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { accuracyOf } from '../accurate/job.ts';
import { refreshProposals } from '../propose/job.ts';
import type { Example } from './examples.ts';
import { MOST_PIECES } from './examples.ts';

export const learnTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

async function gatherExamples(open: OpenProject, job: Job, checked: Recording[]): Promise<Packed<Example[]>> {
  const sample = evenSample(checked, 2 * MOST_PIECES);
  const audio = new Map<number, AudioRef>();
  await job.each(sample, (recording) => void audio.set(recording.id, open.audioOf(recording)));
  return open.store.readInWorker(learnTasks.readChecked, audio);
}

function adopt({ project, store }: OpenProject, step: JobStep, info: NewModel, bytes: Uint8Array): Promise<void> {
  return store.write(() => step.commitSettings({ model: addModel(project, info, bytes) }));
}

/**
 * Adapts the model to what the user has checked, and adopts the result if it tests better.
 * It always starts from a model that has not seen this project: an earlier adaptation would be tested on what it learned from.
 */
export async function learn(open: OpenProject, job: Job): Promise<Outcome> {
  const { project } = open;
  const all = readRecordings(project);
  const checkedOf = ({ boundaries, proposals, bulk }: Recording): number => boundaries - proposals - bulk;
  const { boundaries: learnedAt } = await open.store.readInWorker(learnTasks.countMaterial, undefined);
  const examples = await gatherExamples(
    open,
    job,
    all.filter((recording) => checkedOf(recording) > 0 && !recording.problem),
  );
  const active = listModels(project).find(({ id }) => id === readSettings(project).model);
  const base = active?.after === null ? active.id : (active?.base ?? null);
  const accuracy = await accuracyOf(readSettings(project), job);
  const learned = await job.pool.run(
    learnTasks.adaptModel,
    { examples, base: base === null ? undefined : readModelBytes(project, base), ...accuracy },
    job.runOptions,
  );
  await open.store.write(() => writeSettings(project, { learnedAt }));
  const { before, after, counts } = learned;
  const aligning =
    before.aligned === undefined || after.aligned === undefined
      ? ''
      : `, and aligned boundaries within 20 ms from ${percent(before.aligned)}% to ${percent(after.aligned)}%`;
  const leftOut = leftOutAsUnsaid(await open.ask('unsaidIntervals', { tier: readSettings(project).phoneTier }));
  const scores = `${leftOut && `${leftOut} `}By cross-validation on ${count(counts.testedBoundaries, 'checked boundary', 'checked boundaries')}, the boundary score went from ${percent(before.f1)} to ${percent(after.f1)}${aligning}.`;
  if (!learned.better) {
    job.warn([scores]);
    return {
      summary: 'Learning brought no gain yet, so the model stays as it is. Try again when you have checked more.',
    };
  }
  const step = new JobStep(project, job, 'Learn from my corrections', { corpusWide: true });
  const name = `Learned from ${count(counts.boundaries, 'boundary', 'boundaries')}`;
  await adopt(open, step, { name, base, before: before.f1, after: after.f1 }, learned.model);
  const refreshed = await refreshProposals(open, job, step);
  return { ...refreshed, summary: `The model has learned. ${scores} ${refreshed.summary}` };
}

export async function importModel(open: OpenProject, job: Job, path: string): Promise<Outcome> {
  const bytes = await job.pool.run(learnTasks.readModel, path, job.runOptions);
  const step = new JobStep(open.project, job, `Use model ${basename(path)}`, { corpusWide: true });
  await adopt(open, step, { name: basename(path), base: null, before: null, after: null }, bytes);
  return step.outcome(`This project now uses ${basename(path)}.`);
}
