import { measurementLines } from '../../../core/measuring/table.ts';
import { sharedText } from '../../workers/packed.ts';
import { layoutOf, type MeasureInput } from './request.ts';
import { type Measured, measureRows } from './rows.ts';

/** One recording's lines of the table. */
export interface TablePart extends Omit<Measured, 'rows'> {
  /** In pieces of UTF-8. */
  lines: Uint8Array[];
  rows: number;
}

export default async function measureRecording(input: MeasureInput): Promise<TablePart> {
  const { rows, ...rest } = await measureRows(input);
  return { lines: Array.from(measurementLines(rows, layoutOf(input.request)), sharedText), rows: rows.length, ...rest };
}
