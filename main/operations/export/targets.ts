import { basename, join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { WRITABLE_FORMATS, type WritableFormat } from '../../../core/formats/format-list.ts';
import { foldName } from '../../files/corpus.ts';
import { rememberFile } from '../../project/files.ts';
import { readTierInfos } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecording, readRecordings, updateRecording } from '../../project/recordings.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

const extensionOf = (format: WritableFormat): string =>
  WRITABLE_FORMATS.find(({ id }) => id === format)?.extension ?? '';
const stemOf = (path: string): string => path.replace(/\.[^./\\]*$/, '');

/** The recordings that have something to export. */
export function annotatedRecordings(project: Project, ids?: readonly number[]): Recording[] {
  return readRecordings(project, ids).filter(({ id }) =>
    readTierInfos(project, id).some((tier) => tier.labeller === null),
  );
}

/** Where a recording's file goes in `folder`. A name from a colleague's project cannot lead out of it. */
export function pathIn(folder: string, { name }: Recording, format: WritableFormat): string {
  return (
    join(folder, ...name.split(/[/\\]/).map((part) => (/^\.{0,2}$/.test(part) ? '_' : part))) + extensionOf(format)
  );
}

/** Gives where each recording's file goes, and never one place for two. */
export function targets(open: OpenProject, folder: string, format: WritableFormat): (recording: Recording) => string {
  if (folder !== '') return (recording) => pathIn(folder, recording, format);
  const byStem = Map.groupBy(readRecordings(open.project), ({ audio }) => foldName(stemOf(audio)));
  return (recording) => {
    const audioPath = open.project.located(recording.audio);
    if (!open.mayRead(audioPath))
      throw new InputError(
        `${recording.audio} is missing, so nothing can be put beside it. Export to a folder instead.`,
      );
    // Beside a.wav and a.flac, the plain name goes to the one that has it in the list.
    const alike = byStem.get(foldName(stemOf(recording.audio))) ?? [];
    const owner =
      alike.length < 2 ? recording : alike.find(({ name, audio }) => basename(name) === basename(stemOf(audio)));
    return (owner?.id === recording.id ? stemOf(audioPath) : audioPath) + extensionOf(format);
  };
}

/** Notes what was written, so that the file is known for Juncture's own for as long as it stays so. */
export function noteExport(project: Project, { id }: Recording, path: string, hash: string): void {
  project.write(() => {
    rememberFile(project, path, { role: 'exported', hash });
    if (readRecording(project, id).changedFile === project.stored(path))
      updateRecording(project, id, { changedFile: null });
  });
}
