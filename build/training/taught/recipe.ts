// How the bundled network is taught by the mixture of --accurate. See build/training/README.md.

/** The mixture hears each set in so many parts, at each of these rates. Another rate makes another voice. */
export const LESSONS = {
  calls: { shards: 1, rates: [14400, 16000, 17600] },
  tusom: { shards: 2, rates: [16000] },
  learners: { shards: 10, rates: [16000] },
} as const;

/** Each set's share of the examples, and how much quicker its speech is made on average. */
export const SETS = {
  english: { share: 2.1, speed: 1.03 },
  german: { share: 2.5, speed: 1 },
  wordlists: { share: 3.8, speed: 1.03 },
  learners: { share: 5.6, speed: 1.25 },
  tusom: { share: 1.3, speed: 1.05 },
  calls: { share: 0.9, speed: 1 },
  noSpeech: { share: 0.7, speed: 1 },
} as const;
/** The mixture heard a lesson as it was recorded. The network hears it in rooms and babble more often than other speech. */
export const LESSON_CHANCES = { room: 0.55, noise: 0.45, babble: 0.4 };
/** The share of a lesson's loss that is to agree with the mixture's chances. The rest is to agree with its alignment. */
export const TEACHER_SHARE = 0.7;

export const EXAMPLES_PER_REPLICA = 8;
export const PEAK_RATE = 0.006;
export const DROPOUT = 0.05;
/** The share of the run after which the held-out speakers and languages join it. */
export const HELD_OUT_UNTIL = 0.68;
