import { seededRandom } from '../dsp/random.ts';
import { evenSample } from '../dsp/statistics.ts';
import { InputError } from '../errors.ts';
import type { MixedModel } from '../neural/mixture.ts';
import { type Notation, notationOf } from '../phones/notation.ts';
import type { Piece } from './cutting.ts';
import { distillationExamplesOf } from './distillation.ts';
import { fineTune } from './fine-tune.ts';
import { clipPhones, type LabelledClip } from './labelled-clip.ts';
import { isEnoughToLearn, LEAST_BOUNDARIES } from './material.ts';
import { type Scores, scoresOf, type ValidationCounts, validate } from './validation.ts';

export interface Adaptation {
  model: MixedModel;
  /** By cross-validation: `after` is of the same training on half of the material, tested on the other half. */
  before: Scores;
  after: Scores;
  better: boolean;
  counts: { boundaries: number; testedBoundaries: number; seconds: number };
}

const FOLDS = 2;
/** One fold is test enough once it has this many boundaries. */
const ENOUGH_TESTED_BOUNDARIES = 400;
const MOST_TESTED_PIECES = 60;

function clipOf({ signal, intervals, labelled, guide }: Piece, notation: Notation): LabelledClip {
  const phones = clipPhones(intervals, notation);
  return {
    samples: signal.samples,
    guide,
    phones: labelled ? phones : phones.map((phone) => ({ ...phone, classes: [] })),
  };
}

function secondsOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { intervals }) => sum + intervals[intervals.length - 1].end - intervals[0].start, 0);
}

function boundariesOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { intervals }) => sum + intervals.length - 1, 0);
}

/**
 * Adapts a model to checked speech. The scores are those of cross-validation: the very training that makes the result is
 * also run without each part of the material, and tested on that part. The result then learns from all of it.
 */
export async function adapt(
  base: MixedModel,
  pieces: readonly Piece[],
  seed: number,
  progress?: (fraction: number) => void,
): Promise<Adaptation> {
  const boundaries = boundariesOf(pieces);
  if (!isEnoughToLearn({ boundaries, pieces: pieces.length })) {
    throw new InputError(
      `There is too little to learn from: ${boundaries} checked boundaries in ${pieces.length} stretches of speech. It takes ${LEAST_BOUNDARIES} or more, in at least two words or sentences; check some more.`,
    );
  }
  const notation = notationOf(pieces.flatMap(({ intervals }) => intervals.map(({ text }) => text)));
  const random = seededRandom(seed);
  const distillation = await distillationExamplesOf(base, random);
  const folds = Array.from({ length: FOLDS }, (_, fold) => pieces.filter((_, i) => i % FOLDS === fold));
  const tested = boundariesOf(folds[0]) >= ENOUGH_TESTED_BOUNDARIES ? folds.slice(0, 1) : folds;
  const learnFrom = (some: readonly Piece[], run: number): MixedModel =>
    fineTune(
      base,
      distillation,
      some.map((piece) => clipOf(piece, notation)),
      secondsOf(some),
      random,
      (fraction) => progress?.((run + fraction) / (tested.length + 1)),
    );
  const [before, after]: ValidationCounts[][] = [[], []];
  for (const [run, fold] of tested.entries()) {
    const copy = learnFrom(folds.filter((other) => other !== fold).flat(), run);
    for (const piece of evenSample(fold, MOST_TESTED_PIECES)) {
      before.push(validate(base, piece, notation));
      after.push(validate(copy, piece, notation));
    }
  }
  const scores = { before: scoresOf(before), after: scoresOf(after) };
  const merit = ({ f1, aligned = 0 }: Scores): number => f1 + aligned;
  return {
    model: learnFrom(pieces, tested.length),
    ...scores,
    better: scores.after.f1 >= scores.before.f1 && merit(scores.after) > merit(scores.before),
    counts: {
      boundaries,
      testedBoundaries: before.reduce((sum, { found }) => sum + found.reference, 0),
      seconds: secondsOf(pieces),
    },
  };
}
