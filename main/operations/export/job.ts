import { count } from '../../../core/count.ts';
import type { WritableFormat } from '../../../core/formats/format-list.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { pack } from '../../workers/packed.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Obstacle } from './export-file.ts';
import { annotatedRecordings, noteExport, targets } from './export-file.ts';

export const exportTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface ExportRequest {
  /** All when absent. */
  recordings?: number[];
  /** Empty for beside each recording. */
  folder: string;
  format: WritableFormat;
}

export interface ExportPlan {
  files: number;
  obstacles: Obstacle[];
  /** What the format cannot hold. */
  losses: string[];
}

const MOST_LOSSES = 20;

/** What the user should be asked or told before anything is written. */
export async function planExport(open: OpenProject, job: Job, request: ExportRequest): Promise<Outcome<ExportPlan>> {
  const { folder, format } = request;
  const recordings = annotatedRecordings(open.project, request.recordings);
  const targetOf = targets(open, folder, format);
  const obstacles: Obstacle[] = [];
  const losses = new Set<string>();
  await job.each(recordings, async (recording) => {
    if (folder === '' && recording.problem === 'missing') return;
    const plan = await open.store.readInWorker(exportTasks.checkFile, { recording, path: targetOf(recording), format });
    if (plan.obstacle) obstacles.push(plan.obstacle);
    for (const loss of plan.losses) losses.add(loss);
  });
  return { summary: '', result: { files: recordings.length, obstacles, losses: [...losses].slice(0, MOST_LOSSES) } };
}

/** Writes the files. An obstacle is replaced only if its hash is in `approved`, so only as the user saw it. */
export async function exportRecordings(
  open: OpenProject,
  job: Job,
  request: ExportRequest,
  approved: readonly string[],
): Promise<Outcome> {
  const { project, store } = open;
  const { folder, format } = request;
  const targetOf = targets(open, folder, format);
  const approvals = pack(approved.join(' '));
  let [written, kept] = [0, 0];
  await job.each(annotatedRecordings(project, request.recordings), async (recording) => {
    const path = targetOf(recording);
    const { hash, warnings } = await store.readInWorker(exportTasks.writeFile, { recording, path, format, approvals });
    if (hash === undefined) {
      kept++;
      return;
    }
    job.warn(warnings);
    if (!project.readOnly) await store.write(() => noteExport(project, recording, path, hash));
    written++;
  });
  const place = folder === '' ? 'beside the recordings' : `to ${folder}`;
  return {
    summary: `Exported ${count(written, 'file')} ${place}.${kept > 0 ? ` Left ${count(kept, 'existing file')} alone.` : ''}`,
  };
}
