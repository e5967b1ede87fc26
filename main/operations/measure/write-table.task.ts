import { existsSync } from 'node:fs';
import { InputError } from '../../../core/errors.ts';
import { measurementsHeader } from '../../../core/measuring/table.ts';
import { writeAtomic } from '../../files/write.ts';
import type { TablePart } from './measure.task.ts';
import { layoutOf, type MeasureRequest } from './request.ts';

/** Writes the parts of the recordings that could be measured, and gives the number of rows. An empty table replaces nothing. */
export default function writeTable({
  path,
  parts,
  request,
}: {
  path: string;
  parts: TablePart[];
  request: MeasureRequest;
}): number {
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  const isThere = existsSync(path);
  if (parts.length === 0 || (rows === 0 && isThere)) {
    const cause =
      parts.length === 0
        ? 'No recording could be measured'
        : `There is no ${request.query ? 'hit of the search' : 'labelled interval'} to measure`;
    throw new InputError(`${cause}, so ${path} ${isThere ? 'was left as it was' : 'was not written'}.`);
  }
  writeAtomic(path, [measurementsHeader(layoutOf(request)), ...parts.flatMap(({ lines }) => lines)]);
  return rows;
}
