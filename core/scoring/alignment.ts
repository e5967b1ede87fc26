import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { mean } from '../dsp/statistics.ts';
import { trigraphsToUnicode } from '../formats/trigraphs.ts';
import { broadClassOf } from '../phones/classes.ts';
import { isPause, notationOf } from '../phones/notation.ts';
import { SLACK_SECONDS, share } from './matching.ts';

export const WITHIN_MS = [5, 10, 15, 20, 25, 30] as const;

export interface EdgeError {
  /** Proposed minus reference. */
  seconds: number;
  /** The broad classes before and after, as in "vowel-nasal". */
  type: string;
}

/** Seconds, and shares from 0 to 1. */
export interface EdgeScores {
  edges: number;
  within: Record<(typeof WITHIN_MS)[number], number>;
  meanError: number;
  meanAbsoluteError: number;
  rootMeanSquareError: number;
}

/** Labels that look the same are the same, and every way of writing a pause is blank. */
export function comparable(label: string): string {
  return isPause(label) ? '' : trigraphsToUnicode(label.trim()).normalize('NFC');
}

/**
 * The error at each edge of each phone, if both tiers have the same labels in the same order; pauses may differ. An
 * edge that two phones share in both tiers counts once, and the ends of the reference not at all.
 */
export function edgeErrors(reference: IntervalTier, proposed: IntervalTier): EdgeError[] | undefined {
  const [ours, theirs] = [reference, proposed].map(({ items }) => items.filter(({ text }) => comparable(text) !== ''));
  const same =
    ours.length === theirs.length && ours.every(({ text }, i) => comparable(text) === comparable(theirs[i].text));
  if (!same || ours.length === 0) return undefined;
  const labels = new Set(ours.map(({ text }) => text));
  const notation = notationOf([...labels].map(comparable));
  const classes = new Map([...labels].map((label) => [label, broadClassOf(comparable(label), notation) ?? 'other']));
  const classOf = (item: Interval | false): string => (item ? (classes.get(item.text) ?? 'other') : 'silence');

  const errors: EdgeError[] = [];
  ours.forEach((phone, i) => {
    const before = ours[i - 1]?.end === phone.start && ours[i - 1];
    const after = ours[i + 1]?.start === phone.end && ours[i + 1];
    if (phone !== reference.items[0] && !(before && theirs[i - 1].end === theirs[i].start))
      errors.push({ seconds: theirs[i].start - phone.start, type: `${classOf(before)}-${classOf(phone)}` });
    if (phone !== reference.items.at(-1))
      errors.push({ seconds: theirs[i].end - phone.end, type: `${classOf(phone)}-${classOf(after)}` });
  });
  return errors;
}

export const isWithin = (error: number, toleranceSeconds: number): boolean =>
  Math.abs(error) <= toleranceSeconds + SLACK_SECONDS;

export function shareWithin(errors: readonly number[], toleranceMs: number): number {
  return share(errors.filter((error) => isWithin(error, toleranceMs / 1000)).length, errors.length);
}

export function edgeScores(errors: readonly EdgeError[]): EdgeScores {
  const seconds = errors.map((error) => error.seconds);
  return {
    edges: errors.length,
    within: Object.fromEntries(WITHIN_MS.map((ms) => [ms, shareWithin(seconds, ms)])) as EdgeScores['within'],
    meanError: mean(seconds),
    meanAbsoluteError: mean(seconds.map(Math.abs)),
    rootMeanSquareError: Math.sqrt(mean(seconds.map((error) => error * error))),
  };
}

/** The commonest type first. */
export function scoresByType(errors: readonly EdgeError[]): (EdgeScores & { type: string })[] {
  return [...Map.groupBy(errors, ({ type }) => type)]
    .map(([type, group]) => ({ type, ...edgeScores(group) }))
    .sort((a, b) => b.edges - a.edges);
}
