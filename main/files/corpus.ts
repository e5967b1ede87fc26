import { basename, dirname, extname } from 'node:path';
import type { Annotation } from '../../core/annotation/annotation.ts';
import { AUDIO_EXTENSIONS, OTHER_MEDIA_EXTENSIONS, VIDEO_EXTENSIONS } from '../../core/audio/extensions.ts';
import { trackNameOf } from '../../core/audio/track-names.ts';
import { count } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import { sniffFormat } from '../../core/formats/sniff.ts';
import { decodeText } from '../../core/formats/text.ts';
import { filesOfAudio, plainPathOf } from './audio-path.ts';
import { openFile } from './file-source.ts';
import { findTakes, type Take } from './takes.ts';
import { type FoundFile, isFolder, listFiles } from './walk.ts';

export interface FoundRecording {
  audioPath: string;
  /** Relative to the input and separated by `/`; with no extension, unless only that tells two recordings apart. */
  name: string;
  /** TextGrids first. */
  annotationPaths: string[];
  transcriptPath?: string;
  /** Its text, where `transcriptPath` is a table of many. */
  transcript?: string;
  /** Its utterances, where `transcriptPath` is a table that gives their times. */
  utterances?: Annotation;
  /** Of a take, its files as recordings of their own. */
  tracks?: FoundRecording[];
}

/** Where a recording's text is. */
export type FoundText = Omit<FoundRecording, 'audioPath' | 'name' | 'tracks'>;

export interface Corpus {
  recordings: FoundRecording[];
  /** The paths of annotations and transcripts that have no recording. */
  unpaired: string[];
  /** Why files that look like the tracks of a take were not joined. */
  hints: string[];
  warnings: string[];
}

const MEDIA_EXTENSIONS = new Set([...AUDIO_EXTENSIONS, ...OTHER_MEDIA_EXTENSIONS]);
/** In order of preference. */
const TEXT_EXTENSIONS = 'textgrid eaf par phn wrd txt lab rec mlf esps phones words json csv tsv trs cha vtt srt'.split(
  ' ',
);
/** Text with no times is a transcript under these names, and none of our business under the next. */
const TRANSCRIPT_EXTENSIONS = ['txt', 'lab', 'cha'];
const GENERAL_EXTENSIONS = ['json', 'csv', 'tsv', 'phones', 'words', 'rec', 'par'];
/** These hold the same utterances over again, as when Whisper writes all its formats. */
const TIMED_TEXT_EXTENSIONS = ['trs', 'cha', 'vtt', 'srt'];
const SNIFF_BYTES = 8192;

const extensionOf = (name: string): string => extname(name).slice(1).toLowerCase();
const stemOf = (name: string): string => name.slice(0, name.length - extname(name).length);
/** Names are the same whatever their letter case or Unicode form. */
export const foldName = (name: string): string => name.toUpperCase().toLowerCase().normalize('NFC');

function roleOf({ path, name }: FoundFile): 'annotation' | 'transcript' | undefined {
  const extension = extensionOf(name);
  const mayBeTranscript = TRANSCRIPT_EXTENSIONS.includes(extension);
  if (!mayBeTranscript && !GENERAL_EXTENSIONS.includes(extension)) return 'annotation';
  try {
    const file = openFile(path);
    try {
      if (sniffFormat(decodeText(file.read(0, SNIFF_BYTES), name).text, name)) return 'annotation';
    } finally {
      file.close();
    }
  } catch (error) {
    // Whoever reads the file in earnest will report why it cannot be read.
    if (!(error instanceof InputError)) throw error;
  }
  return mayBeTranscript ? 'transcript' : undefined;
}

function textFiles(files: FoundFile[]): FoundFile[] {
  const rank = ({ name }: FoundFile): number => TEXT_EXTENSIONS.indexOf(extensionOf(name));
  return files.filter((file) => rank(file) >= 0).sort((a, b) => rank(a) - rank(b));
}

/** `a.TextGrid` and `a.wav.TextGrid` belong to `a.wav`, and so do EMU's `a_annot.json` and SayMore's `a.wav.annotations.eaf`. */
const ownerOf = ({ name }: Pick<FoundFile, 'name'>): string =>
  stemOf(name.replace(/_annot(?=\.json$)|\.annotations(?=\.eaf$)/i, ''));

export function belongsTo(name: string, audioName: string): boolean {
  return [audioName, stemOf(audioName)].map(foldName).includes(foldName(ownerOf({ name })));
}

