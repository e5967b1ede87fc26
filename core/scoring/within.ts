import type { TierPair } from './agreement.ts';
import { edgeErrors, shareWithin, WITHIN_MS } from './alignment.ts';
import { type PairedTest, pairedTTest } from './paired.ts';

/** Two systems at one tolerance: the share of all edges that each has within it, and the test of the difference. */
export interface WithinTest extends PairedTest {
  toleranceMs: number;
  first: number;
  second: number;
}

/**
 * A column of Tables 3 and 4 of Mporas, Ganchev and Fakotakis: the paired t-test of the share within a tolerance. Each
 * system has a list of errors, in seconds, per recording or per speaker.
 */
export function withinTest(
  first: readonly (readonly number[])[],
  second: readonly (readonly number[])[],
  toleranceMs: number,
): WithinTest {
  const shareOf = (errors: readonly number[]): number => shareWithin(errors, toleranceMs);
  return {
    toleranceMs,
    first: shareOf(first.flat()),
    second: shareOf(second.flat()),
    ...pairedTTest(first.map(shareOf), second.map(shareOf)),
  };
}

/** At each tolerance, over the files in which both systems have the labels of the reference; undefined if there is none. */
export function withinTests(files: readonly (readonly TierPair[])[]): WithinTest[] | undefined {
  const errorsOf = ({ reference, proposed }: TierPair): number[] =>
    (reference.kind === 'interval' && proposed.kind === 'interval' ? (edgeErrors(reference, proposed) ?? []) : []).map(
      ({ seconds }) => seconds,
    );
  const both = files.map((pairs) => pairs.map(errorsOf)).filter((systems) => systems.every(({ length }) => length > 0));
  const [first, second] = [0, 1].map((system) => both.map((systems) => systems[system]));
  return both.length > 0 ? WITHIN_MS.map((ms) => withinTest(first, second, ms)) : undefined;
}
