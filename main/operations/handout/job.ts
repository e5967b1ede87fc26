import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { conflictsLabeller } from '../../../core/annotation/conflicts.ts';
import { count, listed } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { HANDOUT_SIGN } from '../../files/walk.ts';
import { listRecordings, readRecordings } from '../../project/recordings.ts';
import { readHandout } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { type Given, placesOfAudio } from './give.ts';

const handoutTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface HandoutRequest {
  /** All, when absent. */
  recordings?: number[];
  folder: string;
  labeller?: string;
  /** So many stretches of those recordings, drawn at random, for a second labeller. */
  sample?: { size: number; seed: number };
}

/** Writes some recordings as a project of their own, or nothing if one of them fails. It changes nothing in this project. */
export async function handOut(open: OpenProject, job: Job, request: HandoutRequest): Promise<Outcome> {
  const { project, store } = open;
  const { folder, labeller = '', sample } = request;
  const existing = existsSync(folder) ? readdirSync(folder) : undefined;
  if (existing?.some((name) => !name.startsWith('.')))
    throw new InputError(`${folder} is not empty. Choose a new folder for the handout.`);
  const asked = readRecordings(project, request.recordings && [...new Set(request.recordings)]);
  const drawn =
    sample && (await store.readInWorker(handoutTasks.draw, { ...sample, ids: asked.map(({ id }) => id) }, job.pool));
  const recordings = asked.filter(({ id }) => drawn?.has(id) ?? true);
  if (recordings.length === 0)
    throw new InputError(
      sample
        ? 'A sample is drawn from checked speech, and no phone has been checked yet.'
        : 'Choose a recording to hand out.',
    );
  for (const recording of recordings) open.audioOf(recording);
  const places = placesOfAudio(recordings);
  const given = [...places].map(([id, audio]): Given => ({ id, audio, drawn: drawn?.get(id) }));
  const stretches = given.reduce((sum, each) => sum + (each.drawn?.length ?? 0), 0);
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(join(folder, HANDOUT_SIGN), '');
    await job.each(recordings, ({ id, audio }, run) =>
      job.pool.run(
        handoutTasks.copyAudio,
        { from: project.located(audio), to: join(folder, places.get(id) ?? '') },
        run,
      ),
    );
    job.signal.throwIfAborted();
    if (job.state.failureCount > 0)
      throw new InputError('Nothing was handed out, since some audio could not be copied.');
    const about = { labeller, sample: sample && { seed: sample.seed, stretches } };
    await store.readInWorker(handoutTasks.writeProject, { folder, given, ...about }, job.pool);
  } catch (error) {
    const own = existing ? readdirSync(folder).filter((name) => !existing.includes(name)) : [''];
    for (const name of own) rmSync(join(folder, name), { recursive: true, force: true });
    throw error;
  }
  if (sample && stretches < sample.size)
    job.warn([`Only ${count(stretches, 'stretch', 'stretches')} had checked boundaries.`]);
  const what = sample ? `a sample of ${count(stretches, 'stretch', 'stretches')}, with seed ${sample.seed}, from ` : '';
  return { summary: `Handed out ${what}${count(recordings.length, 'recording')} in ${folder}.` };
}

export interface TakenBack {
  /** Whose tiers there are to compare with now. */
  labeller: string;
  isSample: boolean;
  /** The names of the tiers that have conflicts. */
  conflicted: string[];
}

/** Merges a handout's work into the project, as one step of undo. */
export async function takeBack(open: OpenProject, job: Job, path: string): Promise<Outcome<TakenBack>> {
  const { project, store } = open;
  const { recordings, ...returned } = await job.pool.run(handoutTasks.readReturned, path, { signal: job.signal });
  const { id: handout, labeller, sample, from } = returned.handout;
  if (handout === readHandout(project)?.id)
    throw new InputError(`This project is the handout itself. Take it back in ${from}, which it was made from.`);
  const step = new JobStep(project, job, `Take back ${labeller}’s work`, { corpusWide: true, editsCheckedWork: true });
  const own = new Map(listRecordings(project).map((recording) => [recording.id, recording]));
  const conflicts = new Map<string, string[]>();
  await job.each(recordings, async ({ id, name }) => {
    const recording = own.get(id);
    if (!recording)
      throw new InputError(
        `it is not in this project. Bring it back if you removed it, or take the handout back in ${from}.`,
      );
    const taken = await store.writeInWorker(handoutTasks.storeRecording, {
      ...returned,
      assignment: step.assign(recording),
    });
    step.note(taken);
    job.warn(taken.notes.map((note) => `${name}: ${note}`));
    if (taken.conflicted.length > 0) conflicts.set(recording.name, taken.conflicted);
  });
  job.signal.throwIfAborted();
  if (!sample && job.state.failureCount < recordings.length) {
    const { isChanged, notes } = await store.writeInWorker(handoutTasks.storeSettings, {
      ...returned,
      step: step.undoStep,
    });
    if (isChanged) job.state.step = step.undoStep.id;
    job.warn(notes);
  }
  const summary = [
    job.state.step === null && job.state.failureCount === 0 && `There is nothing new in ${labeller}’s handout.`,
    job.state.step !== null &&
      `Took back ${sample ? `the sample of ${labeller}` : `${labeller}’s work`} in ${count(step.recordings, 'recording')}.`,
    conflicts.size > 0 &&
      `You have both changed the same places in ${listed([...conflicts.keys()], 3)}. Your version stands there until you settle them in Labellers.`,
  ];
  const conflicted = [...new Set([...conflicts.values()].flat())];
  return {
    ...step.outcome(summary.filter(Boolean).join(' ')),
    result: { labeller: sample ? labeller : conflictsLabeller(labeller), isSample: sample !== undefined, conflicted },
  };
}
