/** Far above real use: an hour of phones and words is about 50,000 items and 6 MB as a long TextGrid. */
export const LIMITS = {
  fileBytes: 128 * 2 ** 20,
  tiers: 1000,
  items: 2_000_000,
  /** Labels that sound at once in one tier. */
  overlapDepth: 100,
  /** Of XML elements, of JSON values, and of ELAN's references from tier to tier. */
  nesting: 64,
  /** About three years, either side of zero. */
  seconds: 1e8,
} as const;
