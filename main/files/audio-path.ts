// A recording is known by its audio path, which is mostly that of its file. Two other forms say more:
//   take{_Tr1|_Tr2}.WAV       a take, whose files are its channels in this order
//   talk.mp4 (first track)    a video, decoded as it was for projects before format 3

/** No label can lead into another folder, and Windows allows no bar in a real name. */
const TAKE = /^(.*)\{([\w .+&-]+(?:\|[\w .+&-]+)+)\}([\w-]*\.\w+)$/s;
const FIRST_TRACK = ' (first track)';

export const takePath = (head: string, labels: readonly string[], tail: string): string =>
  `${head}{${labels.join('|')}}${tail}`;

export const firstTrackPath = (path: string): string => path + FIRST_TRACK;

export const isFirstTrackPath = (audioPath: string): boolean => audioPath.endsWith(FIRST_TRACK);

/** The files that hold a recording. */
export function filesOfAudio(audioPath: string): string[] {
  if (isFirstTrackPath(audioPath)) return [audioPath.slice(0, -FIRST_TRACK.length)];
  const [, head, labels, tail] = TAKE.exec(audioPath) ?? [];
  return labels ? labels.split('|').map((label) => head + label + tail) : [audioPath];
}

/** The path that a recording would have as one file, which its annotations are named after: `take.WAV`. */
export function plainPathOf(audioPath: string): string {
  const [, head, labels, tail] = TAKE.exec(audioPath) ?? [];
  if (!labels) return filesOfAudio(audioPath)[0];
  // Some recorders give a take a folder, and its files no name but that of the track.
  return /(^|[/\\])$/.test(head) ? `${head}take${tail}` : head + tail;
}
