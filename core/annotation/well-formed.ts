import { InputError } from '../errors.ts';
import type { Annotation, AnnotationTier } from './annotation.ts';

function faultOf(tier: AnnotationTier): string | undefined {
  if (typeof tier?.name !== 'string' || !Array.isArray(tier.items) || !['interval', 'point'].includes(tier.kind))
    return 'it must have a name, a kind of "interval" or "point", and items';
  for (const [i, item] of tier.items.entries()) {
    const times = tier.kind === 'point' ? [tier.items[i]?.time] : [tier.items[i]?.start, tier.items[i]?.end];
    if (typeof item?.text !== 'string' || !times.every(Number.isFinite))
      return `item ${i + 1} must have a text, and ${tier.kind === 'point' ? 'a time' : 'a start and an end'}`;
    if (tier.kind === 'point') continue;
    const [{ start, end }, reached] = [tier.items[i], tier.items[i - 1]?.end];
    if (end <= start) return `interval ${i + 1} ends at ${end} s, which is not after its start at ${start} s`;
    if (reached !== undefined && reached !== start)
      return `interval ${i + 1} starts at ${start} s, but the one before it ends at ${reached} s. A pause is an interval with an empty text`;
  }
  return undefined;
}

/** Refuses an annotation that a program has put together wrongly. */
export function checkAnnotation(annotation: Annotation): void {
  if (!Array.isArray(annotation?.tiers) || ![annotation.start, annotation.end].every(Number.isFinite))
    throw new InputError(
      'An annotation has a start, an end and tiers. A result of Juncture’s has one as `annotation`.',
    );
  for (const [i, tier] of annotation.tiers.entries()) {
    const fault = faultOf(tier);
    if (fault) throw new InputError(`Tier ${i + 1} of the annotation is wrong: ${fault}.`);
  }
}
