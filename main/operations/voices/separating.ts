// From a plan to its turns, for the command line and the window alike.
import { basename } from 'node:path';
import { applyChanges } from '../../../core/annotation/change.ts';
import type { TierPair } from '../../../core/annotation/speaker-tiers.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import type { SpeakerCount } from '../../../core/annotation/utterances.ts';
import { applyVoices } from '../../../core/voices/apply.ts';
import { planVoices, type VoicePlan } from '../../../core/voices/plan.ts';
import type { VoiceTrack } from '../../../core/voices/track.ts';
import { type Turn, VOICE_MODEL } from '../../../core/voices/voiced.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { StoredModel } from '../../models/store.ts';
import type { RunOptions, TaskRunner } from '../../workers/pool.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';

export const voicesTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface Runners {
  pool: TaskRunner;
  /** What holds the large models. */
  large: TaskRunner;
}

async function voiceModel(): Promise<StoredModel> {
  return (await import('../../models/store.ts')).storedModel(VOICE_MODEL);
}

/** Refuses, before any work is done, a count for which the model is needed and missing. */
export async function checkVoiceModel(count: SpeakerCount | undefined): Promise<void> {
  if (count !== undefined && count !== 1) await voiceModel();
}

async function trackOf({ pool, large }: Runners, audio: AudioRef, run: RunOptions): Promise<VoiceTrack> {
  return (
    (await pool.run(voicesTasks.cachedTrack, audio, { signal: run.signal })) ??
    large.run(voicesTasks.encodeTrack, { audio, model: await voiceModel() }, run)
  );
}

export async function findTurns(
  runners: Runners,
  { audioPath, channel }: AudioRef,
  plan: VoicePlan,
  run: RunOptions,
): Promise<{ turns: Turn[][]; warnings: string[] }> {
  const audio = { audioPath, channel: plan.channel === 'mix' ? undefined : (plan.channel ?? channel) };
  const isPlain = plan.count === 1 || plan.utterances.length === 0;
  const track = isPlain ? new Float32Array(0) : await trackOf(runners, audio, run);
  const { turns, areDistinct } = await runners.pool.run(voicesTasks.separate, { track, plan }, { signal: run.signal });
  const alike = `${basename(audioPath)}: some of its ${plan.count} voices are much alike. Check who speaks, and the number of speakers.`;
  return { turns, warnings: areDistinct ? [] : [alike] };
}

/** Tiers that are in no project, with their utterances shared out among `count` speakers, or else among those that they have. */
export async function separateGrid(
  runners: Runners,
  audio: AudioRef,
  { grid, names, count }: { grid: Grid; names: TierPair; count?: SpeakerCount },
  run: RunOptions,
): Promise<{ grid: Grid; warnings: string[] }> {
  const plan = planVoices(grid, names, count);
  const { turns, warnings } = await findTurns(runners, audio, plan, run);
  return { grid: applyChanges(grid, applyVoices(grid, names, plan, turns).changes), warnings };
}
