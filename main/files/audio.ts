import { asciiAt } from '../../core/audio/bytes.ts';
import { detectAudio, mediaContainerOf } from '../../core/audio/detect.ts';
import { pcmReader } from '../../core/audio/pcm.ts';
import type { AudioInfo, AudioReader } from '../../core/audio/reader.ts';
import { lengthWarnings, MAX_UNPACKED_BYTES } from '../../core/audio/unpack.ts';
import { cached, decodeToCache, type Unpacked } from './audio-cache.ts';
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

/** Opens a recording of any format. A compressed one is decoded on first use, and then comes from a cache. */
export async function openAudio(path: string): Promise<AudioReader> {
  const file = openFile(path);
  try {
    return await readerOf(path, file);
  } catch (error) {
    file.close();
    throw error;
  }
}

/** What a recording is. It is decoded only if its header and its end do not show its length. */
export async function probeAudio(path: string): Promise<{ info: AudioInfo; warnings: string[] }> {
  const file = openFile(path);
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
