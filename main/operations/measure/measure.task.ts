import { measurementLines } from '../../../core/measuring/table.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { layoutOf, type MeasureInput } from './request.ts';
import { type Measured, measureRows } from './rows.ts';

/** One recording's lines of the table. */
export interface TablePart extends Omit<Measured, 'rows'> {
  lines: Packed<string[]>;
  rows: number;
}

export default async function measureRecording(input: MeasureInput): Promise<TablePart> {
  const { rows, ...rest } = await measureRows(input);
  return { lines: pack(measurementLines(rows, layoutOf(input.request))), rows: rows.length, ...rest };
}
