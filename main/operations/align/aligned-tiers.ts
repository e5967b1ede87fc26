import type { Annotation, AnnotationTier, Interval, IntervalTier } from '../../../core/annotation/annotation.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import type { AlignedSpeaker } from './align-speakers.ts';
import { type Speaker, speakerTierName } from './speakers.ts';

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

/** Tiers `words` and `phones`, named `SPEAKER - words` where there are several speakers, then the utterances, then any unsaid words. */
export function alignedAnnotation(
  speakers: readonly Speaker[],
  results: readonly AlignedSpeaker[],
  withConfidence: boolean,
): Annotation {
  const end = results[0].duration;
  const tiers = results.flatMap(({ words, phones, confidence }, index): AnnotationTier[] => {
    const named = (name: string): string => speakerTierName(speakers[index], name);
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
  const given = speakers.flatMap(({ tier, name = tier?.name }, index) => {
    const items = tier?.items ?? results[index].turns;
    return items && name !== undefined && !tiers.some((own) => own.name === name) ? [throughout(name, items, end)] : [];
  });
  const unsaid = new UnsaidWords(
    results.flatMap((result, index) =>
      result.unsaid.map((word) => ({ ...word, tier: speakerTierName(speakers[index], 'words') })),
    ),
  );
  return { start: 0, end, tiers: [...tiers, ...given, ...unsaid.tiers({ start: 0, end })] };
}
