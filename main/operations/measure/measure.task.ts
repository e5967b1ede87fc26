import { type MeasureOptions, measure } from '../../../core/acoustics/measurements.ts';
import type { Measurement } from '../../../core/acoustics/measurements-csv.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';

export interface MeasureInput extends AudioRef, MeasureOptions {
  /** What the `file` column says. */
  name: string;
  annotation: Annotation;
}

export default function measureAnnotation(input: MeasureInput): Promise<Measurement[]> {
  return withSound(input, ({ source }) => measure(source, input.name, input.annotation, input));
}
