import { count } from '../../core/count.ts';
import { percent } from '../../core/percent.ts';
import { BLIND_GRID_MS, type Naming } from '../../core/scoring/experiment.ts';
import { furtherTables, strictTable, type Table } from '../../core/scoring/tables.ts';
import type { Case } from '../operations/evaluate/experiment.ts';
import type { Results } from '../operations/evaluate/job.ts';

export const byName: Naming = ({ name }) => name;

/** In Markdown, with its columns lined up. */
export function tableText({ title, head, rows, labels, note }: Table): string {
  const widths = head.map((_, i) => Math.max(3, ...[head, ...rows].map((row) => row[i].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => (i < labels ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i < labels ? '-' : ':'));
  return [`${title}. ${note}`, '', ...[head, rule, ...rows].map(line)].join('\n');
}

export function comparisonText({ scored, systems, blindF1 }: Results<Case>): string {
  const { reference, toleranceSeconds } = systems[0].report;
  const recordings = new Set(scored.map(({ audio }) => audio.audioPath)).size;
  return [
    `${count(reference, 'boundary', 'boundaries')} in ${count(recordings, 'recording')}. Scores are percent, within ${+(1000 * toleranceSeconds).toFixed(3)} ms.\n` +
      `A boundary every ${BLIND_GRID_MS} ms, with no regard to the sound, has F1 ${percent(blindF1)}.`,
    ...[strictTable(systems, byName), ...furtherTables(systems, byName)].map(tableText),
  ].join('\n\n');
}

/** Each result has the keys of `evaluate --json`, but for the error of every boundary. */
export function comparisonJson({ scored, systems, blindF1 }: Results<Case>): string {
  const results = systems.map(
    ({ name, preset, settings, condition, report, paired, oneSided, rocOver, roc, best }) => ({
      method: name,
      preset,
      settings,
      noise: condition?.noise ?? null,
      snrDb: condition?.snrDb ?? null,
      ...report,
      errors: undefined,
      perFile: report.perFile.map((counts, i) => ({ file: scored[i].name, ...counts })),
      paired,
      oneSided,
      rocOver,
      roc,
      best,
    }),
  );
  return JSON.stringify({ blindF1, results });
}
