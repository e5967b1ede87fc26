// What the bundled model is, and how it is trained. See build/training/README.md.
import type { Calibration } from '../../core/neural/model-file.ts';
import type { Shape } from '../../core/neural/shape.ts';

export const SHAPE: Shape = { front: [16, 32], channels: 128, dilations: [1, 2, 4, 8, 1, 2, 16, 32, 1] };
export const PEAK_RATE = 0.01;
export const DECAY = 0.1;
export const DROPOUT = 0.08;
export const EXAMPLES_PER_REPLICA = 8;

/** Each set's share of the examples, and how much quicker its speech is made on average. */
export const SETS = {
  english: { share: 2.4, speed: 1.03 },
  german: { share: 2.8, speed: 1 },
  wordlists: { share: 4.4, speed: 1.03 },
  learners: { share: 4, speed: 1.3 },
  tusom: { share: 1.4, speed: 1.05 },
  calls: { share: 0.4, speed: 1.05 },
} as const;
export const NO_SPEECH_SHARE = 0.8;

/** The shares of the run after which the transcribed speech is labelled anew. Until the first it is not used. */
export const LABELLING = [0.1, 0.4, 0.72];
/** The share of the run after which the held-out speakers and languages join it. */
export const HELD_OUT_UNTIL = 0.72;
/** The weights that label, and those that are written, are a running mean over about this many steps. */
export const MEAN_STEPS = 250;

/** Per set: its examples in each step, the share that gets no conditions, and how much the voices are varied. */
export const FINISHING = {
  steps: 500,
  warmUpSteps: 20,
  rate: 0.002,
  sets: {
    english: { examples: 3, untouched: 0.1, variety: 0.8 },
    german: { examples: 3, untouched: 0.2, variety: 0.5 },
    // Field recordings have rooms and noise of their own.
    wordlists: { examples: 7, untouched: 0.85, variety: 0.5 },
  },
};

/** Fitted by test/bench/neural-settings.ts and alignment-settings.ts, to the model before the held-out speech joins. */
export const CALIBRATION: Calibration = {
  peaks: [2.23, 1.98, -1.26, 0.14, 0.27, -0.38, -0.04, 0.21],
  threshold: 0.45,
  trust: 1.6,
  aligned: [0.32, 0.55, -0.41, 0.17, 0.32, -0.46, -0.18, 0.43, -0.28, -0.05, -0.08, 0.21],
};
