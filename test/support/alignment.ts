import { type Interval, intervalTier } from '../../core/annotation/annotation.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { edgeErrors as tierErrors } from '../../core/scoring/alignment.ts';
import { countMatches, type MatchCounts, matchBoundaries, SLACK_SECONDS } from '../../core/scoring/matching.ts';
import type { Utterance } from './shared.ts';

export { percent } from '../../core/percent.ts';
export const spoken = <Item extends Interval>(intervals: Item[]): Item[] => intervals.filter(({ text }) => text !== '');
export const innerTimes = (intervals: Interval[]): number[] => intervals.slice(1).map(({ start }) => start);
export const isNear = (error: number, seconds = 0.02): boolean => Math.abs(error) <= seconds + SLACK_SECONDS;

export function tierOf({ annotation }: Pick<Utterance, 'annotation'>, name = 'phones'): Interval[] {
  const tier = intervalTier(annotation, name);
  if (!tier) throw new Error(`There is no tier ${name}.`);
  return tier.items;
}

export const labelsOf = (intervals: Interval[]): string[] => spoken(intervals).map(({ text }) => text);

export const matchTiers = (reference: Interval[], proposed: Interval[]): MatchCounts =>
  countMatches(innerTimes(reference), innerTimes(proposed));

/** How far each phone edge lies from the same edge in the reference, as `juncture evaluate` counts them. */
export function edgeErrors(reference: Interval[], proposed: Interval[]): number[] {
  const [ours, theirs] = [reference, proposed].map((items) => ({ name: '', kind: 'interval' as const, items }));
  const errors = tierErrors(ours, theirs);
  if (!errors) throw new Error('The alignment does not have the phones of the reference.');
  return errors.map(({ seconds }) => seconds);
}

export const shareWithin = (errors: number[], seconds = 0.02): number =>
  mean(errors.map((error) => Number(isNear(error, seconds))));

/** For each inner boundary of an alignment of the true phones, whether every phone edge at it is within 20 ms. */
export function rightBoundaries(reference: Interval[], proposed: Interval[]): boolean[] {
  const own = spoken(proposed);
  const errors = spoken(reference).flatMap(({ start, end }, i) => [own[i].start - start, own[i].end - end]);
  let edge = 0;
  const edges = proposed.map(({ text }) => (text === '' ? [0, 0] : [errors[edge++], errors[edge++]]));
  return edges.slice(1).map(([start], i) => isNear(start) && isNear(edges[i][1]));
}

export interface Judged {
  confidence: number;
  right: boolean;
}

/** For each of some times in order, whether it matches one of the reference, one to one. */
export function areMatched(reference: number[], times: number[]): boolean[] {
  const hits = new Set(matchBoundaries(reference, times).map(([, index]) => index));
  return times.map((_, i) => hits.has(i));
}

export function judgedAgainst(reference: number[], marks: { time: number; confidence: number }[]): Judged[] {
  const times = marks.map(({ time }) => time);
  return areMatched(reference, times).map((right, i) => ({ confidence: marks[i].confidence, right }));
}

/** The share of the wrong boundaries that lie in the least confident `share` of all. */
export function errorsFound(boundaries: Judged[], share: number): number {
  const wrong = (some: Judged[]) => some.filter(({ right }) => !right).length;
  const queue = boundaries.toSorted((a, b) => a.confidence - b.confidence);
  return wrong(queue.slice(0, Math.round(share * queue.length))) / wrong(queue);
}

/** Expected calibration error over ten bins of equal width. */
export function calibrationError(boundaries: Judged[]): number {
  const bins = Map.groupBy(boundaries, ({ confidence }) => Math.min(9, Math.floor(10 * confidence)));
  const gaps = [...bins.values()].map((bin) =>
    Math.abs(bin.reduce((sum, { confidence, right }) => sum + confidence - Number(right), 0)),
  );
  return gaps.reduce((a, b) => a + b, 0) / boundaries.length;
}
