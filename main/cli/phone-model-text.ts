import { count } from '../../core/count.ts';
import { type HmmSet, TRANSITION_CLASSES, type VsmsfModel } from '../../core/neural/model-file.ts';
import { percent } from '../../core/percent.ts';
import { WITHIN_MS } from '../../core/scoring/alignment.ts';
import type { PhoneModelTest } from '../operations/learn/phone-models.ts';
import { type PhoneModelSettings, type Tally, type Trained, vsmsfAt } from '../operations/learn/phone-models.ts';
import { cellsText, TOLERANCES_TEXT, withinText } from './within-text.ts';

/** As the paper's Table 2 has them. */
const CLASSES = TRANSITION_CLASSES.toSorted();

const total = (counts: readonly number[] = []): number => counts.reduce((a, b) => a + b, 0);

export function mappingText({ sets, choices }: VsmsfModel, { boundaries }: Tally, toleranceMs: number): string {
  const rows = CLASSES.map((before) => {
    const first = TRANSITION_CLASSES.indexOf(before) * CLASSES.length;
    const types = CLASSES.map((after) => first + TRANSITION_CLASSES.indexOf(after));
    return cellsText(
      before,
      types.map((type) => (boundaries[type] > 0 ? sets[choices[type]].parameterisation : '-')),
    );
  });
  return [
    `Table 2. The parameterisation chosen within ${toleranceMs} ms, by the class before a boundary (row) and after it (column)`,
    cellsText('', CLASSES),
    ...rows,
  ].join('\n');
}

function sharesText(speech: string, boundaries: number, sets: readonly HmmSet[], shares: number[][]): string {
  return [
    `Table 1. Percent of the ${count(boundaries, 'boundary', 'boundaries')} of the ${speech} speech within each tolerance`,
    TOLERANCES_TEXT,
    ...sets.map(({ parameterisation }, set) => cellsText(parameterisation, shares[set].map(percent))),
  ].join('\n');
}

/** The tables of Mporas, Ganchev and Fakotakis, as many as the model has. `pairedBy` is "recording" or "speaker". */
export function tablesText(
  { model, sets, tally }: Trained,
  { boundaries, shares, vsmsf }: PhoneModelTest,
  { paper, toleranceMs }: PhoneModelSettings,
  pairedBy: string,
): string {
  const tested = sharesText('test', boundaries, sets, shares);
  if (!tally || !vsmsf || model.method === 'hmm') return tested;
  const trained = total(tally.boundaries);
  const ownShares = sets.map((_, set) => WITHIN_MS.map((ms) => total(tally.hits.get(ms)?.[set]) / trained));
  return [
    sharesText('training', trained, sets, ownShares),
    `${tested}\n${cellsText(`vsmsf at ${toleranceMs} ms`, vsmsf.shares.map(percent))}`,
    ...Array.from(tally.hits.keys(), (ms) => mappingText(vsmsfAt(ms, sets, tally, paper), tally, ms)),
    [
      'Tables 3 and 4. On the test speech: VSMSF as chosen at each tolerance, against the best parameterisation of the',
      `training speech, with a two-sided t-test over ${count(vsmsf.tests[0].files, pairedBy)}`,
      withinText(vsmsf.tests, ['vsmsf', model.sets[0].parameterisation]),
    ].join('\n'),
  ].join('\n\n');
}
