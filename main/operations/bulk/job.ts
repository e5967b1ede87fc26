import type { BulkChoice } from '../../../core/corpus/proposals.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { listRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

export const bulkTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Accepts, unseen, every proposal whose confidence is at least `least`. */
export async function acceptAbove(
  open: OpenProject,
  job: Job,
  { scope, least, speaker }: BulkChoice,
): Promise<Outcome> {
  const tiers = speaker ? await open.ask('tierIdsOf', speaker) : undefined;
  const step = new JobStep(open.project, job, 'Accept in bulk', { corpusWide: scope === null });
  let accepted = 0;
  await job.each(
    step.select(scope === null ? undefined : [scope]).filter(({ proposals }) => proposals > 0),
    async (recording) => {
      const stored = await open.store.writeInWorker(bulkTasks.storeAcceptance, {
        assignment: step.assign(recording),
        least,
        tiers,
        checker: open.checker,
      });
      step.note(stored);
      accepted += stored.count;
    },
  );
  return step.outcome(`Accepted ${count(accepted, 'boundary', 'boundaries')} in bulk.`);
}

/** Replaces in every hit that the search shows, also in recordings that were done by then. */
export async function replaceLabels(open: OpenProject, job: Job, query: Query, replacement: string): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Replace labels', { corpusWide: true, editsCheckedWork: true });
  const listed = listRecordings(open.project);
  const byRecording = await open.ask('replacementsByRecording', query, replacement);
  const hits = listed.flatMap((recording) => {
    const found = byRecording.get(recording.id);
    return found ? [{ ...recording, found }] : [];
  });
  let replaced = 0;
  await job.each(hits, async (hit) => {
    const stored = await open.store.writeInWorker(bulkTasks.storeReplacements, {
      assignment: step.assign(hit),
      found: hit.found,
    });
    step.note(stored);
    replaced += stored.count;
  });
  return step.outcome(`Replaced ${count(replaced, 'label')} in ${count(step.recordings, 'recording')}.`);
}
