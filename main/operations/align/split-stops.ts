import { count } from '../../../core/count.ts';
import { activeModel } from '../../project/models.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { findReleasesTask, planSplittingTask, storeSplittingTask } from './tasks.ts';

export interface SplitRequest {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** The project's tier of phones, when absent. Each speaker's tier of that name is split. */
  tier?: string;
}

/** Splits the stops of tiers that are aligned already into closure and release, as one step of undo. */
export async function splitStops(open: OpenProject, job: Job, request: SplitRequest): Promise<Outcome> {
  const { project, store } = open;
  const { recordings: ids, tier = readSettings(project).phoneTier } = request;
  const step = new JobStep(project, job, 'Split stops', { corpusWide: ids?.length !== 1 });
  const model = activeModel(project);
  let [split, unreleased, unaligned] = [0, 0, 0];
  await job.each(step.select(ids), async (recording, run) => {
    const plans = await store.readInWorker(planSplittingTask, { recording: recording.id, tier });
    if (plans.length === 0) {
      unaligned++;
      return;
    }
    const found = await job.pool.run(findReleasesTask, { ...open.audioOf(recording), model, plans }, run);
    const stored = await store.writeInWorker(storeSplittingTask, { assignment: step.assign(recording), found });
    step.note(stored);
    split += stored.split;
    unreleased += stored.unreleased;
  });
  const summary = [
    split > 0 ? `Split ${count(split, 'stop')} into closure and release.` : 'There was no stop to split.',
    unreleased > 0 && `Marked ${unreleased} as unreleased.`,
    unaligned > 0 && `Tier “${tier}” has no phones in ${count(unaligned, 'recording')}: align first.`,
  ];
  return step.outcome(summary.filter(Boolean).join(' '));
}
