import { percent } from '../../core/percent.ts';
import { WITHIN_MS } from '../../core/scoring/alignment.ts';
import type { WithinTest } from '../../core/scoring/within.ts';

export const cellsText = (title: string, cells: readonly string[]): string =>
  title.padEnd(16) + cells.map((cell) => cell.padStart(9)).join('');

export const TOLERANCES_TEXT: string = cellsText(
  '',
  WITHIN_MS.map((ms) => `${ms} ms`),
);

/** Two systems' shares within each tolerance, and their paired t-tests. */
export function withinText(tests: readonly WithinTest[], [first, second]: readonly [string, string]): string {
  const row = (title: string, cell: (test: WithinTest) => string | undefined): string =>
    cellsText(
      title,
      tests.map((test) => cell(test) ?? '-'),
    );
  return [
    TOLERANCES_TEXT,
    row(first, (test) => percent(test.first)),
    row(second, (test) => percent(test.second)),
    row('Difference', (test) => (100 * (test.first - test.second)).toFixed(2)),
    row(`t(${tests[0].files - 1})`, ({ t }) => t?.toFixed(2)),
    row('p', ({ p }) => (p !== undefined && p > 0 && p < 0.001 ? p.toExponential(1) : p?.toFixed(3))),
  ].join('\n');
}
