import type { TierDoubt } from '../annotation/tier-doubt.ts';
import { csvFile, type Dialect } from './spreadsheet.ts';

export interface DoubtRow extends Omit<TierDoubt, 'verdict'> {
  file: string;
  speaker: string;
  person: string;
}

const HEADER = ['file', 'speaker', 'start', 'end', 'reason', 'text', 'detail', 'person'];
/** A doubt may be about an hour of text, which no spreadsheet holds in a cell. */
const MOST_WORDS = 100;

/** The text with its middle left out, if it has over `most` words. */
export function abridged(text: string, most: number): string {
  const words = text.split(' ');
  return words.length > most ? [...words.slice(0, most / 2), '…', ...words.slice(-most / 2)].join(' ') : text;
}

/** The report of doubts, from each recording's rows: in the order of the recordings, and then of time. */
export function doubtsTable(recordings: readonly (readonly DoubtRow[])[], dialect?: Dialect): string {
  const seconds = (time: number): number => Number(time.toFixed(6));
  const rows = recordings
    .flatMap((own) => own.toSorted((a, b) => a.start - b.start || a.end - b.end))
    .map(({ file, speaker, start, end, reason, text, detail, person }) => [
      ...[file, speaker, seconds(start), seconds(end)],
      ...[reason, abridged(text, MOST_WORDS), detail, person],
    ]);
  return csvFile([HEADER, ...rows], dialect);
}
