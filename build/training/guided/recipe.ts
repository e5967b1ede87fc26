// The second network of --accurate, and how it is trained. See build/training/README.md.

/**
 * Per set: its minutes of speech, under random conditions and at other speeds, and its share of the examples. The encoder
 * hears some minutes as it hears a block of a guide, and the others as it hears the window of a draft.
 */
export const SETS = {
  english: { minutes: { block: 32, draft: 22 }, share: 3.2, speed: 1 },
  german: { minutes: { block: 30, draft: 18 }, share: 2.6, speed: 1 },
  wordlists: { minutes: { block: 36, draft: 30 }, share: 4.8, speed: 1 },
  learners: { minutes: { block: 18, draft: 10 }, share: 1.3, speed: 1.25 },
  tusom: { minutes: { block: 6, draft: 4 }, share: 0.5, speed: 1 },
  calls: { minutes: { block: 7, draft: 4 }, share: 0.5, speed: 1 },
  noSpeech: { minutes: { block: 4, draft: 6 }, share: 0.8, speed: 1 },
} as const;
export type SetName = keyof typeof SETS;
export const HEARINGS = ['block', 'draft'] as const;
export type Hearing = (typeof HEARINGS)[number];

/** One recording in so many of each transcribed set is labelled by the bundled model, and used. */
export const TRANSCRIBED_SHARDS = { learners: 9, tusom: 5, calls: 1 } as const;
/** A copy is played at one of these rates, which changes its pitch, its formants and its tempo. */
export const PLAYING_RATES: readonly number[] = [13600, 14400, 15200, 16000, 16000, 16800, 17600, 19200];
/** The encoder hears this share of the windows with one clip alone, and the others filled to a random length. */
export const ALONE_SHARE = 0.55;
export const LONGEST_WINDOW_SECONDS = 12;
/** A draft's window has the recording's own level, and so a root mean square anywhere between these. */
export const DRAFT_LEVELS = [0.004, 0.2] as const;

/** It begins as the bundled network, with the weights shrunk and some noise added (Ash and Adams, 2020). */
export const START = { shrink: 0.5, noise: 0.5 };
export const EXAMPLES_PER_REPLICA = 6;
export const PEAK_RATE = 0.008;
export const DECAY = 0.1;
export const DROPOUT = 0.1;
export const VARIETY = 0.6;
/** The share of examples in which it must do with the guide alone. */
export const DEAF_SHARE = 0.12;
/** The share in which the guide begins late or ends early, as that of a draft does at the edges of its utterance. */
export const CUT_SHARE = 0.15;
/** The map from features to the guide: its gain, its rate against the network's, and the share of features dropped. */
export const PROJECTION = { gain: 0.3, rate: 0.15, decay: 0.5, dropout: 0.3 };
/** The share of the run after which the held-out speakers and languages join it. */
export const HELD_OUT_UNTIL = 0.72;
export const MEAN_STEPS = 300;
