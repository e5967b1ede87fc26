import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { type Candidate, proposed } from '../../../core/annotation/segmentation.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { count } from '../../../core/count.ts';
import { toBytes, toScaledBytes } from '../../../core/dsp/byte-track.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { activeModel } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { analysisChange } from '../../project/state-changes.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { segmentTask } from './tasks.ts';

export type Choice = Pick<Settings, 'method' | 'options' | 'threshold'>;

/** Runs a text-free method on a recording. It sees the audio and nothing of the tiers. */
export async function analyse(
  open: OpenProject,
  recording: Recording,
  choice: Choice,
  run: RunOptions,
): Promise<Analysis> {
  const { method, options } = choice;
  const model = method === 'neural' ? activeModel(open.project) : undefined;
  const found = await open.pools.background.run(
    segmentTask,
    { ...open.audioOf(recording), method, options, model },
    run,
  );
  return {
    method,
    options,
    threshold: choice.threshold ?? found.threshold,
    candidates: found.candidates,
    curve: toScaledBytes(found.curve),
    classes: found.classes ? toBytes(found.classes) : null,
  };
}

/** Puts an analysis's proposals into the named tier as it is now, and tells how many are new. */
function storeProposals(
  project: Project,
  { assignment, tierName, analysis }: { assignment: Assignment; tierName: string; analysis: Analysis },
): Committed & { added: number } {
  let added = 0;
  const committed = commitAutomatic(project, assignment, (grid) => {
    const { tier, changes } = ensureTier(grid, tierName);
    const proposals = applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method);
    for (const change of proposals) if (change.kind === 'marks') added += change.add.length;
    return [...changes, ...proposals, ...analysisChange(project, tier.id, analysis)];
  });
  return { ...committed, added };
}

export async function propose(
  open: OpenProject,
  job: Job,
  request: Choice & { tier: string; recordings?: number[] },
): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Propose boundaries', { corpusWide: request.recordings?.length !== 1 });
  let [boundaries, recordings] = [0, 0];
  await job.each(step.select(request.recordings), async (recording, run) => {
    const analysis = await analyse(open, recording, request, run);
    const stored = storeProposals(open.project, {
      assignment: step.assign(recording),
      tierName: request.tier,
      analysis,
    });
    step.note(stored);
    boundaries += stored.added;
    if (stored.added > 0) recordings++;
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
export async function tryMethod(open: OpenProject, job: Job, id: number, choice: Choice): Promise<Outcome<Trial>> {
  const analysis = await analyse(open, readRecording(open.project, id), choice, job.runOptions);
  return { summary: '', result: { choice, proposals: proposed(analysis) } };
}
