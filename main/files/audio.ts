import { asciiAt } from '../../core/audio/bytes.ts';
import { detectAudio, mediaContainerOf } from '../../core/audio/detect.ts';
import { joinedInfo } from '../../core/audio/joined.ts';
import { checkStream, pcmReader } from '../../core/audio/pcm.ts';
import type { AudioReader } from '../../core/audio/reader.ts';
import { lengthWarnings, MAX_UNPACKED_BYTES } from '../../core/audio/unpack.ts';
import { InputError } from '../../core/errors.ts';
import { cached, decodeToCache, type Unpacked } from './audio-cache.ts';
import { filesOfAudio } from './audio-path.ts';
import { type FileSource, openFile } from './file-source.ts';
import { withMedia } from './media.ts';

function unpackedReader({ source, layout, close }: Unpacked, path: string): AudioReader {
  const reader = pcmReader(source, layout, path);
  return { ...reader, info: { ...reader.info, format: layout.container }, close };
}

async function readerOf(path: string, file: FileSource): Promise<AudioReader> {
  // Looking in the cache first saves counting the frames of a long MP3 again.
  let unpacked = /^(RIFF|RF64|FORM|NIST|\.snd)/.test(asciiAt(file, 0, 4)) ? undefined : await cached(path, file);
  const container = mediaContainerOf(file);
  if (!unpacked && container) unpacked = await withMedia(path, container, (audio) => decodeToCache(path, file, audio));
  if (!unpacked) {
    const audio = detectAudio(file, path);
    if ('coding' in audio) return { ...pcmReader(file, audio, path), close: file.close };
    unpacked = await decodeToCache(path, file, audio);
  }
  file.close();
  return unpackedReader(unpacked, path);
}

type Described = Pick<AudioReader, 'info' | 'warnings'>;

function takeOf(audioPath: string, tracks: readonly Described[]): Described {
  const info = joinedInfo(tracks.map((track) => track.info));
  checkStream(audioPath, info.sampleRate, info.channels);
  if (tracks.some((track) => track.info.sampleRate !== info.sampleRate))
    throw new InputError(`${audioPath}: its tracks differ in sample rate. Copy them from the recorder again.`);
  return { info, warnings: tracks.flatMap(({ warnings }) => warnings) };
}

async function openTake(audioPath: string, paths: readonly string[]): Promise<AudioReader> {
  const tracks: AudioReader[] = [];
  const close = (): void => {
    for (const track of tracks) track.close();
  };
  try {
    for (const path of paths) tracks.push(await openAudio(path));
    return {
      info: takeOf(audioPath, tracks).info,
      // Damage shows only as it is read.
      get warnings(): string[] {
        return tracks.flatMap(({ warnings }) => warnings);
      },
      read: (start, count) => tracks.flatMap((track) => track.read(start, count)),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** Opens a recording of any format by its audio path. A compressed one is decoded on first use, and then comes from a cache. */
export async function openAudio(path: string): Promise<AudioReader> {
  const paths = filesOfAudio(path);
  if (paths.length > 1) return openTake(path, paths);
  const file = openFile(paths[0]);
  try {
    return await readerOf(path, file);
  } catch (error) {
    file.close();
    throw error;
  }
}

/** What a recording is. It is decoded only if its header and its end do not show its length. */
export async function probeAudio(path: string): Promise<Described> {
  const paths = filesOfAudio(path);
  if (paths.length > 1) return takeOf(path, await Promise.all(paths.map(probeAudio)));
  const file = openFile(paths[0]);
  try {
    const audio = mediaContainerOf(file) ? undefined : detectAudio(file, path);
    if (audio && 'coding' in audio) {
      const { info, warnings } = pcmReader(file, audio, path);
      return { info, warnings };
    }
    if (audio?.frames !== undefined && audio.frames > 0 && audio.frames < MAX_UNPACKED_BYTES) {
      const { sampleRate, channels, frames, format } = audio;
      const info = { sampleRate, channels, frames, duration: frames / sampleRate, format };
      return { info, warnings: lengthWarnings(audio, frames, path) };
    }
  } finally {
    file.close();
  }
  const { info, warnings, close } = await openAudio(path);
  close();
  return { info, warnings };
}
