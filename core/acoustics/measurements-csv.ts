import { tableText } from '../formats/spreadsheet.ts';

/** Seconds, Hz and dB. */
export interface Measurement {
  file: string;
  tier: string;
  label: string;
  start: number;
  end: number;
  duration: number;
  f0?: number;
  f1?: number;
  f2?: number;
  f3?: number;
  intensity?: number;
  word: string;
  previous: string;
  next: string;
  /** The cells under the columns of the table of speakers. */
  speaker?: string[];
}

const HEADER = 'file,tier,label,start,end,duration,f0,f1,f2,f3,intensity,word,previous,next'.split(',');

const rounded = (value: number | undefined, decimals: number): number | undefined =>
  value === undefined ? undefined : Number(value.toFixed(decimals));

export function measurementsHeader(speakerColumns: readonly string[] = []): string {
  return tableText([[...HEADER, ...speakerColumns]]);
}

/** The lines of CSV below the header. */
export function measurementLines(rows: readonly Measurement[]): string {
  return tableText(
    rows.map((row) => [
      ...[row.file, row.tier, row.label, row.start, row.end, rounded(row.duration, 9)],
      ...[row.f0, row.f1, row.f2, row.f3, row.intensity].map((value) => rounded(value, 2)),
      ...[row.word, row.previous, row.next],
      ...(row.speaker ?? []),
    ]),
  );
}
