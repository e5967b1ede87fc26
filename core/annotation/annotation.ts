import type { TierOwner } from './tier.ts';

/** The annotation as files hold it; also the shape of the annotation JSON. Times are seconds. */
export interface Annotation {
  start: number;
  end: number;
  tiers: AnnotationTier[];
}

export type AnnotationTier = IntervalTier | PointTier;

/** Gapless and in time order. */
export interface IntervalTier extends TierOwner {
  name: string;
  /** The tier that it depends on in ELAN. */
  parent?: string;
  /** Set where its times are only a guide, as those of subtitles are. */
  rough?: true;
  kind: 'interval';
  items: Interval[];
}

export interface PointTier extends TierOwner {
  name: string;
  kind: 'point';
  items: Point[];
}

export interface Interval {
  start: number;
  end: number;
  text: string;
}

export interface Point {
  time: number;
  text: string;
}

/** The times at which a tier changes. A tier's own start and end are not boundaries. */
export function boundaryTimes(tier: AnnotationTier): number[] {
  return tier.kind === 'point' ? tier.items.map((point) => point.time) : tier.items.slice(1).map((item) => item.start);
}

/** A tier of blank intervals from `start` to `end`, cut at the rising `times` that lie between them. */
export function tierFromBoundaries(name: string, times: readonly number[], start: number, end: number): IntervalTier {
  const edges = [start, ...new Set(times.filter((time) => time > start && time < end)), end];
  return { name, kind: 'interval', items: edges.slice(1).map((to, i) => ({ start: edges[i], end: to, text: '' })) };
}

export function intervalTier(annotation: Annotation, name: string): IntervalTier | undefined {
  return annotation.tiers.find((tier): tier is IntervalTier => tier.kind === 'interval' && tier.name === name);
}

/** The intervals over the whole recording, with a blank wherever they do not reach. */
export function throughout(name: string, intervals: readonly Interval[], end: number): IntervalTier {
  const items: Interval[] = [];
  const add = (to: number, text: string): void => {
    const last = items.at(-1);
    const item = { start: last?.end ?? 0, end: Math.min(end, to), text };
    if (item.end <= item.start) return;
    if (last?.text === '' && text === '') last.end = item.end;
    else items.push(item);
  };
  for (const interval of intervals) {
    add(interval.start, '');
    add(interval.end, interval.text);
  }
  add(end, '');
  return { name, kind: 'interval', items };
}
