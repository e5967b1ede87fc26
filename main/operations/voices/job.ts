import { countDoubts } from '../../../core/annotation/doubts.ts';
import type { SpeakerCount } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import type { AppliedVoices } from '../../../core/voices/apply.ts';
import type { Recording } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { findTurns, voicesTasks } from './separating.ts';

/** Shares out a recording's utterances among `speakerCount` speakers, or else among those that it has. */
export async function separateRecording(
  { open, job, step }: { open: OpenProject; job: Job; step: JobStep },
  recording: Recording,
  speakerCount: SpeakerCount | undefined,
  run: RunOptions,
): Promise<Omit<AppliedVoices, 'changes'>> {
  const { store, pools } = open;
  const plan = await store.readInWorker(voicesTasks.planRecording, { recording: recording.id, count: speakerCount });
  if (speakerCount === undefined && (plan.tiers.length < 2 || plan.utterances.length === 0))
    return { moved: 0, cuts: 0, doubts: [] };
  const { turns, warnings } = await findTurns(
    { pool: job.pool, large: pools.large },
    open.audioOf(recording),
    plan,
    run,
  );
  job.signal.throwIfAborted();
  const stored = await store.writeInWorker(voicesTasks.storeTurns, { assignment: step.assign(recording), plan, turns });
  if (stored.outcome === 'overtaken') throw new InputError('its speakers were not told apart, since you undid that.');
  step.note(stored, recording);
  job.warn(warnings.filter((warning) => !job.state.warnings.includes(warning)));
  return stored;
}

/** Learns the voices anew from what a person has chosen, and redoes the speakers that are still automatic. */
export async function redoSpeakers(open: OpenProject, job: Job, input: { recording: number }): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Redo the speakers');
  let summary = '';
  await job.each(step.select([input.recording]), async (recording, run) => {
    const { moved, doubts } = await separateRecording({ open, job, step }, recording, undefined, run);
    const done =
      moved > 0 ? `Gave ${count(moved, 'utterance')} to another speaker.` : 'No utterance has changed its speaker.';
    summary = `${done} ${countDoubts(doubts)}`.trim();
  });
  return step.outcome(summary);
}