/** Names that stay distinct on a file system that ignores case. The plain name goes to a WAV file first. */
function uniqueNames(audio: FoundFile[]): Map<FoundFile, string> {
  const taken = new Set<string>();
  const names = new Map<FoundFile, string>();
  const isWav = (file: FoundFile): number => Number(extensionOf(file.name) === 'wav');
  for (const file of audio.toSorted((a, b) => isWav(b) - isWav(a))) {
    let name = stemOf(file.name);
    for (let n = 1; taken.has(foldName(name)); n++) name = n === 1 ? file.name : `${file.name}-${n}`;
    taken.add(foldName(name));
    names.set(file, name);
  }
  return names;
}

function textsOf(own: FoundFile[]): FoundText {
  const roles = own.map(roleOf);
  return {
    annotationPaths: textFiles(own.filter((_, i) => roles[i] === 'annotation')).map((text) => text.path),
    transcriptPath: own[roles.indexOf('transcript')]?.path,
  };
}

function pair(audio: FoundFile[], texts: FoundFile[]): Pick<Corpus, 'recordings' | 'unpaired'> {
  const names = uniqueNames(audio);
  const byOwner = Map.groupBy(texts, (file) => foldName(ownerOf(file)));
  const paired = new Set<FoundFile>();
  const recordings = audio.map((file): FoundRecording => {
    const name = names.get(file) ?? file.name;
    const stem = stemOf(file.name);
    const alike = [...new Set([name, file.name, stem].map(foldName))].flatMap((key) => byOwner.get(key) ?? []);
    // Beside both a.wav and A.wav, each takes the file that is spelled as it is.
    const exact = new Set(alike.filter((text) => ownerOf(text) === stem).map((text) => foldName(text.name)));
    const own = alike.filter((text) => ownerOf(text) === stem || !exact.has(foldName(text.name)));
    for (const text of own) paired.add(text);
    return { audioPath: file.path, name, ...textsOf(own) };
  });
  return { recordings, unpaired: texts.filter((text) => !paired.has(text) && roleOf(text)).map((text) => text.path) };
}

/** The same, with the files of each take as one recording. */
async function pairTakes(audio: FoundFile[], texts: FoundFile[]): Promise<Omit<Corpus, 'warnings'>> {
  const byOwner = Map.groupBy(texts, (file) => foldName(ownerOf(file)));
  const stems = new Set(audio.map(({ name }) => foldName(stemOf(name))));
  const { takes, hints } = await findTakes(
    audio.filter(
      ({ name }) => AUDIO_EXTENSIONS.includes(extensionOf(name)) && !VIDEO_EXTENSIONS.includes(extensionOf(name)),
    ),
    {
      hasText: (name) => [name, stemOf(name)].some((owner) => byOwner.get(foldName(owner))?.some(roleOf)),
      hasRecording: (name) => stems.has(foldName(stemOf(name))),
    },
  );
  const { recordings, unpaired } = pair([...audio, ...takes], texts);
  const byPath = new Map(recordings.map((recording) => [recording.audioPath, recording]));
  const takeOf = new Map<string, Take>(takes.flatMap((take) => take.tracks.map(({ path }) => [path, take])));
  const joined = [...new Set(audio.map(({ path }) => takeOf.get(path)?.path ?? path))].flatMap((path) => {
    const [recording, files] = [byPath.get(path), filesOfAudio(path)];
    const tracks = files.length > 1 ? files.flatMap((file) => byPath.get(file) ?? []) : undefined;
    return recording ? [tracks ? { ...recording, tracks } : recording] : [];
  });
  return { recordings: joined, unpaired, hints };
}

/** The recordings, with the tracks of a take in its place wherever `isApart` holds. */
export function tracksApart<Found extends { tracks?: Found[] }>(
  recordings: readonly Found[],
  isApart: (take: Found, tracks: Found[]) => boolean,
): Found[] {
  return recordings.flatMap((one) => (one.tracks && isApart(one, one.tracks) ? one.tracks : [one]));
}

/** A video with a sound file of its name beside it, as ELAN wants one, is that recording again. */
function recordingsAmong(files: FoundFile[]): { audio: FoundFile[]; twins: FoundFile[] } {
  const media = files.filter(({ name }) => MEDIA_EXTENSIONS.has(extensionOf(name)));
  const isVideo = ({ name }: FoundFile): boolean => VIDEO_EXTENSIONS.includes(extensionOf(name));
  const sounds = new Set(media.filter((file) => !isVideo(file)).map(({ name }) => foldName(stemOf(name))));
  const isTwin = (file: FoundFile): boolean => isVideo(file) && sounds.has(foldName(stemOf(file.name)));
  return { audio: media.filter((file) => !isTwin(file)), twins: media.filter(isTwin) };
}

export function isAnnotationOrTranscript(path: string): boolean {
  return TEXT_EXTENSIONS.includes(extensionOf(path));
}

