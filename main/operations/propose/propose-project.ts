import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { type Candidate, proposed } from '../../../core/annotation/segmentation.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { count } from '../../../core/count.ts';
import { toBytes, toScaledBytes } from '../../../core/dsp/byte-track.ts';
import { type Analysis, writeAnalysis } from '../../project/analyses.ts';
import { editGrid, newUndoStep, type UndoStep } from '../../project/history.ts';
import { activeModel } from '../../project/models.ts';
import { type Recording, readRecording, readRecordings } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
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

/** Puts an analysis's proposals into the named tier as it is now, and gives how many are new. */
export function adopt(
  open: OpenProject,
  recording: number,
  tierName: string,
  analysis: Analysis,
  step: UndoStep,
): number {
  let added = 0;
  editGrid(open.project, recording, step, (grid) => {
    const { tier, changes } = ensureTier(grid, tierName);
    const proposals = applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method);
    for (const change of proposals) if (change.kind === 'marks') added += change.add.length;
    writeAnalysis(open.project, tier.id, analysis);
    return [...changes, ...proposals];
  });
  return added;
}

/** The recordings that automatic work is asked to do: those named, or else all that are not done. */
export function recordingsToWorkOn(open: OpenProject, ids?: readonly number[]): Recording[] {
  return readRecordings(open.project, ids).filter(({ status }) => ids !== undefined || status !== 'done');
}

export async function propose(
  open: OpenProject,
  job: Job,
  request: Choice & { tier: string; recordings?: number[] },
): Promise<Outcome> {
  const step = newUndoStep('Propose boundaries');
  let [boundaries, recordings] = [0, 0];
  await job.each(recordingsToWorkOn(open, request.recordings), async (recording, run) => {
    const added = adopt(open, recording.id, request.tier, await analyse(open, recording, request, run), step);
    boundaries += added;
    if (added > 0) recordings++;
  });
  if (boundaries === 0) {
    const why = `Checked boundaries and labelled intervals in tier “${request.tier}” are left alone; to start afresh, propose into a new tier.`;
    return { summary: job.state.failureCount > 0 ? 'No boundaries were proposed.' : `Nothing new to propose. ${why}` };
  }
  return {
    summary: `Proposed ${count(boundaries, 'boundary', 'boundaries')} in ${count(recordings, 'recording')}.`,
    step: step.id,
  };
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
