// Which file is whose, and what becomes of a recording whose file another one takes.
import { basename, extname, isAbsolute, posix, relative, sep } from 'node:path';
import { filesOfAudio, plainPathOf } from '../../files/audio-path.ts';
import { foldName } from '../../files/corpus.ts';
import type { Project } from '../../project/project.ts';
import type { AudioFacts, Recording } from '../../project/recordings.ts';
import { holdsWork } from '../../project/removal.ts';
import { readSettings } from '../../project/settings.ts';
import type { AudioDigests } from '../../workspace/audio-digests.ts';

export const SAME_LENGTH_SECONDS = 0.001;
/** A lossy encoder pads the sound by up to this much. */
const PADDING_SECONDS = 0.2;

export interface AudioFile {
  path: string;
  /** The same path, as the project stores it. */
  audio: string;
  facts: AudioFacts;
  /** The recording that has this path now. */
  holder?: Recording;
  /** The lost recordings that it may be a conversion of, by its name. */
  namesakes?: readonly Recording[];
}

export interface Link {
  recording: Recording;
  file: AudioFile;
}

export const durationOf = ({ frames, sampleRate }: AudioFacts): number => frames / sampleRate;

function withoutExtension(audioPath: string): string {
  const path = plainPathOf(audioPath);
  return path.slice(0, path.length - extname(path).length);
}

const stemOf = (path: string): string => foldName(withoutExtension(path).split(sep).join('/'));
/** A take and the one file that was made from it are of different forms, even where both are WAV. */
const formOf = (path: string): string => `${foldName(extname(path))} ${filesOfAudio(path).length}`;

/** Gives the recordings whose name a file has in another format. One that is in the project must be in their folder too. */
export function namesakesAmong(recordings: readonly Recording[]): (file: Omit<AudioFile, 'facts'>) => Recording[] {
  const byStem = Map.groupBy(recordings, ({ audio }) => stemOf(posix.basename(audio)));
  return ({ path, audio, holder }) =>
    (byStem.get(stemOf(basename(path))) ?? []).filter(
      (one) =>
        formOf(path) !== formOf(one.audio) &&
        (stemOf(audio) === stemOf(one.audio) || (!holder && stemOf(path).endsWith(`/${foldName(one.name)}`))),
    );
}

/** The files that hold a recording's sound: those of the same content, the likeliest first, or else its one conversion. */
export function filesOf(recording: Recording, files: readonly AudioFile[], digests: AudioDigests): AudioFile[] {
  const hasOwnName = ({ path }: AudioFile): number =>
    Number(foldName(basename(path)) === foldName(posix.basename(recording.audio)));
  const same = files.filter(({ facts }) => digests.isSame(recording, facts));
  if (same.length > 0 || recording.problem !== 'missing')
    return same.sort((a, b) => hasOwnName(b) - hasOwnName(a) || Number(!!a.holder) - Number(!!b.holder));
  const converted = files.filter(
    ({ facts, namesakes = [] }) =>
      namesakes.some(({ id }) => id === recording.id) &&
      Math.abs(durationOf(facts) - recording.duration) <= SAME_LENGTH_SECONDS,
  );
  return converted.length === 1 ? converted : [];
}

/** Whether the recording that has the file is only the same one again, as a scan of the folder took it in. */
export function isDuplicate(project: Project, holder: Recording, { recording, file }: Link): boolean {
  const fits = !holder.annotated || Math.abs(holder.duration - recording.duration) <= PADDING_SECONDS;
  return holder.fingerprint === file.facts.fingerprint && fits && !holdsWork(project, holder);
}

/** The recording whose old path a link leaves free in the end: its own, unless another link takes that. */
export function vacatedBy(link: Link, links: readonly Link[]): Recording {
  const next = links.find(({ file }) => file.audio === link.recording.audio);
  return next ? vacatedBy(next, links) : link.recording;
}

/** Exports are named after the recording, so its name follows its file for as long as that is in the project's folders. */
export function nameAfter(project: Project, { recording, file }: Link): string {
  if (withoutExtension(file.audio) === withoutExtension(recording.audio)) return recording.name;
  const way = [...readSettings(project).folders, '']
    .map((folder) => relative(project.located(folder), file.path))
    .find((each) => !each.startsWith(`..${sep}`) && !isAbsolute(each));
  return way === undefined ? recording.name : withoutExtension(way).split(sep).join('/');
}
