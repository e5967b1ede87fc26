import { autocorrelation, levinson } from '../dsp/lpc.ts';

/** Per sample: the innovation and its variance under the model of the window that ends there, M₁. */
export interface MovingModel {
  errors: Float32Array;
  variances: Float32Array;
}

export interface HinkleyRule {
  /** δ. */
  bias: number;
  /** λ. */
  threshold: number;
}

export interface DivergenceTest {
  samples: Float32Array;
  order: number;
  /** Of the moving window, in samples. */
  length: number;
  moving: MovingModel;
  ruleAt(sample: number): HinkleyRule;
  /** Hears how far the sum lies below its maximum, over λ, and where that maximum was. */
  onFall?(sample: number, ratio: number, top: number): void;
}

const LEAST_VARIANCE = 1e-12;

/** Eq. 6 of Cho, Hong and Kim: zero on average while M₀ holds, and negative after a change. */
export function divergenceIncrement(error0: number, variance0: number, error1: number, variance1: number): number {
  const ratio = variance0 / variance1;
  return ((2 * error0 * error1) / variance1 - ((1 + ratio) * error0 * error0) / variance0 + 1 - ratio) / 2;
}

/** By the autocorrelation method, refitted every `stride` samples. */
export function movingModel(samples: Float32Array, taper: Float32Array, order: number, stride: number): MovingModel {
  const errors = new Float32Array(samples.length);
  const variances = new Float32Array(samples.length);
  const frame = new Float64Array(taper.length);
  // Without this division, the variances of the two models could not be compared.
  const taperEnergy = autocorrelation(taper, 0)[0];
  for (let first = taper.length; first < samples.length; first += stride) {
    const end = Math.min(samples.length, first + stride);
    for (let n = 0; n < frame.length; n++) frame[n] = taper[n] * samples[end - frame.length + n];
    const { filter, error } = levinson(autocorrelation(frame, order));
    variances.fill(Math.max(LEAST_VARIANCE, error / taperEnergy), first, end);
    for (let n = first; n < end; n++) {
      let sum = 0;
      for (let k = 0; k <= order; k++) sum += filter[k] * samples[n - k];
      errors[n] = sum;
    }
  }
  return { errors, variances };
}

/** The growing model M₀: Burg's lattice, updated at every sample. */
export class BurgLattice {
  readonly reflections: Float64Array;
  /** Of the innovation. */
  variance = LEAST_VARIANCE;
  readonly #backward: Float64Array;
  readonly #products: Float64Array;
  readonly #energies: Float64Array;
  #energy = 0;
  #count = 0;

  constructor(order: number) {
    this.reflections = new Float64Array(order);
    this.#backward = new Float64Array(order);
    this.#products = new Float64Array(order);
    this.#energies = new Float64Array(order).fill(LEAST_VARIANCE);
  }

  /** Takes in a sample, and returns its innovation. */
  push(sample: number): number {
    this.#energy += sample * sample;
    let variance = this.#energy / ++this.#count;
    let forward = sample;
    let backward = sample;
    for (let stage = 0; stage < this.reflections.length; stage++) {
      const delayed = this.#backward[stage];
      this.#products[stage] += forward * delayed;
      this.#energies[stage] += forward * forward + delayed * delayed;
      const reflection = (-2 * this.#products[stage]) / this.#energies[stage];
      this.reflections[stage] = reflection;
      this.#backward[stage] = backward;
      backward = delayed + reflection * forward;
      forward += reflection * delayed;
      variance *= 1 - reflection * reflection;
    }
    this.variance = Math.max(LEAST_VARIANCE, variance);
    return forward;
  }
}

/**
 * The first change after `from` by Hinkley's rule: the biased sum of eq. 6 falls λ below its maximum, and the change
 * is where that maximum was. `ratio` is the depth that the fall reaches within a window's length, over λ.
 */
export function nextChange(
  test: DivergenceTest,
  from: number,
  to: number,
): { sample: number; ratio: number } | undefined {
  const { samples, moving, length } = test;
  const growing = new BurgLattice(test.order);
  let [fall, top, deepest] = [0, from + length, 0];
  for (let n = from; n < to && !(deepest >= 1 && n > top + length); n++) {
    const error = growing.push(samples[n]);
    if (n < from + length) continue;
    const { bias, threshold } = test.ruleAt(n);
    fall = Math.max(
      0,
      fall - divergenceIncrement(error, growing.variance, moving.errors[n], moving.variances[n]) - bias,
    );
    if (deepest < 1 && fall === 0) [top, deepest] = [n + 1, 0];
    deepest = Math.max(deepest, fall / threshold);
    test.onFall?.(n, fall / threshold, top);
  }
  return deepest >= 1 ? { sample: top, ratio: deepest } : undefined;
}
