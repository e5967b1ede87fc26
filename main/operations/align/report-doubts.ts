import { count } from '../../../core/count.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import type { Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { writeDoubtsTask } from './tasks.ts';

export async function reportDoubts(open: OpenProject, path: string, dialect?: Dialect): Promise<Outcome> {
  const rows = await open.store.readInWorker(writeDoubtsTask, { path, dialect });
  return { summary: `Wrote ${count(rows, 'doubt')} to ${path}.` };
}
