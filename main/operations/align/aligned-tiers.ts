import type { Annotation, AnnotationTier, Interval } from '../../../core/annotation/annotation.ts';
import type { Aligned } from './align-utterances.task.ts';
import { type Speaker, speakerTierName } from './speakers.ts';

/** The intervals over the whole recording, with a blank before and after where they do not reach. */
function throughout(name: string, intervals: readonly Interval[], end: number): AnnotationTier {
  const lead = { start: 0, end: intervals[0]?.start ?? end, text: '' };
  const tail = { start: intervals.at(-1)?.end ?? end, end, text: '' };
  const items: Interval[] = [];
  for (const item of [lead, ...intervals, tail]) {
    const [last, clipped] = [items.at(-1), { ...item, start: Math.max(0, item.start), end: Math.min(end, item.end) }];
    if (clipped.end <= clipped.start) continue;
    if (last?.text === '' && item.text === '') last.end = clipped.end;
    else items.push(clipped);
  }
  return { name, kind: 'interval', items };
}

/** Tiers `words` and `phones`, named `SPEAKER - words` where there are several speakers, then the utterances. */
export function alignedAnnotation(
  speakers: readonly Speaker[],
  results: readonly Aligned[],
  withConfidence: boolean,
): Annotation {
  const end = results[0].duration;
  const tiers = results.flatMap(({ words, phones, confidence }, index): AnnotationTier[] => {
    const named = (name: string): string => speakerTierName(speakers, index, name);
    const own = [throughout(named('words'), words, end), throughout(named('phones'), phones, end)];
    if (!withConfidence) return own;
    const marks = new Map(confidence.map((value, i) => [phones[i].end, value]));
    // The outer edges of the utterances were given, not found.
    const items = (own[1].items.slice(1) as Interval[]).map(({ start: time }) => ({
      time,
      text: (marks.get(time) ?? 1).toFixed(3),
    }));
    return [...own, { name: named('confidence'), kind: 'point', items }];
  });
  const given = speakers.flatMap(({ tier }) =>
    tier && !tiers.some(({ name }) => name === tier.name) ? [throughout(tier.name, tier.items, end)] : [],
  );
  return { start: 0, end, tiers: [...tiers, ...given] };
}
