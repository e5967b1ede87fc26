import { digestOf, fingerprintOf } from '../files/identity.ts';
import type { Project } from './project.ts';
import type { AudioFacts } from './recordings.ts';

/** An audio file as it was at one time, under whatever name. */
export type AudioVersion = Pick<AudioFacts, 'fingerprint' | 'modified'>;

/** The hash of all of a file, if it has been read through. It is kept apart from the recording, so undo leaves it alone. */
export function readDigest(project: Project, { fingerprint, modified }: AudioVersion): string | undefined {
  const select = project.sql('SELECT digest FROM digests WHERE fingerprint = ? AND modified = ?');
  return select.pluck().get(fingerprint, modified) as string | undefined;
}

export function writeDigest(project: Project, { fingerprint, modified }: AudioVersion, digest: string): void {
  const insert = project.sql('INSERT OR IGNORE INTO digests VALUES (?, ?, ?)');
  project.write(() => insert.run(fingerprint, modified, digest), { incidental: true });
}

/** Whether a file is the one that was annotated, for a command that can wait while it is read through. */
export function holdsSoundOf(project: Project, recording: AudioVersion, audioPath: string): boolean {
  const digest = readDigest(project, recording);
  return fingerprintOf(audioPath) === recording.fingerprint && (digest === undefined || digestOf(audioPath) === digest);
}
