import { basename } from 'node:path';
import { withRows } from '../../../core/corpus/speaker-table.ts';
import { count } from '../../../core/count.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { readSpeakersTask } from './tasks.ts';

/** Reads a table's rows in place of those of the same speakers, as one step of undo. */
export async function importSpeakers({ project, store }: OpenProject, job: Job, path: string): Promise<Outcome> {
  const { rows, warnings } = await job.pool.run(readSpeakersTask, path, job.runOptions);
  job.warn(warnings);
  const step = new JobStep(project, job, `Read speakers from ${basename(path)}`, { corpusWide: true });
  await store.write(() => step.commitSettings({ speakers: withRows(readSettings(project).speakers, rows) }));
  return step.outcome(`Read ${count(rows.length, 'speaker')}.`);
}
