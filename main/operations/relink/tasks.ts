import type { Grid } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { type AudioFacts, readRecording, recordingWithAudio } from '../../project/recordings.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import { onProject } from '../../workspace/on-project.ts';

/** The tiers follow the audio's length, unless that would cut off a boundary or a point. */
function endFor({ end, tiers }: Grid, oldDuration: number, duration: number): number {
  if (duration === oldDuration) return end;
  const fits = tiers.every(({ marks }) => (marks.at(-1)?.time ?? 0) < duration);
  return duration < oldDuration && fits ? duration : Math.max(end, duration);
}

export const storeLink = onProject(
  (project, { assignment, path, facts }: { assignment: Assignment; path: string; facts: AudioFacts }) =>
    commitAutomatic(project, assignment, (grid, recording) => {
      const audio = project.stored(path);
      const owner = recordingWithAudio(project, audio);
      if (owner !== undefined && owner !== recording.id)
        throw new InputError(`${audio} is already the audio of ${readRecording(project, owner).name}.`);
      const end = endFor(grid, recording.duration, facts.frames / facts.sampleRate);
      const channel = (recording.channel ?? 0) < facts.channels ? recording.channel : null;
      return fieldsChange(recording, { ...facts, audio, end, channel, problem: null });
    }),
);
