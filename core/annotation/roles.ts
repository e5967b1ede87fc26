import type { Annotation, AnnotationTier } from './annotation.ts';
import { holdsAlignment, isNamedAfter, mayHoldUtterances } from './speakers.ts';
import { isFoundTier } from './utterances.ts';

/**
 * The annotation with the roles that its tiers' names and ELAN's dependencies show. Beside a plain `words` or `phones`,
 * tiers of text are likelier to be tones or notes than several speakers, and are left without one.
 */
export function withRoles(annotation: Annotation): Annotation {
  const { tiers } = annotation;
  const spoken = tiers.filter(
    (tier) => tier.kind === 'interval' && mayHoldUtterances(tier) && tier.items.some(({ text }) => text.trim() !== ''),
  );
  const isDialogue = spoken.length > 1 && !tiers.some((tier) => holdsAlignment(tier) && !tier.name.includes(' - '));
  const withRole = (tier: AnnotationTier): AnnotationTier => {
    if (tier.kind !== 'interval' || holdsAlignment(tier)) return tier;
    if (!mayHoldUtterances(tier)) return { ...tier, role: 'other' };
    const isKnown = tier.speaker !== undefined || isFoundTier(tier.name) || isNamedAfter(tiers, tier.name);
    return spoken.includes(tier) && (isDialogue || isKnown) ? { ...tier, role: 'utterances' } : tier;
  };
  return { ...annotation, tiers: tiers.map(withRole) };
}
