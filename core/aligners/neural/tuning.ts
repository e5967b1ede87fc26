/**
 * The neural aligner's weights and costs, in nats. test/bench/search-settings.ts and alignment-settings.ts choose them on
 * speakers and languages that the network has not heard.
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
  /** Taken off the cost of a gap where the transcript has punctuation. */
  punctuation: 12,
  /** Sound that is not in the script: to begin it, and per frame of speech below the best sequence of any phones. */
  strayCost: 34,
  strayMargin: 0.25,
  /** To begin it in a transcript of phones, which seldom leaves any out. */
  phonesStrayCost: 55,
  /** Per phone of that sequence. Much more, or a larger `phoneBonus`, and words are drawn into other voices. */
  loopCost: 10,
  /** Per frame of a pause within such sound. */
  strayPause: 0.02,
  /** Within a phrase such sound is short: it costs this much more per frame, or else this much to begin. */
  shortStray: 0.25,
  longStrayCost: 80,
  /** That margin where words that fitted nowhere are aligned with the speech beside them. */
  insistentMargin: 3,
  /** The same for a note such as [laughs], or a word of unknown sound. */
  anySoundMargin: 0.7,
  /** Words that were not said: to begin leaving out, per word and per phone; and the most for a whole passage. */
  skipCost: 26,
  skipWordCost: 4,
  skipPhoneCost: 1,
  phoneBonus: 3,
  leapCost: 80,
  /** What a clearly spoken word gains per phone over stray sound; each nat less makes leaving out this much dearer. */
  clearGain: 11,
  skipPerLostGain: 6,
  /** A phone that cannot be heard in a word that can. */
  elisionCost: 18,
  beam: 160,
  aheadBeam: 110,
  wordBeam: 60,
  /** The parts of the script that are followed besides the best and the one that the search was in. */
  rivals: 3,
  /** Scales the costs of pronunciations. */
  variant: 3,

  // Doubts, by the mean agreement of phones with their sound.
  /** A word does not fit below this; a short one must fall further, by the allowance over the root of its phones. */
  misfit: -1.2,
  misfitAllowance: 2.2,
  /** Nor if it gains this much less than the recording's others, over the root of its phones; beside stray speech, this. */
  misfitShortfall: 33,
  strayShortfall: 30,
  /** A whole script does not. */
  mismatch: -0.8,
  /** Below this, other languages are tried. */
  wrongLanguage: -0.15,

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
