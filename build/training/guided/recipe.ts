// The second network of --accurate, and how it is trained. See docs/accurate.md.

/** Per set: its minutes of speech, under random conditions and at other speeds, and its share of the examples. */
export const SETS = {
  english: { minutes: 32, share: 3.2, speed: 1 },
  german: { minutes: 30, share: 2.6, speed: 1 },
  wordlists: { minutes: 36, share: 4.8, speed: 1 },
  learners: { minutes: 18, share: 1.1, speed: 1.25 },
  tusom: { minutes: 6, share: 0.5, speed: 1 },
  calls: { minutes: 7, share: 0.5, speed: 1 },
  noSpeech: { minutes: 4, share: 0.5, speed: 1 },
} as const;
export type SetName = keyof typeof SETS;

/** One recording in so many of each transcribed set is labelled by the bundled model, and used. */
export const TRANSCRIBED_SHARDS = { learners: 9, tusom: 5, calls: 1 } as const;
/** A copy is played at one of these rates, which changes its pitch, its formants and its tempo. */
export const PLAYING_RATES: readonly number[] = [13600, 14400, 15200, 16000, 16000, 16800, 17600, 19200];
/** The encoder hears this share of the windows with one clip alone, and the others filled to a random length. */
export const ALONE_SHARE = 0.55;
export const LONGEST_WINDOW_SECONDS = 12;

/** It begins as the bundled network, with the weights shrunk and some noise added (Ash and Adams, 2020). */
export const START = { shrink: 0.5, noise: 0.5 };
export const EXAMPLES = 12;
export const PEAK_RATE = 0.008;
export const DECAY = 0.1;
export const DROPOUT = 0.1;
export const VARIETY = 0.6;
/** The share of examples in which it must do with the guide alone. */
export const DEAF_SHARE = 0.12;
/** The map from features to the guide: its gain, its rate against the network's, and the share of features dropped. */
export const PROJECTION = { gain: 0.3, rate: 0.15, decay: 0.5, dropout: 0.3 };
/** The share of the run after which the held-out speakers and languages join it. */
export const HELD_OUT_UNTIL = 0.6;
export const MEAN_STEPS = 120;
