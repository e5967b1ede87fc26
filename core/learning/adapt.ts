import { type Random, seededRandom } from '../dsp/random.ts';
import { InputError } from '../errors.ts';
import type { NeuralModel } from '../neural/model-file.ts';
import { type Notation, notationOf } from '../phones/notation.ts';
import { evenSample, type Piece } from './cutting.ts';
import { distillationExamplesOf } from './distillation.ts';
import { classSeconds, clipPhones, type LabelledClip } from './labelled-clip.ts';
import { LEAST_BOUNDARIES } from './material.ts';
import { type DistillationExample, scheduledRate, Trainer } from './trainer.ts';
import { pick, trainingExampleOf } from './training-example.ts';
import { type Scores, scoresOf, type ValidationCounts, validate } from './validation.ts';

export interface Adaptation {
  model: NeuralModel;
  /** On checked material that the model being scored did not train on. */
  before: Scores;
  after: Scores;
  better: boolean;
  counts: { boundaries: number; testedBoundaries: number; seconds: number };
}

/** Chosen by test/bench/learning.ts on the languages held out of training. */
export const ADAPTATION = {
  folds: 3,
  /** Per fold, for up to `LEAST_SECONDS` of speech. More speech gets more steps, by its square root. */
  steps: 55,
  batch: 4,
  /** Stretches of synthetic speech added to each batch. */
  distillation: 2,
  rate: 0.003,
  dropout: 0.1,
  variety: 0.5,
};
const LEAST_SECONDS = 25;
const MOST_TESTED_PIECES = 60;

function clipOf({ signal, intervals, labelled }: Piece, notation: Notation): LabelledClip {
  const phones = clipPhones(intervals, notation);
  return { samples: signal.samples, phones: labelled ? phones : phones.map((phone) => ({ ...phone, classes: [] })) };
}

function fineTune(
  base: NeuralModel,
  distillation: readonly DistillationExample[],
  clips: readonly LabelledClip[],
  steps: number,
  random: Random,
  onStep: (step: number) => void,
): NeuralModel {
  const { batch, rate, dropout, variety } = ADAPTATION;
  const trainer = new Trainer(base);
  for (let step = 0; step < steps; step++) {
    const examples = Array.from({ length: batch }, () => trainingExampleOf(pick(random, clips), random, variety));
    const rehearsed = Array.from({ length: ADAPTATION.distillation }, () => pick(random, distillation));
    trainer.step(
      step,
      [...examples, ...rehearsed],
      { rate: scheduledRate(rate, step, steps), decay: 0, dropout },
      random,
    );
    onStep(step);
  }
  return {
    ...base,
    weights: trainer.state.weights.slice(),
    classSeconds: classSeconds(clips, base.classSeconds),
  };
}

/**
 * Adapts a model to checked speech. One small test set would be mostly chance, so the material is dealt into folds, and
 * each fold is tested by a copy trained on the others. The result is the mean of those copies, which has seen it all.
 */
export async function adapt(
  base: NeuralModel,
  pieces: readonly Piece[],
  seed: number,
  progress?: (fraction: number) => void,
): Promise<Adaptation> {
  const boundaries = pieces.reduce((sum, { intervals }) => sum + intervals.length - 1, 0);
  if (boundaries < LEAST_BOUNDARIES || pieces.length < 2) {
    throw new InputError(
      `There is too little to learn from: ${boundaries} checked boundaries in ${pieces.length} stretches of speech. It takes ${LEAST_BOUNDARIES} or more, in at least two words or sentences; check some more.`,
    );
  }
  const notation = notationOf(pieces.flatMap(({ intervals }) => intervals.map(({ text }) => text)));
  const seconds = pieces.reduce(
    (sum, { intervals }) => sum + intervals[intervals.length - 1].end - intervals[0].start,
    0,
  );
  const steps = Math.round(ADAPTATION.steps * Math.sqrt(Math.max(1, seconds / LEAST_SECONDS)));
  const folds = Math.min(ADAPTATION.folds, pieces.length);
  const random = seededRandom(seed);
  const distillation = await distillationExamplesOf(base, random);
  const [before, after]: ValidationCounts[][] = [[], []];
  const weights = new Float32Array(base.weights.length);
  for (let fold = 0; fold < folds; fold++) {
    const clips = pieces.filter((_, i) => i % folds !== fold).map((piece) => clipOf(piece, notation));
    const copy = fineTune(base, distillation, clips, steps, random, (step) =>
      progress?.((fold + step / steps) / folds),
    );
    for (const piece of evenSample(
      pieces.filter((_, i) => i % folds === fold),
      MOST_TESTED_PIECES,
    )) {
      before.push(validate(base, piece, notation));
      after.push(validate(copy, piece, notation));
    }
    for (let i = 0; i < weights.length; i++) weights[i] += copy.weights[i] / folds;
  }
  const scores = { before: scoresOf(before), after: scoresOf(after) };
  const merit = ({ f1, aligned = 0 }: Scores): number => f1 + aligned;
  return {
    model: {
      ...base,
      weights,
      classSeconds: classSeconds(
        pieces.map((piece) => clipOf(piece, notation)),
        base.classSeconds,
      ),
    },
    ...scores,
    better: scores.after.f1 >= scores.before.f1 && merit(scores.after) > merit(scores.before),
    counts: { boundaries, testedBoundaries: before.reduce((sum, { found }) => sum + found.reference, 0), seconds },
  };
}
