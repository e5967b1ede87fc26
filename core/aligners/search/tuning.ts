/**
 * Weights and costs are in nats, and lengths in seconds. What is said to be per frame is a margin beside the log
 * probability of each frame, and so holds for frames of any length.
 */
const VALUES = {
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
  /** The weights of the boundary odds, and of what is heard on its two sides. */
  searchBoundary: 2,
  searchSides: 0.5,
  /** Makes up for what each further phone costs, so that short pronunciations are not favoured. */
  searchBonus: 1,
  /** A sound that lasts longer than this says no more about which phone it is. */
  heldSeconds: 0.1,
  /** Per frame of a pause. */
  searchPause: -0.4,
  /** Per frame of the vowel of a filled pause, which is often much like the vowel before it, and longer. */
  searchHesitation: 0.3,
  pauseCost: 18,
  /** Taken off the cost of a gap where the transcript has punctuation. */
  punctuation: 12,
  /** The garbage model, for sound that is not in the transcript: to begin it, and per frame of speech below the best sequence of any phones. */
  garbageCost: 34,
  garbageMargin: 0.25,
  /** To begin it in a transcript of phones, which seldom leaves any out. */
  phonesGarbageCost: 55,
  /** Per phone of that sequence. Much more, or a larger `phoneBonus`, and words are drawn into other voices. */
  loopCost: 10,
  /** Per frame of a pause within such sound. */
  garbagePause: 0.02,
  /** Within a phrase such sound is short: it costs this much more per frame, or else this much to begin. */
  shortGarbage: 0.25,
  longGarbageCost: 80,
  /** That margin where words that fitted nowhere are aligned with the speech beside them. */
  insistentMargin: 3,
  /** The margin for a note such as [laughs], or a word of unknown sound. */
  anySoundMargin: 0.7,
  /** Words that were not said: to begin leaving out, per word and per phone; and the most for a whole passage. */
  skipCost: 26,
  skipWordCost: 4,
  skipPhoneCost: 1,
  phoneBonus: 3,
  leapCost: 80,
  /** What a clearly spoken word gains per phone over the garbage model; each nat less makes leaving out this much dearer. */
  clearGain: 11,
  skipPerLostGain: 6,
  /** A phone that cannot be heard in a word that can. */
  elisionCost: 18,
  beam: 160,
  aheadBeam: 110,
  wordBeam: 60,
  /** The parts of the transcript that are followed besides the best and the one that the search was in. A text that repeats needs them. */
  rivals: 3,
  /** Scales the costs of pronunciations. */
  variant: 3,
  /** A block is searched again if leaving out has become this much dearer. */
  notableCost: 5,
  /** Rivals are given up once this many words have been placed with no loss. In a text that repeats, they would last for ever. */
  sureWords: 50,
  /** Words that were left out go on the speech beside them if it has this share of their usual length. */
  leastSpeechShare: 0.35,
  /** A shorter silence at the edge of garbage may be a stop's closure, and a shorter one within it does not part it. */
  leastPauseSeconds: 0.08,
  partingSeconds: 1,

  // Doubts, by the mean agreement of phones with their sound.
  /** A word does not fit below this; a short one must fall further, by the allowance over the root of its phones. */
  misfit: -1.2,
  misfitAllowance: 2.2,
  /** Nor if it gains this much less than the recording's others, over the root of its phones; beside garbage, this. */
  misfitShortfall: 33,
  garbageShortfall: 30,
  /** Beside garbage, a word is also suspect if it is drawn out so much, or cut off from its phrase by such a gap. */
  drawnOutRatio: 1.7,
  detachedSeconds: 0.3,
  /** A word that is said by itself is often slow. */
  aloneDrawnOutRatio: 3.5,
  /** A word of a list is suspect if its own place is less likely than this, when its gains are divided by the temperature. */
  leastPlaceChance: 0.6,
  placeTemperature: 7,
  /** A whole transcript does not fit below this. */
  mismatch: -0.8,
  /** A long text may be another recording's if no passage of it matches the speech this well. Chance gives about 16. */
  leastMatch: 28,
  /** Below this, other languages are tried. */
  wrongLanguage: -0.15,

  // The placing of boundaries.
  /** The weights of the class scores, the fitted models, the boundary odds, its two sides, and the lengths. */
  frames: 0.15,
  fitted: 0.05,
  boundary: 0.6,
  sides: 0.3,
  duration: 0.95,
  /** Added to a phone's length, before its logarithm is taken. */
  durationOffsetSeconds: 0.01,
  /** The length of the last phone before a pause, against others. */
  finalLength: 1.6,
  /** The typical length of the vowel of a filled pause. */
  hesitationSeconds: 0.2,
  /** Added per frame of a pause. The faint edges of words are easily taken for silence. */
  pauseBias: -0.25,
  /** How much of the length of a fitted phone is believed. */
  fittedDuration: 0.5,
};

export type SearchTuning = Readonly<typeof VALUES>;

/**
 * What test/bench/search-settings.ts and alignment-settings.ts chose, on speakers and languages that the model had not
 * heard. test/bench/repairs.ts shows what each repair gains.
 */
export const USUAL_TUNING: SearchTuning = Object.freeze(VALUES);
