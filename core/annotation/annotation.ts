/** The annotation as files hold it; also the shape of the annotation JSON. Times are seconds. */
export interface Annotation {
  start: number;
  end: number;
  tiers: AnnotationTier[];
}

export type AnnotationTier = IntervalTier | PointTier;

/** Gapless and in time order. */
export interface IntervalTier {
  name: string;
  kind: 'interval';
  items: Interval[];
}

export interface PointTier {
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