async function filesBeside(path: string): Promise<FoundFile[]> {
  return (await listFiles(dirname(path), false).catch(() => undefined))?.files ?? [];
}

/** The recording that an annotation or a transcript belongs to. Of several, a WAV file has the plain name. */
export async function recordingBeside(path: string): Promise<string | undefined> {
  const owner = foldName(ownerOf({ name: basename(path) }));
  const files = await filesBeside(path);
  const { audio } = recordingsAmong(files);
  const named = [...uniqueNames(audio)].find(([file, name]) => [name, file.name].map(foldName).includes(owner));
  if (named) return named[0].path;
  const { recordings } = await pairTakes(
    audio.filter(({ name }) => foldName(name).startsWith(owner) || trackNameOf(name)?.head === ''),
    textFiles(files),
  );
  return recordings.find(({ name, tracks }) => tracks && foldName(name) === owner)?.audioPath;
}

/** Of the annotations of one name, those to read. A TextGrid holds all tiers; other formats, such as TIMIT's, one each. */
export function annotationsToRead(paths: readonly string[]): string[] {
  const isTimedText = (path: string): boolean => TIMED_TEXT_EXTENSIONS.includes(extensionOf(path));
  const isWhole = (extension: string): boolean =>
    extension === 'textgrid' ||
    (paths.some(isTimedText) && ['json', 'tsv', ...TIMED_TEXT_EXTENSIONS].includes(extension));
  return isWhole(extensionOf(paths[0] ?? '')) ? paths.slice(0, 1) : paths.filter((path) => !isTimedText(path));
}

/** The recordings in a folder and below it, or the one that a file is or is a track of, each with the files of the same name beside it. */
export async function findRecordings(input: string): Promise<Corpus> {
  if (await isFolder(input)) {
    const { files, warnings } = await listFiles(input, true);
    const { audio, twins } = recordingsAmong(files);
    if (twins.length > 0) {
      const more = twins.length > 1 ? ` Likewise for ${count(twins.length - 1, 'more video')}.` : '';
      warnings.push(`${twins[0].path}: the sound file of the same name is read in place of this video.${more}`);
    }
    return { ...(await pairTakes(audio, textFiles(files))), warnings };
  }
  const files = await filesBeside(input);
  const name = basename(input);
  const head = trackNameOf(name)?.head;
  if (head !== undefined) {
    const kin = files.filter((file) => foldName(file.name).startsWith(foldName(head)));
    const { recordings } = await pairTakes(recordingsAmong(kin).audio, textFiles(kin));
    const take = recordings.find(({ tracks }) => tracks?.some(({ audioPath }) => basename(audioPath) === name));
    if (take) return { recordings: [take], unpaired: [], hints: [], warnings: [] };
  }
  const owners = [foldName(name), foldName(stemOf(name))];
  const beside = textFiles(files).filter((file) => file.name !== name && owners.includes(foldName(ownerOf(file))));
  return { ...pair([{ path: input, name }], beside), unpaired: [], hints: [], warnings: [] };
}

/** Audio files with the files of their names beside them. Each folder is listed once, however many lie in it. */
export async function withFilesBeside(paths: readonly string[]): Promise<FoundRecording[]> {
  const recordings: FoundRecording[] = [];
  for (const own of Map.groupBy(paths, (path) => dirname(path)).values()) {
    const audio = own.map((path) => ({ path, name: basename(plainPathOf(path)) }));
    recordings.push(...pair(audio, textFiles(await filesBeside(own[0]))).recordings);
  }
  return recordings;
}

/** The annotations in a folder and below it, grouped by name without extension, with TextGrids first. */
export async function findAnnotations(
  folder: string,
): Promise<{ annotations: { name: string; paths: string[] }[]; warnings: string[] }> {
  const { files, warnings } = await listFiles(folder, true);
  const timed = textFiles(files).filter((file) => roleOf(file) === 'annotation');
  const annotations = [...Map.groupBy(timed, (file) => foldName(ownerOf(file))).values()].map((group) => ({
    name: ownerOf(group[0]),
    paths: group.map((file) => file.path),
  }));
  return { annotations, warnings };
}

/** The transcripts and annotations in a folder and below it, by the name of the recording that they would belong to. */
export async function findTexts(folder: string): Promise<{
  texts: [string, FoundText][];
  warnings: string[];
}> {
  const { files, warnings } = await listFiles(folder, true);
  const groups = [...Map.groupBy(textFiles(files), (file) => foldName(ownerOf(file)))];
  const texts = groups.map(([name, own]): [string, FoundText] => [name, textsOf(own)]);
  return { texts: texts.filter(([, text]) => text.transcriptPath || text.annotationPaths.length > 0), warnings };
}
