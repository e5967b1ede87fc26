import type { Annotation, AnnotationTier } from './annotation.ts';
import { spanIndexAt } from './find.ts';
import { LEAST_INTERVAL_SECONDS, type Span } from './tier.ts';

/** The part of an annotation that lies within a span, with its times counted from the span's start. */
export function excerptOf({ tiers }: Annotation, { start, end }: Span): Annotation {
  const shifted = (time: number): number => Number((time - start).toFixed(9));
  const cropped = (tier: AnnotationTier): AnnotationTier => {
    if (tier.kind === 'point') {
      const points = tier.items.filter(({ time }) => time >= start && time <= end);
      return { ...tier, items: points.map(({ time, text }) => ({ time: shifted(time), text })) };
    }
    const at = (time: number): number => Math.max(0, spanIndexAt(tier.items, time));
    // Sound is cut at whole samples, which must not leave slivers of the neighbours.
    const slack = Math.min(LEAST_INTERVAL_SECONDS, (end - start) / 2);
    const within = tier.items.slice(at(start + slack), at(end - slack) + 1);
    const edge = (i: number): number => shifted(i === 0 ? start : (within[i]?.start ?? end));
    return { ...tier, items: within.map(({ text }, i) => ({ start: edge(i), end: edge(i + 1), text })) };
  };
  return { start: 0, end: shifted(end), tiers: tiers.map(cropped) };
}
