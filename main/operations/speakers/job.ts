import { basename } from 'node:path';
import { withReadRows } from '../../../core/corpus/people-edits.ts';
import { fitToCorpus } from '../../../core/corpus/table-check.ts';
import { count } from '../../../core/count.ts';
import { readSettings } from '../../project/settings.ts';
import { listWithSpeakers } from '../../project/speakers.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { takeDictionary } from '../dictionary/job.ts';
import { withOwnDictionaries } from './dictionaries.ts';

export const speakersTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Gives tiers the roles and channels that importing them would, where they have none. One step of undo. */
export async function findSpeakers(open: OpenProject, job: Job, request: { recordings?: number[] }): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Find speakers and channels', { corpusWide: true });
  const annotated = step.select(request.recordings).filter((recording) => recording.annotated);
  await job.each(annotated, async (recording, run) => {
    const annotation = await open.store.readInWorker(speakersTasks.readOwnTiers, recording.id);
    const owners = await job.pool.run(
      speakersTasks.findOwners,
      { audioPath: open.audioOf(recording).audioPath, annotation },
      run,
    );
    step.note(
      await open.store.writeInWorker(speakersTasks.storeOwners, { assignment: step.assign(recording), owners }),
    );
  });
  const found = `Found speakers or channels in ${count(step.recordings, 'recording')}.`;
  return step.outcome(step.recordings > 0 ? found : 'No new speaker or channel was found.');
}

/** Reads a table's rows in place of those of the same speakers, as one step of undo. */
export async function importSpeakers(open: OpenProject, job: Job, path: string): Promise<Outcome> {
  const { project, store } = open;
  const read = await job.pool.run(speakersTasks.readSpeakerFile, path, job.runOptions);
  job.warn(read.warnings);
  const fitted = fitToCorpus(
    read.rows,
    readSettings(project),
    listWithSpeakers(project, 0),
    'Align them first, or choose above the table to take speakers from folders or file names.',
  );
  job.warn(fitted.warnings.map((warning) => `${path}: ${warning}`));
  const rows = await withOwnDictionaries(fitted.rows, path, async (file) => (await takeDictionary(open, job, file))[0]);
  const step = new JobStep(project, job, `Read speakers from ${basename(path)}`, { corpusWide: true });
  await store.write(() =>
    step.commitSettings({ speakers: withReadRows(readSettings(project), listWithSpeakers(project, 0), rows) }),
  );
  return step.outcome(`Read ${count(rows.length, 'speaker')}.`);
}
