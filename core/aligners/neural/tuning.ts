/**
 * The neural aligner's weights and costs, in nats. test/bench/alignment-settings.ts searches them on speakers and
 * languages that the network has not heard.
 */
export const TUNING = {
  /** How fast a class's share in a phone falls with articulatory distance. */
  sharpness: 0.7,
  /** The share that each third of a phone has in the others. */
  partLeak: 0.3,
  /** The share of silence in the closure of a stop, and in a fricative. */
  silentStop: 0.15,
  silentFricative: 0.05,
  /** The least probability that a frame is given of any phone, as a logarithm. */
  floor: -8,

  // The search for words, pronunciations and pauses.
  searchBoundary: 2,
  searchSides: 0.5,
  /** Makes up for what each further phone costs, so that short pronunciations are not favoured. */
  searchBonus: 1,
  /** Per frame of a pause. */
  searchPause: -0.4,
  pauseCost: 18,
  /** Speech that is not in the script: to begin it, and per frame below what the right phone would score. */
  strayCost: 40,
  strayMargin: 0.7,
  /** Words that were not said: to begin leaving out, and per word. */
  skipCost: 24,
  skipWordCost: 12,
  /** Wide enough to hold the path that waits out a missing sentence, and the one that leaves out ten words. */
  beam: 160,
  /** Scales the costs of pronunciations. */
  variant: 3,

  // The placing of boundaries.
  frames: 0.15,
  fitted: 0.05,
  boundary: 0.6,
  sides: 0.3,
  duration: 0.95,
  /** Added to a phone's length, in ticks, before its logarithm is taken. */
  durationOffset: 2,
  /** The lengths of the first and the last phone between pauses, against others. */
  initialLength: 1,
  finalLength: 1.6,
  /** Added per frame of a pause. The faint edges of words are easily taken for silence. */
  pauseBias: -0.25,
  /** How much of the length of a fitted phone is believed. */
  fittedDuration: 0.5,
};
