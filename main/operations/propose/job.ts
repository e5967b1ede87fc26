import { type Candidate, proposed } from '../../../core/annotation/segmentation.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { namesPerSpeaker } from '../../../core/annotation/speakers.ts';
import { count } from '../../../core/count.ts';
import type { Analysis } from '../../project/analyses.ts';
import { readTierInfos } from '../../project/grids.ts';
import { activeModel } from '../../project/models.ts';
import { type Recording, readRecording } from '../../project/recordings.ts';
import { checkNotBlind, readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { type Accuracy, accuracyOf } from '../accurate/job.ts';
import { projectFit } from '../align/fit.ts';
import { alignSettingsOf, speakerInput } from '../align/job.ts';
import type { AlignSettings } from '../align/request.ts';
import type { Choice } from './segment.ts';
import type { ProposedTier, RefreshedTier } from './tasks.ts';

export const proposeTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Runs a text-free method on a recording. It hears the channel of the named tier's speaker, and sees nothing of the tiers. */
export async function analyse(
  open: OpenProject,
  recording: Recording,
  choice: Choice & Accuracy,
  run: RunOptions,
  tierName?: string,
): Promise<Packed<Analysis>> {
  checkNotBlind(open.project);
  const { method, options, threshold, accurate } = choice;
  const model = method === 'neural' ? activeModel(open.project) : undefined;
  return open.pools.background.run(
    proposeTasks.analyseRecording,
    { ...open.audioOf(recording, tierName), method, options, threshold, model, accurate },
    run,
  );
}

async function withAccuracy(open: OpenProject, job: Job, choice: Choice): Promise<Choice & Accuracy> {
  return choice.method === 'neural' ? { ...choice, ...(await accuracyOf(readSettings(open.project), job)) } : choice;
}

export async function propose(
  open: OpenProject,
  job: Job,
  request: Choice & { tier: string; recordings?: number[]; perSpeaker?: boolean },
): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Propose boundaries', { corpusWide: request.recordings?.length !== 1 });
  const choice = await withAccuracy(open, job, request);
  let [boundaries, recordings] = [0, 0];
  await job.each(step.select(request.recordings), async (recording, run) => {
    const result = await step.carryOut(recording, {
      plan() {
        const own = readTierInfos(open.project, recording.id).filter(({ labeller }) => labeller === null);
        return request.perSpeaker ? namesPerSpeaker(own, request.tier) : [request.tier];
      },
      async compute(names) {
        const tiers: ProposedTier[] = [];
        for (const tierName of names)
          tiers.push({ tierName, analysis: await analyse(open, recording, choice, run, tierName) });
        return tiers;
      },
      commit: (assignment, tiers) => open.store.writeInWorker(proposeTasks.storeProposals, { assignment, tiers }),
    });
    const added = result?.stored.added ?? 0;
    boundaries += added;
    if (added > 0) recordings++;
  });
  if (boundaries === 0) {
    const why = `Checked boundaries and labelled intervals in tier “${request.tier}” are left alone; to start afresh, propose into a new tier.`;
    return step.outcome(job.state.failureCount > 0 ? 'No boundaries were proposed.' : `Nothing new to propose. ${why}`);
  }
  return step.outcome(`Proposed ${count(boundaries, 'boundary', 'boundaries')} in ${count(recordings, 'recording')}.`);
}

export interface Trial {
  choice: Choice;
  proposals: Candidate[];
}

/** What a method would propose, with nothing stored. */
export async function tryMethod(
  open: OpenProject,
  job: Job,
  { recording, choice, tier }: { recording: number; choice: Choice; tier?: string },
): Promise<Outcome<Trial>> {
  const asked = await withAccuracy(open, job, choice);
  const analysis = await analyse(open, readRecording(open.project, recording), asked, job.runOptions, tier);
  return { summary: '', result: { choice, proposals: proposed(unpack(analysis)) } };
}

/** Makes the model's own open proposals in one recording anew: unlabelled ones by segmenting, labelled ones by realigning. */
async function refreshOne(
  open: OpenProject,
  recording: Recording,
  step: JobStep,
  common: AlignSettings,
  run: RunOptions,
): Promise<void> {
  const { store, pools } = open;
  await step.carryOut(recording, {
    plan: () => store.readInWorker(proposeTasks.readRefreshable, recording.id),
    async compute(refreshable) {
      const tiers: RefreshedTier[] = [];
      for (const { tierName, choice, aligned } of refreshable) {
        const input = speakerInput(open, recording, common, speakerOfTier(tierName));
        tiers.push({
          tierName,
          analysis: choice && (await analyse(open, recording, { ...choice, accurate: common.accurate }, run, tierName)),
          retimed: aligned && (await pools.background.run(proposeTasks.retime, { ...input, tierName, aligned }, run)),
        });
      }
      return tiers;
    },
    commit: (assignment, tiers) => store.writeInWorker(proposeTasks.storeRefreshed, { assignment, tiers }),
  });
}

/** Refreshes the untouched proposals with the model in use, as one step of undo, or as a part of `step`. */
export async function refreshProposals(
  open: OpenProject,
  job: Job,
  step: JobStep = new JobStep(open.project, job, 'Refresh proposals', { corpusWide: true }),
): Promise<Outcome> {
  const settings = await alignSettingsOf(open, job);
  const common = { ...settings, fit: await projectFit(open, job, settings) };
  await job.each(
    step.select().filter(({ proposals, problem }) => proposals > 0 && !problem),
    (recording, run) => refreshOne(open, recording, step, common, run),
  );
  return step.outcome(`Refreshed the proposals of ${count(step.recordings, 'recording')}.`);
}
