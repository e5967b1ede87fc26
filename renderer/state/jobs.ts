import { count } from '../../core/count.ts';
import { json, projectRoutes } from '../api/client.ts';
import type { JobInput, JobName, JobResult, JobState } from '../api/types.ts';
import { clearOutdated, notify } from './notices.ts';
import { allSaved, flushDrafts, useOutbox } from './outbox.ts';
import { inProject, useProject } from './project.ts';
import { sync } from './sync.ts';
import { noteOwnStep, undoOrRedoAction } from './undo.ts';

function tell({ state, title, summary, failures, failureCount, warnings, step }: JobState, isUnasked: boolean): void {
  const failed = failureCount > 0 ? `${count(failureCount, 'file')} failed.` : '';
  const warned = warnings.length > 0 ? `${count(warnings.length, 'warning')}.` : '';
  const text = [state === 'cancelled' ? `${title} was cancelled. What was finished stays.` : summary, failed, warned]
    .filter(Boolean)
    .join(' ');
  const tone = state === 'failed' || failed ? 'error' : warned ? 'warning' : 'plain';
  if (text)
    notify(text, {
      tone,
      job: title,
      isUnasked,
      details: [...failures, ...warnings],
      action: step ? undoOrRedoAction(step, 'undo') : undefined,
    });
}

export interface Finished<Result> {
  state: JobState;
  /** Undefined unless the job ran to its end. */
  result?: Result;
}

/** Waits for a job, and tells the user how it went. */
export async function awaitJob<Result>(id: number, { isUnasked = false } = {}): Promise<Finished<Result>> {
  const target = inProject();
  const { state, result } = await json(projectRoutes.jobs.wait.$post({ ...target, json: { id } }));
  if (useProject.getState().key !== target.param.key) return { state };
  if (state.step) noteOwnStep(state.step);
  await sync();
  tell(state, isUnasked);
  return { state, result: (result ?? undefined) as Result | undefined };
}

async function startJob<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<Finished<JobResult<Name>>> {
  await allSaved();
  const job = await json(projectRoutes.jobs.start.$post({ ...inProject(), json: { name, input } }));
  clearOutdated(job.title);
  useProject.setState(({ jobs }) => ({ jobs: [...jobs.filter(({ id }) => id !== job.id), job] }));
  return awaitJob(job.id);
}

/** The jobs under way that were asked for since the last edit, by all that decides what they do. */
const running = new Map<string, Promise<Finished<unknown>>>();

useOutbox.subscribe(({ pending }, before) => {
  if (pending.length > before.pending.length && !pending.at(-1)?.isSetting) running.clear();
});

/** Runs a job, and tells the user how it went. Asking again for the same while it runs starts no second one. */
export function runJob<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<Finished<JobResult<Name>>> {
  flushDrafts();
  const { key, settings } = useProject.getState();
  const asked = JSON.stringify([key, name, input, { ...settings, resume: null }]);
  const job: Promise<Finished<unknown>> =
    running.get(asked) ?? startJob(name, input).finally(() => running.get(asked) === job && running.delete(asked));
  running.set(asked, job);
  return job as Promise<Finished<JobResult<Name>>>;
}

export async function cancelJob(id: number): Promise<void> {
  await projectRoutes.jobs.cancel.$post({ ...inProject(), json: { id } });
}
