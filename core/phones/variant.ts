export interface Variant {
  phones: string[];
  /** Against the word's likeliest variant, from 0 to 1. */
  probability: number;
  /** How each phone sounds, where its label does not tell: a flap is T in ARPAbet. */
  ipa?: string[];
  /** The phones again, with the marks of stress that a dictionary wrote apart from them. */
  stressed?: string[];
  /** For a reduced form, the phones of the full one. */
  reduces?: string[];
}

/** The Montreal Forced Aligner's label for speech of unknown sound. */
export const SPOKEN_NOISE: Variant = { phones: ['spn'], probability: 1 };
/** Enough for any real word; it bounds the search for long compounds. */
export const MOST_VARIANTS = 12;

export const plain = (phones: string[]): Variant => ({ phones, probability: 1 });

export function withoutStress(phone: string): string {
  return phone.replace(/[ˈˌ]/g, '');
}

export function stressOf(phone: string): string {
  return /[ˈˌ]/.exec(phone)?.[0] ?? '';
}

export function scaled(variants: readonly Variant[], factor: number): Variant[] {
  return variants.map((variant) => ({ ...variant, probability: variant.probability * factor }));
}

/** The first of those with the same phones. */
export function distinct(variants: readonly Variant[], spell: (phone: string) => string = String): Variant[] {
  const groups = Map.groupBy(variants, ({ phones, ipa = [] }) => [...phones, ...ipa].map(spell).join(' '));
  return Array.from(groups.values(), ([first]) => first);
}

/** The variants of a word that is made of these parts, the likeliest first. */
export function joined(parts: readonly (readonly Variant[])[]): Variant[] {
  const join = (a: Variant, b: Variant): Variant => ({
    phones: [...a.phones, ...b.phones],
    probability: a.probability * b.probability,
    ipa: a.ipa && b.ipa && [...a.ipa, ...b.ipa],
  });
  return parts.slice(1).reduce<Variant[]>(
    (heads, tails) =>
      heads
        .flatMap((head) => tails.map((tail) => join(head, tail)))
        .sort((a, b) => b.probability - a.probability)
        .slice(0, MOST_VARIANTS),
    [...parts[0]],
  );
}
