const SEPARATOR = ' - ';

/** Whose tier `anna - words` is; blank for a plain `words`. */
export function speakerOfTier(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf(SEPARATOR)));
}

export function tierOfSpeaker(speaker: string, name: string): string {
  return speaker === '' ? name : `${speaker}${SEPARATOR}${name}`;
}

/** The names of the tiers that one speaker is aligned into. */
export interface TierPair {
  wordTier: string;
  phoneTier: string;
}

/** The pair that a tier belongs to, given the project's names for such tiers. */
export function pairOfTier(name: string, { wordTier, phoneTier }: TierPair): TierPair | undefined {
  const own = [wordTier, phoneTier].find((each) => name === each || name.endsWith(SEPARATOR + each));
  if (own === undefined) return undefined;
  const prefix = name.slice(0, -own.length);
  return { wordTier: prefix + wordTier, phoneTier: prefix + phoneTier };
}
