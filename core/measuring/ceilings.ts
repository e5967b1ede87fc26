/** The formant ceilings that are tried: about 5% apart, from a large man's to a small child's. */
export const CEILINGS_HZ: readonly number[] = Array.from(
  { length: 17 },
  (_, step) => 50 * Math.round((4000 * 1.05 ** step) / 50),
);

/** A longer "vowel" is something else, and is not analysed several times over. */
export const LONGEST_VOWEL_SECONDS = 5;
