import type { Annotation, AnnotationTier } from '../annotation/annotation.ts';
import { InputError } from '../errors.ts';
import { quoted } from './draft.ts';

/** The tiers of these names, in any letter case if need be. A label file's one nameless tier answers to any name. */
export function tiersNamed({ tiers }: Annotation, names: readonly string[], file: string): AnnotationTier[] {
  const found = names.flatMap((name) => {
    const choices = [
      tiers.filter((tier) => tier.name === name),
      tiers.filter((tier) => tier.name.trim().toLowerCase() === name.toLowerCase()),
      tiers[0]?.name === '' && tiers.slice(1).every((tier) => /^(\(|level )/.test(tier.name)) ? [tiers[0]] : [],
    ];
    const choice = choices.find((matches) => matches.length > 0);
    if (choice) return choice;
    const present = tiers.map((tier) => quoted(tier.name)).join(', ');
    throw new InputError(
      `${file}: there is no tier ${quoted(name)}. ${present ? `Choose from ${present}.` : 'It has no tiers.'}`,
    );
  });
  return [...new Set(found)];
}
