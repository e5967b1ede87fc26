import type { SignalSource } from '../../core/audio/signal.ts';
import { speechSource } from '../../core/audio/speech-source.ts';
import { openAudio } from '../files/audio.ts';
import type { AudioRef } from './desk.ts';

/** Lends a task the recording's channel at its own sample rate. */
export async function withSource<Result>(
  { audioPath, channel }: AudioRef,
  use: (source: SignalSource) => Result,
): Promise<Result> {
  const reader = await openAudio(audioPath);
  try {
    return use(await speechSource(reader, reader.info.sampleRate, channel));
  } finally {
    reader.close();
  }
}
