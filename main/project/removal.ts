// A removed recording keeps all its rows, so that undo is as quick for an hour as for a second. Only the lists pass it over.

import { Conflict } from '../../core/errors.ts';
import { stampOf } from '../files/identity.ts';
import type { Project } from './project.ts';
import { freeName, type Recording, readEvenIfRemoved, readRecording, updateRecording } from './recordings.ts';

/** Those that a person removed, the latest first. */
export function listRemoved(project: Project): Recording[] {
  const ids = project.sql("SELECT id FROM recordings WHERE removed = 'asked' ORDER BY revision DESC").pluck().all();
  return (ids as number[]).map((id) => readEvenIfRemoved(project, id));
}

/** The removed recording that a file belongs to, even if it has been moved since. A copy of it is a new recording. */
export function removedWithAudio(project: Project, audio: string, fingerprint: string): number | undefined {
  const alike = project
    .sql('SELECT id, audio FROM recordings WHERE removed IS NOT NULL AND removedFingerprint = ? ORDER BY revision DESC')
    .all(fingerprint) as Pick<Recording, 'id' | 'audio'>[];
  return (alike.find((one) => one.audio === audio) ?? alike.find((one) => !stampOf(project.located(one.audio))))?.id;
}

/** Whether it has anything that reading its files again would not give. */
export function holdsWork(project: Project, { id, status, notes, transcript, fileTranscript }: Recording): boolean {
  const hasSteps = project.sql('SELECT 1 FROM history WHERE recording = ? AND undone = 0').get(id) !== undefined;
  return hasSteps || status !== 'todo' || notes !== '' || transcript !== fileTranscript;
}

/**
 * Sees to it that no other recording has the audio or the name of these, once a step has given them all theirs.
 * Another with the same file gives way if it holds no work; otherwise this throws `Conflict`.
 */
export function keepDistinct(project: Project, ids: readonly number[]): void {
  const withSameAudio = project
    .sql('SELECT id FROM recordings WHERE audio = ? AND id != ? AND removed IS NULL')
    .pluck();
  for (const id of ids) {
    const { name, audio, removed } = readEvenIfRemoved(project, id);
    if (removed) continue;
    for (const other of withSameAudio.all(audio, id) as number[]) {
      const rival = readRecording(project, other);
      if (holdsWork(project, rival))
        throw new Conflict(
          `${name} cannot have ${audio} back, since ${rival.name} uses it and holds work. Remove ${rival.name} first, or undo the work in it.`,
        );
      updateRecording(project, other, { removed: 'duplicate' });
    }
    updateRecording(project, id, { name: freeName(project, name, id) });
  }
}
