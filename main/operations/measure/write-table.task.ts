import { existsSync } from 'node:fs';
import { measurementsHeader } from '../../../core/acoustics/measurements-csv.ts';
import { NO_SPEAKERS, type SpeakerTable, speakerColumns } from '../../../core/corpus/speaker-table.ts';
import { InputError } from '../../../core/errors.ts';
import { writeAtomic } from '../../files/write.ts';
import { unpack } from '../../workers/packed.ts';
import type { TablePart } from './rows.ts';

/** Writes the parts of the recordings that could be measured, and gives the number of rows. An empty table replaces nothing. */
export default function writeTable({
  path,
  parts,
  table = NO_SPEAKERS,
}: {
  path: string;
  parts: TablePart[];
  table?: SpeakerTable;
}): number {
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  const isThere = existsSync(path);
  if (parts.length === 0 || (rows === 0 && isThere)) {
    const cause = parts.length === 0 ? 'No recording could be measured' : 'There is no labelled interval to measure';
    throw new InputError(`${cause}, so ${path} ${isThere ? 'was left as it was' : 'was not written'}.`);
  }
  const texts = [measurementsHeader(speakerColumns(table)), ...parts.map(({ lines }) => unpack(lines))];
  writeAtomic(path, Buffer.concat(texts.map((text) => Buffer.from(text))));
  return rows;
}
