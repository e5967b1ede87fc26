import { type MeasureOptions, measure } from '../../../core/acoustics/measurements.ts';
import type { Measurement } from '../../../core/acoustics/measurements-csv.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { withSource } from '../with-source.ts';

export interface MeasureInput extends MeasureOptions {
  audioPath: string;
  /** What the `file` column says. */
  name: string;
  annotation: Annotation;
  channel?: number;
}

export default function measureTask(input: MeasureInput): Promise<Measurement[]> {
  return withSource(input, (source) => measure(source, input.name, input.annotation, input));
}

declare module '../pool.ts' {
  interface Tasks {
    measure: typeof measureTask;
  }
}
