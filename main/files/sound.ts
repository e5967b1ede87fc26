import type { AudioReader } from '../../core/audio/reader.ts';
import type { SignalSource } from '../../core/audio/signal.ts';
import { speechSource, timeCodeChannels } from '../../core/audio/speech-source.ts';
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

/** What is to be said of a recording whose channels are mixed. */
export function mixingWarnings(audioPath: string, reader: AudioReader): string[] {
  return timeCodeChannels(reader).map(
    (channel) => `${audioPath}: channel ${channel + 1} holds time code or a steady tone, so it is left out of the mix.`,
  );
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
    const { warnings, info } = reader;
    if (channel === undefined) warnings.push(...mixingWarnings(audioPath, reader));
    return await work({ source, duration: info.duration, warnings });
  } finally {
    reader.close();
  }
}
