import { type MeasureOptions, measure } from '../../../core/acoustics/measurements.ts';
import type { Measurement } from '../../../core/acoustics/measurements-csv.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { speechSource } from '../../../core/audio/speech-source.ts';
import { openAudio } from '../../files/audio.ts';

export interface MeasureInput extends MeasureOptions {
  audioPath: string;
  /** What the `file` column says. */
  name: string;
  annotation: Annotation;
  channel?: number;
}

export default async function measureTask(input: MeasureInput): Promise<Measurement[]> {
  const reader = await openAudio(input.audioPath);
  try {
    const source = await speechSource(reader, reader.info.sampleRate, input.channel);
    return measure(source, input.name, input.annotation, input);
  } finally {
    reader.close();
  }
}

declare module '../pool.ts' {
  interface Tasks {
    measure: typeof measureTask;
  }
}
