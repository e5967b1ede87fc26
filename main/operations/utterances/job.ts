import { countDoubts } from '../../../core/annotation/doubts.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import type { SpeakerCount, UtteranceLimits } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { activeModel } from '../../project/models.ts';
import type { Recording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { separateRecording } from '../voices/job.ts';
import { checkVoiceModel, voicesTasks } from '../voices/separating.ts';

export const utterancesTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** What is not given is as the project's settings say. */
export type FindRequest = Partial<UtteranceLimits> & { speakerCount?: SpeakerCount | null };

/** The share of the progress that finding utterances takes, where voices are then told apart. */
const FINDING_SHARE = 0.3;

export function speakerCountOf({ project }: OpenProject, { speakerCount }: FindRequest): SpeakerCount | undefined {
  return (speakerCount === undefined ? readSettings(project).speakerCount : speakerCount) ?? undefined;
}

/** Finds and stores a recording's utterances, and gives their number; nothing if it was marked as done meanwhile. */
export async function findRecordingUtterances(
  open: OpenProject,
  job: Job,
  step: JobStep,
  recording: Recording,
  given: FindRequest,
  { signal, onProgress }: RunOptions,
): Promise<{ utterances: number; doubts: DoubtReason[] } | undefined> {
  const { leastPauseSeconds, longestSeconds } = readSettings(open.project);
  const speakerCount = speakerCountOf(open, given);
  const share = speakerCount === undefined ? 1 : FINDING_SHARE;
  const result = await step.carryOut(recording, {
    async plan() {
      // Tiers that have a channel each are filled from their channels, whatever the count.
      const isByChannel =
        speakerCount !== undefined &&
        (await open.store.readInWorker(voicesTasks.speakersSoFar, recording.id)).haveOwnMicrophones;
      const settings = {
        leastPauseSeconds,
        longestSeconds,
        ...given,
        speakerCount: isByChannel ? undefined : speakerCount,
      };
      return { ...open.audioOf(recording), ...settings, model: activeModel(open.project) };
    },
    compute: (input) =>
      job.pool.run(utterancesTasks.findUtterances, input, { signal, onProgress: (done) => onProgress?.(share * done) }),
    commit: (assignment, { speakers }) =>
      open.store.writeInWorker(utterancesTasks.storeUtterances, { assignment, speakers }),
  });
  if (!result || result.stored.outcome === 'done') return undefined;
  const utterances = result.found.speakers.reduce((sum, speaker) => sum + speaker.utterances.length, 0);
  if (speakerCount === undefined) return { utterances, doubts: [] };
  const run = { signal, onProgress: (done: number) => onProgress?.(share + (1 - share) * done) };
  const { cuts, doubts } = await separateRecording({ open, job, step }, recording, speakerCount, run);
  return { utterances: utterances + cuts, doubts };
}

export async function findProjectUtterances(
  open: OpenProject,
  job: Job,
  { recordings: ids, ...given }: FindRequest & { recordings?: number[] },
): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Find utterances', { corpusWide: ids?.length !== 1 });
  await checkVoiceModel(speakerCountOf(open, given));
  const doubts: DoubtReason[] = [];
  let [utterances, recordings] = [0, 0];
  await job.each(step.select(ids), async (recording, run) => {
    const found = await findRecordingUtterances(open, job, step, recording, given, run);
    if (found === undefined) return;
    utterances += found.utterances;
    doubts.push(...found.doubts);
    recordings++;
  });
  return step.outcome(
    `Found ${count(utterances, 'utterance')} in ${count(recordings, 'recording')}. ${countDoubts(doubts)}`.trim(),
  );
}
