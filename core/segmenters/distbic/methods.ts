import { maximum } from '../../dsp/statistics.ts';
import { columns, standardise } from '../columns.ts';
import { defineMethod } from '../define.ts';
import type { Detection } from '../detection.ts';
import { melCepstra, PAPER_CEPSTRA } from '../front-end.ts';
import type { Method } from '../method.ts';
import {
  cepstrumOptions,
  choiceOption,
  countOption,
  measureOption,
  type NumberOption,
  numberOption,
  switchOption,
} from '../options.ts';
import { abf2, bic, bicc, type Criterion, tic } from './criteria.ts';
import { type GammaMarginal, gammaMarginal } from './gamma.ts';
import { type GaussianMarginal, gaussianMarginal } from './gaussian.ts';
import { type TwoPassOptions, twoPass } from './two-pass.ts';

type Tuned = Omit<TwoPassOptions, 'measure' | 'passes'> & { floor: number };
type Names = Pick<Method, 'name' | 'title' | 'description'>;

const MOST_PASSES = 10;
const COMMON = { backgroundDb: 15, shiftMs: 1 };
/** The paper gives the features and λ. It gives no window or peak rule, so those are the best found for its features. */
const GAPS = {
  noiseFloorDb: 120,
  threshold: 0.25,
  measure: 'rise',
  sideMs: 50,
  leastSideMs: 20,
  mostSideMs: 200,
  floor: 0,
  passes: MOST_PASSES,
} as const;
const LEAST_POSITIVE = 3;

function passOptions(
  tuned: Tuned,
): Record<keyof Tuned | 'passes', NumberOption> & { measure: ReturnType<typeof measureOption> } {
  return {
    threshold: numberOption(
      tuned.threshold,
      [0.001, 5],
      'Threshold',
      'α: how far a peak must stand out, in standard deviations of the curve.',
    ),
    measure: measureOption('prominence', 'rise'),
    sideMs: numberOption(tuned.sideMs, [10, 200], 'Side (ms)', 'The length of each window in the first pass.'),
    penalty: numberOption(tuned.penalty, [0.001, 20], 'Penalty weight', 'λ: higher rejects more in the second pass.'),
    leastSideMs: numberOption(tuned.leastSideMs, [5, 200], 'Shortest side (ms)', 'Of each window in the second pass.'),
    mostSideMs: numberOption(tuned.mostSideMs, [10, 500], 'Longest side (ms)', 'Of each window in the second pass.'),
    floor: numberOption(
      tuned.floor,
      [0, 20],
      'Variance floor',
      "The share of the utterance's spread added to each segment's.",
    ),
    passes: countOption(
      1,
      [0, MOST_PASSES],
      'Second passes',
      'How often the criterion may go over the candidates that are left. 0 keeps them all.',
    ),
  };
}

function gaussianMethod(
  names: Names,
  criterion: Criterion<GaussianMarginal>,
  paperPenalty: number,
  tuned: Tuned,
): Method {
  return defineMethod({
    ...names,
    options: { ...passOptions(tuned), ...cepstrumOptions(10, 6, 70) },
    common: COMMON,
    paper: { ...PAPER_CEPSTRA, penalty: paperPenalty },
    gaps: GAPS,
    detect(signal, options): Detection {
      const cepstra = melCepstra(signal, options);
      const models = columns(cepstra).map((series) => gaussianMarginal(series, options.floor));
      return twoPass(cepstra, models, criterion, options);
    },
  });
}

/** The distribution sees only |x|, so a change of sign is lost unless every value is made positive. */
function madePositive(series: Float32Array): Float32Array {
  const standard = standardise(series);
  const lift = LEAST_POSITIVE + maximum(standard.map((x) => -x));
  return standard.map((x) => x + lift);
}

function gammaMethod(names: Names, criterion: Criterion<GammaMarginal>, tuned: Tuned): Method {
  return defineMethod({
    ...names,
    options: {
      ...passOptions(tuned),
      ...cepstrumOptions(10, 6, 70),
      positive: switchOption(true, 'Positive features', 'Shift each coefficient above zero, so that its sign counts.'),
      estimator: choiceOption(
        ['grid', 'online'],
        'Estimator',
        "Try powers an octave apart, or use the paper's gradient ascent.",
      ),
      powerRange: numberOption(2, [1, 8], 'Range of the power', 'The power c lies between 1 over this and this.'),
      forgetting: numberOption(0.05, [0.001, 0.5], 'Forgetting factor', 'ξ of the online estimator.'),
      learningRate: numberOption(0.05, [0.0001, 1], 'Learning rate', 'μ of the online estimator.'),
    },
    common: COMMON,
    paper: { ...PAPER_CEPSTRA, penalty: 1, positive: false, estimator: 'online' },
    gaps: { ...GAPS, powerRange: 8 },
    detect(signal, options): Detection {
      const cepstra = melCepstra(signal, options);
      const models = columns(cepstra).map((series) =>
        gammaMarginal(options.positive ? madePositive(series) : series, options),
      );
      return twoPass(cepstra, models, criterion, options);
    },
  });
}

/** The methods of Almpanidis and Kotropoulos: one algorithm, with a distribution and a criterion plugged in. */
export const DISTBIC_METHODS: Method[] = [
  gaussianMethod(
    {
      name: 'distbic',
      title: 'DISTBIC',
      description: 'Two passes over Gaussian models of the cepstrum; the Bayesian information criterion decides.',
    },
    bic,
    7,
    { threshold: 0.1, sideMs: 40, penalty: 0.18, leastSideMs: 10, mostSideMs: 50, floor: 3 },
  ),
  gaussianMethod(
    { name: 'disttic', title: 'DISTTIC', description: "DISTBIC with Takeuchi's information criterion." },
    tic,
    1,
    { threshold: 0.23, sideMs: 40, penalty: 1.93, leastSideMs: 10, mostSideMs: 50, floor: 0.3 },
  ),
  gammaMethod(
    { name: 'distbic-gamma', title: 'DISTBIC-Γ', description: 'DISTBIC with the generalised Gamma distribution.' },
    bic,
    { threshold: 0.2, sideMs: 40, penalty: 0.53, leastSideMs: 10, mostSideMs: 30, floor: 0.3 },
  ),
  gammaMethod(
    {
      name: 'distbicc-gamma',
      title: 'DISTBICC-Γ',
      description: 'DISTBIC-Γ with the criterion corrected for small samples.',
    },
    bicc,
    { threshold: 0.2, sideMs: 40, penalty: 0.31, leastSideMs: 20, mostSideMs: 50, floor: 0.3 },
  ),
  gammaMethod(
    {
      name: 'distabf2-gamma',
      title: 'DISTABF2-Γ',
      description: "DISTBIC-Γ with Bollen's approximate Bayes factor, from the Fisher information.",
    },
    abf2,
    { threshold: 0.174, sideMs: 40, penalty: 0.27, leastSideMs: 10, mostSideMs: 50, floor: 0.3 },
  ),
];
