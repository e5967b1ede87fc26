import { constants, copyFileSync, mkdirSync, statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Drawable, drawablePhrases, drawSample } from '../../../core/scoring/sample.ts';
import { filesOfAudio } from '../../files/audio-path.ts';
import type { Assignment } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import type { UndoStep } from '../../project/history.ts';
import { existingProject } from '../../project/location.ts';
import { Project, type ProjectFile } from '../../project/project.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { type Handout, readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import { writeHandoutProject } from './give.ts';
import { handoutOf, takeRecording, takeSettings } from './take.ts';

/** By recording, the stretches of a sample. */
export const draw = onProject(
  (project, { ids, size, seed }: { ids: number[]; size: number; seed: number }): Map<number, Drawable[]> => {
    const names = readSettings(project);
    const phrases = ids.flatMap((id) => drawablePhrases(readGrid(project, id), names).map((each) => ({ ...each, id })));
    return Map.groupBy(drawSample(phrases, size, seed), ({ id }) => id);
  },
);

/** Both are audio paths. A copy keeps its date, so it is known without being read through. */
export function copyAudio({ from, to }: { from: string; to: string }): void {
  const targets = filesOfAudio(to);
  for (const [i, file] of filesOfAudio(from).entries()) {
    mkdirSync(dirname(targets[i]), { recursive: true });
    copyFileSync(file, targets[i], constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    const { atimeMs, mtimeMs } = statSync(file);
    utimesSync(targets[i], atimeMs / 1000, mtimeMs / 1000);
  }
}

export const writeProject = onProject(writeHandoutProject);

/** A handout as it is now, in memory. Its own file is never written. */
export interface Returned {
  file: ProjectFile;
  handout: Handout;
}

export function readReturned(path: string): Returned & { recordings: Pick<Recording, 'id' | 'name'>[] } {
  const theirs = Project.openToRead(existingProject(path));
  try {
    const recordings = readRecordings(theirs).map(({ id, name }) => ({ id, name }));
    return { file: theirs.file, handout: handoutOf(theirs), recordings };
  } finally {
    theirs.close();
  }
}

export const storeRecording = onProject(
  (project, { file, handout, assignment }: Returned & { assignment: Assignment }) =>
    onProject((theirs) => takeRecording(project, theirs, handout, assignment))({ file, input: undefined }),
);

export const storeSettings = onProject((project, { file, handout, step }: Returned & { step: UndoStep }) =>
  onProject((theirs) => takeSettings(project, theirs, handout, step))({ file, input: undefined }),
);
