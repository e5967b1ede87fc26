import { readRecordings } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { MaskChoice, PlannedCopy } from './copies.ts';
import { checkFolder, namesOfCopies, summaryOfCopies } from './copies.ts';

export const maskTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Writes a masked copy of each recording. It changes nothing in the project. */
export async function exportMasked(
  open: OpenProject,
  job: Job,
  { recordings: ids, ...given }: Omit<MaskChoice, 'secrets'> & { recordings?: number[] },
): Promise<Outcome> {
  const choice = { ...given, secrets: readSettings(open.project).secrets };
  checkFolder(open.project, choice.folder);
  const recordings = readRecordings(open.project, ids);
  const names = namesOfCopies(recordings, choice.secrets);
  const copies: PlannedCopy[] = [];
  await job.each(recordings, async (recording, run) => {
    const { audioPath } = open.audioOf(recording);
    const copy = await open.store.readInWorker(maskTasks.readCopy, {
      ...choice,
      id: recording.id,
      name: names.get(recording.id) ?? '',
    });
    await job.pool.run(maskTasks.writeCopy, { audioPath, copy, sound: choice.sound }, run);
    job.warn(copy.warnings);
    copies.push(copy);
  });
  return { summary: summaryOfCopies(copies, choice.folder) };
}
