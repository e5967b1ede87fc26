import { filesOfAudio } from '../../files/audio-path.ts';
import { tracksApart } from '../../files/corpus.ts';
import { fingerprintOf, stampOf } from '../../files/identity.ts';
import { audioByFile, type Recording } from '../../project/recordings.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Scanned } from './take-in.ts';

/**
 * What was found in a folder, grouped as the project has it. Tracks that it holds apart stay apart, even if they have
 * moved, and a file that belongs to one of its takes is no new recording, even while a fellow track is missing.
 */
export function asInProject(
  { project }: OpenProject,
  found: readonly Scanned[],
  missing: readonly Recording[],
): Scanned[] {
  const holders = audioByFile(project);
  const missingSizes = new Set(missing.map(({ size }) => size));
  const isHeldAlone = ({ audioPath }: Scanned): boolean =>
    holders.get(project.stored(audioPath)) === project.stored(audioPath);
  const hasMoved = ({ audioPath }: Scanned): boolean =>
    missingSizes.size > 0 &&
    !holders.has(project.stored(audioPath)) &&
    missingSizes.has(stampOf(audioPath)?.size ?? -1) &&
    missing.some(({ fingerprint }) => fingerprint === fingerprintOf(audioPath));
  return tracksApart(found, (_, tracks) => tracks.some((track) => isHeldAlone(track) || hasMoved(track))).filter(
    ({ audioPath }) => {
      const audio = project.stored(audioPath);
      return filesOfAudio(audio).every((file) => (holders.get(file) ?? audio) === audio);
    },
  );
}
