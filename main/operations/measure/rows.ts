import { countUnsaid, type MeasureOptions, measure } from '../../../core/acoustics/measurements.ts';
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
  /** How many intervals were left out as not said. */
  unsaid: number;
  warnings: string[];
}

export function measureRows(input: MeasureInput, annotation: Annotation): Promise<Measurement[]> {
  return withSound(input, ({ source }) => measure(source, input.name, annotation, input));
}

export async function tablePart(
  input: MeasureInput,
  annotation: Annotation,
  duration: number,
  annotationName: string,
): Promise<TablePart> {
  const rows = await measureRows(input, annotation);
  const isLonger = rows.some(({ start }) => start >= duration);
  const warning = `${annotationName}: it goes on after the recording ends at ${duration} s. Check that they belong together.`;
  return {
    lines: pack(measurementLines(rows)),
    rows: rows.length,
    unsaid: countUnsaid(annotation, input),
    warnings: isLonger ? [warning] : [],
  };
}
