import type { SignalSource } from '../../core/audio/signal.ts';
import { speechSource } from '../../core/audio/speech-source.ts';
import { openAudio } from './audio.ts';

export interface AudioRef {
  audioPath: string;
  /** From 0; the channels that carry speech are mixed when absent. */
  channel?: number;
}

export interface Sound {
  source: SignalSource;
  duration: number;
  warnings: string[];
}

/** Holds a recording's channel open while `work` runs, at `sampleRate` or else at its own. */
export async function withSound<Result>(
  { audioPath, channel }: AudioRef,
  work: (sound: Sound) => Result | Promise<Result>,
  sampleRate?: number,
): Promise<Result> {
  const reader = await openAudio(audioPath);
  try {
    const source = await speechSource(reader, sampleRate ?? reader.info.sampleRate, channel);
    return await work({ source, duration: reader.info.duration, warnings: reader.warnings });
  } finally {
    reader.close();
  }
}
