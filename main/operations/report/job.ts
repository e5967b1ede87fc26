import type { WorkRecord } from '../../../core/corpus/methods-paragraph.ts';
import { readSettings } from '../../project/settings.ts';
import { recordWork } from '../../project/work.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { workRecord } from './report.ts';

const reportTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** These change nothing in the project, and a paper has their results all the same. */
const MEASURING = ['measure'];

/** Runs a job, and records what it was done with if it changed the project, even if it was then cancelled. */
export async function recorded<Result>(
  open: OpenProject,
  job: Job,
  { kind, input }: { kind: string; input: object },
  run: () => Promise<Outcome<Result>>,
): Promise<Outcome<Result>> {
  const { project } = open;
  const before = workRecord(project, kind, input);
  let outcome: Outcome<Result> | undefined;
  try {
    outcome = await run();
    return outcome;
  } finally {
    const step = outcome?.step ?? job.state.step;
    if (!project.readOnly && (step || (outcome && MEASURING.includes(kind)))) {
      // Drafting may have found the project's language.
      const found = (): Partial<WorkRecord> =>
        job.recogniser ? { recogniser: job.recogniser, language: readSettings(project).language } : {};
      // The job's own result stands, even if the project has meanwhile been closed or its disk is full.
      await open.store.write(() => recordWork(project, step, { ...before, ...found() })).catch(() => undefined);
    }
  }
}

export async function report(open: OpenProject, path: string | undefined): Promise<Outcome<{ markdown: string }>> {
  const markdown = await open.store.readInWorker(reportTasks.writeReport, path);
  return { summary: path === undefined ? '' : `Wrote ${path}.`, result: { markdown } };
}
