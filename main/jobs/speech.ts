import type { SignalSource } from '../../core/audio/signal.ts';
import { speechSource } from '../../core/audio/speech-source.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { openAudio } from '../files/audio.ts';

export interface SpeechFile {
  audioPath: string;
  /** From 0; the channels are mixed when absent. */
  channel?: number;
}

export interface Speech {
  /** At 16 kHz. */
  source: SignalSource;
  duration: number;
  warnings: string[];
}

/** Holds a recording open, as the learned methods hear it, while `work` runs. */
export async function withSpeech<Result>(
  { audioPath, channel }: SpeechFile,
  work: (speech: Speech) => Result | Promise<Result>,
): Promise<Result> {
  const reader = await openAudio(audioPath);
  try {
    const source = await speechSource(reader, SAMPLE_RATE, channel);
    return await work({ source, duration: reader.info.duration, warnings: reader.warnings });
  } finally {
    reader.close();
  }
}
