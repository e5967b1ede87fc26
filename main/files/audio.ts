import { basename } from 'node:path';
import { pcmReader } from '../../core/audio/pcm.ts';
import type { AudioInfo, AudioReader } from '../../core/audio/reader.ts';
import { wavLayout } from '../../core/audio/wav.ts';
import { openFile } from './file-source.ts';

export async function openAudio(path: string): Promise<AudioReader> {
  const file = openFile(path);
  try {
    return { ...pcmReader(file, wavLayout(file, basename(path)), basename(path)), close: file.close };
  } catch (error) {
    file.close();
    throw error;
  }
}

export async function probeAudio(path: string): Promise<{ info: AudioInfo; warnings: string[] }> {
  const { info, warnings, close } = await openAudio(path);
  close();
  return { info, warnings };
}
