import type { Annotation, AnnotationTier, IntervalTier } from '../../core/annotation/annotation.ts';

/** From edges and labels in turn: `tierOf('a', 0, 'x', 1, 'y', 2)`. */
export function tierOf(name: string, ...parts: (number | string)[]): IntervalTier {
  const items = parts.flatMap((text, i) =>
    typeof text === 'string' ? [{ start: Number(parts[i - 1]), end: Number(parts[i + 1]), text }] : [],
  );
  return { name, kind: 'interval', items };
}

/** Each labelled item as its times and its label. */
export const labelled = ({ items }: AnnotationTier) =>
  items
    .filter(({ text }) => text !== '')
    .map((item) => ('time' in item ? [item.time, item.text] : [item.start, item.end, item.text]));

export const EXAMPLE: Annotation = {
  start: 0,
  end: 1.5,
  tiers: [
    tierOf('words', 0, '', 0.25, 'say "café"', 1.25, '', 1.5),
    tierOf('phones', 0, '', 0.25, 't͡ʃ', 0.5, '@', 0.75, '"a:', 1, 'r\\', 1.25, '', 1.5),
    { name: 'tones', kind: 'point', items: [{ time: 0.6, text: 'H*' }] },
  ],
};
