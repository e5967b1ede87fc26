import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import type { SpeakerCount } from '../../../core/annotation/utterances.ts';
import { type AppliedVoices, applyVoices } from '../../../core/voices/apply.ts';
import { haveOwnMicrophones } from '../../../core/voices/choices.ts';
import { planVoices, type VoicePlan } from '../../../core/voices/plan.ts';
import { TRACK_WIDTH, type VoiceTrack, voiceTrack } from '../../../core/voices/track.ts';
import { type Separation, separateVoices } from '../../../core/voices/turns.ts';
import type { Turn } from '../../../core/voices/voiced.ts';
import { fromCache, keepInCache } from '../../files/audio-cache.ts';
import { hashOf, stampOf } from '../../files/identity.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';
import type { StoredModel } from '../../models/store.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { readSettings } from '../../project/settings.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';

const floatsOf = (bytes: Uint8Array): Float32Array => new Float32Array(new Uint8Array(bytes).buffer);
const MAP: Uint8Array = readFileSync(new URL('../../../core/voices/bundled.map', import.meta.url));

export function cacheKey({ audioPath, channel }: AudioRef): string {
  return hashOf(JSON.stringify(['voices', hashOf(MAP), resolve(audioPath), stampOf(audioPath), channel]));
}

/** The voices of a recording, if the encoder has been through it before. */
export async function cachedTrack(audio: AudioRef): Promise<VoiceTrack | undefined> {
  const bytes = await fromCache(cacheKey(audio));
  const isWhole = bytes && bytes.length > 0 && bytes.length % (TRACK_WIDTH * Float32Array.BYTES_PER_ELEMENT) === 0;
  return isWhole ? floatsOf(bytes) : undefined;
}

/** For the process that holds the large models. */
export async function encodeTrack(
  { audio, model }: { audio: AudioRef; model: StoredModel },
  progress: Progress,
): Promise<VoiceTrack> {
  const key = cacheKey(audio);
  const whisper = await (await import('../../models/whisper.ts')).loadWhisper(model);
  const track = await withSpeech(audio, ({ source }) => voiceTrack(source, whisper, floatsOf(MAP), progress));
  await keepInCache(key, new Uint8Array(track.buffer));
  return track;
}

export function separate({ track, plan }: { track: VoiceTrack; plan: VoicePlan }): Separation {
  return separateVoices(track, plan.utterances, plan.count);
}

/** How many speakers a recording has tiers for, and whether they have a microphone each. */
export const speakersSoFar = onProject((project, recording: number) => {
  const tiers = utteranceTiers(readGrid(project, recording), readSettings(project));
  return { count: tiers.length, haveOwnMicrophones: haveOwnMicrophones(tiers) };
});

export const planRecording = onProject((project, { recording, count }: { recording: number; count?: SpeakerCount }) =>
  planVoices(readGrid(project, recording), readSettings(project), count),
);

export const storeTurns = onProject(
  (project, { assignment, plan, turns }: { assignment: Assignment; plan: VoicePlan; turns: Turn[][] }) => {
    let applied: AppliedVoices = { changes: [], moved: 0, cuts: 0, doubts: [] };
    const committed = commitAutomatic(project, assignment, (grid) => {
      applied = applyVoices(grid, readSettings(project), plan, turns);
      return applied.changes;
    });
    const { changes: _, ...tally } = applied;
    return { ...committed, ...tally };
  },
);
