import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { type Candidate, proposed } from '../../../core/annotation/segmentation.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { count } from '../../../core/count.ts';
import { toBytes, toScaledBytes } from '../../../core/dsp/byte-track.ts';
import { type Analysis, writeAnalysis } from '../../project/analyses.ts';
import { editGrid, newStep, type Step } from '../../project/history.ts';
import { activeModel } from '../../project/models.ts';
import { type Recording, readRecording, readRecordings } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import type { Desk } from '../desk.ts';
import type { Job, Outcome } from '../job.ts';
import type { RunOptions } from '../pool.ts';

export type Choice = Pick<Settings, 'method' | 'options' | 'threshold'>;

/** Runs a text-free method on a recording. It sees the audio and nothing of the tiers. */
export async function analyse(desk: Desk, recording: Recording, choice: Choice, run: RunOptions): Promise<Analysis> {
  const { method, options } = choice;
  const model = method === 'neural' ? activeModel(desk.project) : undefined;
  const found = await desk.pools.background.run('segment', { ...desk.audioOf(recording), method, options, model }, run);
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
export function adopt(desk: Desk, recording: number, tierName: string, analysis: Analysis, step: Step): number {
  let added = 0;
  editGrid(desk.project, recording, step, (grid) => {
    const { tier, changes } = ensureTier(grid, tierName);
    const proposals = applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method);
    for (const change of proposals) if (change.kind === 'marks') added += change.add.length;
    writeAnalysis(desk.project, tier.id, analysis);
    return [...changes, ...proposals];
  });
  return added;
}

/** The recordings that automatic work is asked to do: those named, or else all that are not done. */
export function recordingsToWorkOn(desk: Desk, ids?: readonly number[]): Recording[] {
  return readRecordings(desk.project, ids).filter(({ status }) => ids !== undefined || status !== 'done');
}

export async function propose(
  desk: Desk,
  job: Job,
  request: Choice & { tier: string; recordings?: number[] },
): Promise<Outcome> {
  const step = newStep('Propose boundaries');
  let [boundaries, recordings] = [0, 0];
  await job.each(recordingsToWorkOn(desk, request.recordings), async (recording, run) => {
    const added = adopt(desk, recording.id, request.tier, await analyse(desk, recording, request, run), step);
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
export async function tryMethod(desk: Desk, job: Job, id: number, choice: Choice): Promise<Outcome<Trial>> {
  const analysis = await analyse(desk, readRecording(desk.project, id), choice, job.runOptions);
  return { summary: '', result: { choice, proposals: proposed(analysis) } };
}
