import { csvFile, type Dialect } from '../formats/spreadsheet.ts';
import type { LabelIndex } from './label-index.ts';
import { labelOf, personOf } from './people.ts';
import { eachMatch, hitAt, type Query } from './search.ts';
import { NO_SPEAKERS } from './speaker-table.ts';

const HEADER = ['file', 'tier', 'speaker', 'label', 'start', 'end', 'duration', 'word', 'previous', 'next', 'person'];

/** Every hit of a search as a row of CSV, in the order of the corpus. */
export function hitsTable(index: LabelIndex, query: Query, dialect?: Dialect): { text: string; rows: number } {
  const rows: (string | number)[][] = [];
  const { table = NO_SPEAKERS } = index;
  eachMatch(index, query, (entry) => {
    const { recordingName, tierName, label, start, end, word, before, after } = hitAt(index, entry, query.wordTier);
    const { speaker = '' } = entry.tier;
    rows.push([
      ...[recordingName, tierName, labelOf(table, entry.recording, speaker), label],
      ...[start, end, Number((end - start).toFixed(9)), word, before.at(-1) ?? '', after.at(0) ?? ''],
      personOf(table, entry.recording, speaker).name,
    ]);
  });
  return { text: csvFile([HEADER, ...rows], dialect), rows: rows.length };
}
