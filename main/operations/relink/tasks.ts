import type { Grid } from '../../../core/annotation/tier.ts';
import { Conflict } from '../../../core/errors.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { RecordingChange } from '../../project/changes.ts';
import { knownFileWith } from '../../project/files.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, type RecordingPatch, readRecording, recordingWithAudio } from '../../project/recordings.ts';
import { holdsWork, keepDistinct } from '../../project/removal.ts';
import { fieldsChange, fileChange } from '../../project/state-changes.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Scanned } from '../import/take-in.ts';

/** What relinking does to one recording. */
export interface Relinking {
  assignment: Assignment;
  /** Its audio when this was planned. */
  from: string;
  patch: RecordingPatch;
  /** What lies beside its new audio. */
  beside?: Scanned;
}

/** The tiers follow the audio's length, unless that would cut off a boundary or a point. */
function endFor({ end, tiers }: Grid, oldDuration: number, duration: number): number {
  if (duration === oldDuration) return end;
  const fits = tiers.every(({ marks }) => (marks.at(-1)?.time ?? 0) < duration);
  return duration < oldDuration && fits ? duration : Math.max(end, duration);
}

function patchedFields(grid: Grid, recording: Recording, { patch, beside }: Relinking): RecordingChange[] {
  const { frames, sampleRate, channels } = { ...recording, ...patch };
  return fieldsChange(recording, {
    ...patch,
    warnings:
      recording.firstTrackOnly && patch.firstTrackOnly === 0
        ? recording.warnings.filter((old) => !old.endsWith('only the first was read.'))
        : undefined,
    end: endFor(grid, recording.duration, frames / sampleRate),
    channel: (recording.channel ?? 0) < channels ? recording.channel : null,
    // Its text then counts as the user's own if the file beside the new audio has another, and so is not replaced.
    fileTranscript: recording.transcript === '' ? undefined : beside?.transcript,
  });
}

/** Annotations that were renamed along with the audio are not to be taken for changed. */
function followedFiles(project: Project, { beside }: Relinking): RecordingChange[] {
  return (beside?.annotations ?? []).flatMap(({ path, hash }) => {
    const known = knownFileWith(project, path, hash);
    return known ? fileChange(project, path, known) : [];
  });
}

function checkCurrent(project: Project, { assignment, from, patch }: Relinking, ids: ReadonlySet<number>): void {
  const recording = readRecording(project, assignment.recording);
  const holder = recordingWithAudio(project, patch.audio ?? from) ?? recording.id;
  if (recording.audio !== from || !ids.has(holder) || (patch.removed && holdsWork(project, recording)))
    throw new Conflict(`${recording.name} was changed while its audio was being read. Relink it again.`);
}

/** All or none, since one recording may take the file that another gives up. */
export const storeLinks = onProject((project, relinkings: Relinking[]) =>
  project.write((): Committed[] => {
    const ids = new Set(relinkings.map(({ assignment }) => assignment.recording));
    for (const relinking of relinkings) checkCurrent(project, relinking, ids);
    const files = relinkings.map((relinking) => followedFiles(project, relinking));
    const committed = relinkings.map((relinking, i) =>
      // Being marked as done vouches for the tiers, and those stay as they are.
      commitAutomatic(project, { ...relinking.assignment, wasDone: true }, (grid, recording) => [
        ...patchedFields(grid, recording, relinking),
        ...files[i],
      ]),
    );
    keepDistinct(project, [...ids]);
    return committed;
  }),
);
