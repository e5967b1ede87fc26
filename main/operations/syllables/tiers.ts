import { type Annotation, type IntervalTier, throughout } from '../../../core/annotation/annotation.ts';
import { speakerOfTier, tierOfSpeaker } from '../../../core/annotation/speaker-tiers.ts';
import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { phoneContexts } from '../../../core/measuring/context.ts';
import { SYLLABLE_TIER, tiersOfTokens } from '../../../core/measuring/tokens.ts';
import { pronouncedTier } from '../measure/labels.ts';
import type { MeasureRequest } from '../measure/recording.ts';

export interface SyllableInput extends Pick<MeasureRequest, 'table' | 'pronouncing'> {
  id?: number;
  name: string;
  phoneTier: string;
}

/** A tier of syllables for each speaker's tier of phones, divided as the table of measurements divides them. */
export async function syllableTiers(
  annotation: Annotation,
  { phoneTier, ...input }: SyllableInput,
): Promise<IntervalTier[]> {
  const wanted = tiersCalled(annotation.tiers, phoneTier);
  const tiers: IntervalTier[] = [];
  for (const own of tiersOfTokens(annotation).byTier.filter(({ tier }) => wanted.includes(tier))) {
    const { family } = await pronouncedTier({ ...input, annotation }, own, input);
    const syllables = new Set(
      [...phoneContexts(own.tokens, family).values()].flatMap(({ syllable }) => syllable ?? []),
    );
    const items = Array.from(syllables, ({ start, end, text }) => ({ start, end, text }));
    if (items.length > 0)
      tiers.push(throughout(tierOfSpeaker(speakerOfTier(own.tier.name), SYLLABLE_TIER), items, annotation.end));
  }
  return tiers;
}
