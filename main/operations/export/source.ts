import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { formatOfName, mayBeWrittenInto, type WritableFormat } from '../../../core/formats/format-list.ts';
import type { Source } from '../../../core/formats/losses.ts';
import { readWhole } from '../../files/annotation.ts';
import { filesOfAudio, plainPathOf } from '../../files/audio-path.ts';
import { belongsTo } from '../../files/corpus.ts';
import { hashOfFile, isWithin } from '../../files/identity.ts';
import { sourceFor } from '../../files/source.ts';
import { knownFile, knownFilesLike } from '../../project/files.ts';
import type { Project } from '../../project/project.ts';
import type { Recording } from '../../project/recordings.ts';
import { readEncoding } from '../../project/settings.ts';
import { readSource, sourcePaths } from '../../project/sources.ts';

/** A project of an earlier format has no documents of its own, and knows only the files that it read or wrote. */
function knownBeside(project: Project, audioPath: string): string[] {
  return knownFilesLike(project, audioPath.replace(/\.[^./\\]*$/, '')).filter(
    (path) => dirname(path) === dirname(audioPath) && belongsTo(basename(path), basename(audioPath)),
  );
}

/** SayMore looks for its file under a name of its own, so an export beside the recording goes there. */
export function sourceBeside(project: Project, audioPath: string, format: WritableFormat): string | undefined {
  const path = `${audioPath}.annotations.eaf`;
  return format === 'eaf' && knownFile(project, path) ? path : undefined;
}

/** The document that a recording's tiers came from, as it is now on disk, or else as it was imported. */
export function sourceOf(
  project: Project,
  recording: Recording,
  target: string,
  format: WritableFormat,
): Source | undefined {
  if (!mayBeWrittenInto(format)) return undefined;
  const audioPath = project.located(recording.audio);
  const { id, duration, sampleRate } = recording;
  const hints = { duration, sampleRate, recording: filesOfAudio(audioPath)[0], encoding: readEncoding(project) };
  const kept = sourcePaths(project, id);
  const beside = knownBeside(project, plainPathOf(audioPath)).filter((path) =>
    mayBeWrittenInto(formatOfName(path) ?? 'textgrid'),
  );
  const imported = knownFile(project, target)?.role === 'imported' ? [target] : [];
  const isTarget = (path: string): number => Number(project.stored(path) === project.stored(target));
  for (const path of [...new Set([...kept, ...beside, ...imported])].sort((a, b) => isTarget(b) - isTarget(a))) {
    // A colleague's project cannot name a file outside its folder to have it read, unless it knows the content already.
    const mayRead =
      existsSync(path) &&
      (isTarget(path) || isWithin(project.folder, path) || hashOfFile(path) === knownFile(project, path)?.hash);
    for (const bytes of [mayRead ? readWhole(path) : undefined, readSource(project, id, path)]) {
      const source = bytes && sourceFor(bytes, path, { target, format }, hints);
      if (source) return source;
    }
  }
  return undefined;
}
