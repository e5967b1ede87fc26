import { type MeasureOptions, measure } from '../../../core/acoustics/measurements.ts';
import { type Measurement, measurementLines } from '../../../core/acoustics/measurements-csv.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import { type Packed, pack } from '../../workers/packed.ts';

export interface MeasureInput extends AudioRef, MeasureOptions {
  /** What the `file` column says. */
  name: string;
}

/** One recording's lines of the table. */
export interface TablePart {
  lines: Packed<string>;
  rows: number;
  warnings: string[];
}

export function measureRows(input: MeasureInput, annotation: Annotation): Promise<Measurement[]> {
  return withSound(input, ({ source }) => measure(source, input.name, annotation, input));
}

export function tablePart(rows: readonly Measurement[], duration: number, annotationName: string): TablePart {
  const isLonger = rows.some(({ start }) => start >= duration);
  const warning = `${annotationName}: it goes on after the recording ends at ${duration} s. Check that they belong together.`;
  return { lines: pack(measurementLines(rows)), rows: rows.length, warnings: isLonger ? [warning] : [] };
}
