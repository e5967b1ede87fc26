import {
  type Annotation,
  type AnnotationTier,
  type Interval,
  throughout,
} from '../../../core/annotation/annotation.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import type { AlignedSpeaker } from './align-speakers.ts';
import { type Speaker, speakerTierName } from './speakers.ts';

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
