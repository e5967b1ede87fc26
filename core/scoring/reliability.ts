// How well two labellers agree, with 95% confidence intervals. The sounds of one stretch of speech are not independent,
// so the intervals come from a bootstrap that draws whole stretches (Field and Welsh 2007).
import { count } from '../count.ts';
import { seededRandom } from '../dsp/random.ts';
import { mean, quantile } from '../dsp/statistics.ts';
import type { MatchCounts } from './matching.ts';
import type { Table } from './tables.ts';

const RESAMPLES = 2000;
/** Fewer stretches give no interval. */
const LEAST_STRETCHES = 5;
/** More are drawn in runs, which is quicker and no less cautious. */
const MOST_DRAWN = 300;

export interface Estimate {
  value: number;
  /** Null where there is too little to tell. */
  interval: [low: number, high: number] | null;
}

/** What a stretch adds to the sums that a statistic is made of, as pairs of the sum's index and an amount. */
type Terms = (readonly [number, number])[];

function estimate(stretches: readonly Terms[], statistic: (sums: Float64Array) => number): Estimate | null {
  const all = stretches.filter(({ length }) => length > 0);
  const runs = [...Map.groupBy(all, (_, i) => Math.floor(i / Math.ceil(all.length / MOST_DRAWN))).values()].map(
    (run) => {
      const sums = new Map<number, number>();
      for (const [index, amount] of run.flat()) sums.set(index, (sums.get(index) ?? 0) + amount);
      return { indices: Int32Array.from(sums.keys()), amounts: Float64Array.from(sums.values()) };
    },
  );
  const size = runs.reduce((most, { indices }) => indices.reduce((a, b) => Math.max(a, b + 1), most), 0);
  const over = (pick: (i: number) => number): number => {
    const sums = new Float64Array(size);
    for (const { indices, amounts } of runs.map((_, i) => runs[pick(i)]))
      for (let i = 0; i < indices.length; i++) sums[indices[i]] += amounts[i];
    return statistic(sums);
  };
  const value = over((i) => i);
  if (!Number.isFinite(value)) return null;
  if (runs.length < LEAST_STRETCHES) return { value, interval: null };
  const random = seededRandom(1);
  const drawn = Array.from({ length: RESAMPLES }, () => over(() => Math.floor(random() * runs.length)));
  const defined = drawn.filter(Number.isFinite);
  return { value, interval: [quantile(defined, 0.025), quantile(defined, 0.975)] };
}

/** Of all the boundaries of both, the share that the other has too. This is the strict F1. */
export function boundaryAgreement(stretches: readonly MatchCounts[]): Estimate | null {
  return estimate(
    stretches.map(({ hits, reference, proposed }) =>
      reference + proposed > 0 ? [...[2 * hits, reference + proposed].entries()] : [],
    ),
    ([agreed, all]) => agreed / all,
  );
}

/** The share of the same labels, and Cohen's kappa. */
export function labelReliability(
  stretches: readonly (readonly [string, string])[][],
): Record<'same' | 'kappa', Estimate | null> {
  const labels = new Map([...new Set(stretches.flat(2))].map((label, i) => [label, 2 + 2 * i]));
  const terms = stretches.map((pairs) =>
    pairs.flatMap(
      ([mine, theirs]): Terms => [
        [0, 1],
        [1, Number(mine === theirs)],
        [labels.get(mine) as number, 1],
        [(labels.get(theirs) as number) + 1, 1],
      ],
    ),
  );
  const kappa = (sums: Float64Array): number => {
    let chance = 0;
    for (let i = 2; i + 1 < sums.length; i += 2) chance += (sums[i] * sums[i + 1]) / sums[0] ** 2;
    return chance < 1 ? (sums[1] / sums[0] - chance) / (1 - chance) : 1;
  };
  return { same: estimate(terms, ([all, same]) => same / all), kappa: estimate(terms, kappa) };
}

/**
 * The intraclass correlation of single measurements, two-way and for absolute agreement: ICC(2,1) of Shrout and Fleiss
 * (1979). With two raters, its mean squares follow from the sums and the differences of the pairs.
 */
export function intraclassCorrelation(stretches: readonly (readonly [number, number])[][]): Estimate | null {
  const centre = mean(stretches.flat().map(([mine, theirs]) => mine + theirs));
  const terms = stretches.map((pairs) =>
    pairs.flatMap(([mine, theirs]) => {
      const [sum, difference] = [mine + theirs - centre, theirs - mine];
      return [...[1, sum, sum ** 2, difference, difference ** 2].entries()];
    }),
  );
  return estimate(terms, ([n, sums, squaredSums, differences, squaredDifferences]) => {
    const tokens = (squaredSums - sums ** 2 / n) / (2 * (n - 1));
    const raters = differences ** 2 / (2 * n);
    const error = (squaredDifferences - differences ** 2 / n) / (2 * (n - 1));
    return n < 3 ? Number.NaN : (tokens - error) / (tokens + error + (2 * (raters - error)) / n);
  });
}

export interface Reliability {
  labeller: string;
  tier: string;
  toleranceMs: number;
  recordings: number;
  stretches: number;
  /** How many of the user's boundaries are left out, since they are proposals or were accepted in bulk. */
  unchecked: number;
  boundaries: { mine: number; theirs: number; agreement: Estimate | null };
  labels: { pairs: number; same: Estimate | null; kappa: Estimate | null };
  /** By the columns of the table of measurements. `difference` is the mean of theirs less mine. */
  measurements: { name: string; tokens: number; difference: number; icc: Estimate }[];
}

/** The figures as text, for the window and the terminal. */
export function reliabilityTable(reliability: Reliability): Table {
  const { labeller, tier, stretches, recordings, unchecked, toleranceMs, boundaries, labels, measurements } =
    reliability;
  const cells = (given: Estimate | null, format: (value: number) => string): string[] => [
    given ? format(given.value) : '–',
    given?.interval?.map(format).join(' to ') ?? '–',
  ];
  const [percent, decimal] = [
    (value: number): string => `${(100 * value).toFixed(1)}%`,
    (value: number): string => value.toFixed(3),
  ];
  const rows = [
    [`Boundaries within ${toleranceMs} ms`, `${boundaries.mine}`, ...cells(boundaries.agreement, percent), ''],
    ['Same label', `${labels.pairs}`, ...cells(labels.same, percent), ''],
    ['Cohen’s kappa', `${labels.pairs}`, ...cells(labels.kappa, decimal), ''],
    ...measurements.map(({ name, tokens, icc, difference }) => [
      `ICC of ${name}`,
      `${tokens}`,
      ...cells(icc, decimal),
      `${Number(difference.toPrecision(2))}`,
    ]),
  ];
  const note = [
    'Only what you have both checked counts.',
    unchecked > 0 && `That leaves out ${count(unchecked, 'boundary', 'boundaries')} of yours.`,
    stretches < LEAST_STRETCHES
      ? `A confidence interval needs ${LEAST_STRETCHES} stretches.`
      : 'The confidence intervals come from resampling the stretches.',
    'The ICC is two-way, for the absolute agreement of single measurements.',
  ];
  return {
    title: `You and ${labeller}, tier "${tier}", in ${count(stretches, 'stretch', 'stretches')} of ${count(recordings, 'recording')}`,
    head: ['Agreement', 'Count', 'Value', '95% interval', 'Theirs minus yours'],
    rows,
    labels: 1,
    note: note.filter(Boolean).join(' '),
  };
}
