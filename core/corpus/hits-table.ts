import { csvFile, type Dialect } from '../formats/spreadsheet.ts';
import { type LabelIndex, speakerOfIndexed } from './label-index.ts';
import { eachMatch, hitAt, type Query } from './search.ts';

const HEADER = ['file', 'tier', 'speaker', 'label', 'start', 'end', 'duration', 'word', 'previous', 'next'];

/** Every hit of a search as a row of CSV, in the order of the corpus. */
export function hitsTable(index: LabelIndex, query: Query, dialect?: Dialect): { text: string; rows: number } {
  const rows: (string | number)[][] = [];
  eachMatch(index, query, (entry) => {
    const { recordingName, tierName, label, start, end, word, before, after } = hitAt(index, entry, query.wordTier);
    rows.push([
      ...[recordingName, tierName, speakerOfIndexed(index, entry.recording, entry.tier), label],
      ...[start, end, Number((end - start).toFixed(9)), word, before.at(-1) ?? '', after.at(0) ?? ''],
    ]);
  });
  return { text: csvFile([HEADER, ...rows], dialect), rows: rows.length };
}
