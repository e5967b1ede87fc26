import { FRAME_SECONDS, TICK_SECONDS } from '../../neural/input.ts';
import { PARTS } from '../../neural/outputs.ts';
import type { Evidence } from './evidence.ts';
import { FIT_WIDTH } from './fit-features.ts';
import type { Refined } from './refine.ts';

/** Sums over the aligned examples of one phone. */
export interface PhoneSums {
  examples: number;
  /** Of the log of its length over the expected length. */
  logLengths: number;
  /** Per third: frames, and the sums of their cepstra and squared cepstra. */
  frames: number[];
  sums: number[];
  squares: number[];
}

/** What is known of the phones of the corpus at hand, by IPA; the blank one is silence. Plain data. */
export type CorpusFit = Map<string, PhoneSums>;

const PRIOR_EXAMPLES = 8;
const PRIOR_FRAMES = 8;
const VARIANCE_PRIOR_FRAMES = 60;

function sumsOf(fit: CorpusFit, ipa: string): PhoneSums {
  const zeros = (length: number): number[] => new Array(length).fill(0);
  const sums = fit.get(ipa) ?? {
    examples: 0,
    logLengths: 0,
    frames: zeros(PARTS),
    sums: zeros(PARTS * FIT_WIDTH),
    squares: zeros(PARTS * FIT_WIDTH),
  };
  fit.set(ipa, sums);
  return sums;
}

/** Enters the phones and pauses of an alignment, except where script and sound disagree. */
export function addExamples(fit: CorpusFit, evidence: Evidence, refined: readonly Refined[]): void {
  for (const item of refined) if (!item.doubted && item.end > item.start) addExample(fit, evidence, item);
}

function addExample(fit: CorpusFit, evidence: Evidence, { model: phone, start, end, tempo }: Refined): void {
  const own = sumsOf(fit, phone.ipa);
  own.examples++;
  if (phone.seconds) own.logLengths += Math.log(((end - start) * TICK_SECONDS) / (phone.seconds * tempo));
  const [from, to] = [start, end].map((tick) => (tick * TICK_SECONDS) / FRAME_SECONDS - 0.5);
  for (let frame = Math.max(0, Math.ceil(from)); frame < Math.min(to, evidence.frames); frame++) {
    const part = Math.floor((PARTS * (frame - from)) / (to - from));
    own.frames[part]++;
    for (let i = 0; i < FIT_WIDTH; i++) {
      const value = evidence.cepstra[frame * FIT_WIDTH + i];
      own.sums[part * FIT_WIDTH + i] += value;
      own.squares[part * FIT_WIDTH + i] += value * value;
    }
  }
}

/** The order of `fits` matters to the last bits of the sums, so callers keep it fixed. */
export function mergeFits(fits: readonly CorpusFit[]): CorpusFit {
  const merged: CorpusFit = new Map();
  for (const [ipa, other] of fits.flatMap((fit) => [...fit])) {
    const own = sumsOf(merged, ipa);
    own.examples += other.examples;
    own.logLengths += other.logLengths;
    for (const key of ['frames', 'sums', 'squares'] as const)
      own[key] = own[key].map((value, i) => value + other[key][i]);
  }
  return merged;
}

interface Gaussian {
  means: number[];
  precisions: number[];
  constant: number;
}

/** A diagonal Gaussian for each third of each phone, and the phones' lengths, drawn towards the pooled where data is thin. */
export class FittedPhones {
  static readonly #byFit = new WeakMap<CorpusFit, FittedPhones>();
  readonly #fit: CorpusFit;
  readonly #variance: number[];
  readonly #gaussians = new Map<string, Gaussian[]>();

  static of(fit: CorpusFit): FittedPhones {
    const phones = FittedPhones.#byFit.get(fit) ?? new FittedPhones(fit);
    FittedPhones.#byFit.set(fit, phones);
    return phones;
  }

  constructor(fit: CorpusFit) {
    this.#fit = fit;
    this.#variance = Array.from({ length: FIT_WIDTH }, (_, i) => {
      let [scatter, count] = [1, 1];
      for (const [ipa, { frames, sums, squares }] of fit) {
        for (let part = 0; part < PARTS && ipa !== ''; part++) {
          scatter += squares[part * FIT_WIDTH + i] - sums[part * FIT_WIDTH + i] ** 2 / Math.max(1, frames[part]);
          count += Math.max(0, frames[part] - 1);
        }
      }
      return scatter / count;
    });
  }

  /** The log of how much longer than expected this corpus has a phone. */
  logLength(ipa: string): number {
    const own = this.#fit.get(ipa);
    return own ? own.logLengths / (own.examples + PRIOR_EXAMPLES) : 0;
  }

  /** Adds to `scores` the weighted log likelihood of a third of a phone, less a constant, from frame `from` on. */
  addScores(
    scores: Float32Array,
    { cepstra }: Evidence,
    ipa: string,
    part: number,
    weight: number,
    from: number,
  ): void {
    const thirds =
      this.#gaussians.get(ipa) ?? Array.from({ length: PARTS }, (_, third) => this.#gaussianOf(ipa, third));
    this.#gaussians.set(ipa, thirds);
    const { means, precisions, constant } = thirds[part];
    for (let frame = 0, at = from * FIT_WIDTH; frame < scores.length; frame++, at += FIT_WIDTH) {
      let sum = constant;
      for (let i = 0; i < FIT_WIDTH; i++) {
        const deviation = cepstra[at + i] - means[i];
        sum += precisions[i] * deviation * deviation;
      }
      scores[frame] -= 0.5 * weight * sum;
    }
  }

  #gaussianOf(ipa: string, part: number): Gaussian {
    const own = this.#fit.get(ipa) ?? sumsOf(new Map(), ipa);
    const all = own.frames.reduce((a, b) => a + b);
    const frames = own.frames[part];
    const gaussian: Gaussian = { means: [], precisions: [], constant: 0 };
    for (let i = 0; i < FIT_WIDTH; i++) {
      const at = part * FIT_WIDTH + i;
      const whole = (own.sums[i] + own.sums[FIT_WIDTH + i] + own.sums[2 * FIT_WIDTH + i]) / (all + 1);
      const mean = (own.sums[at] + PRIOR_FRAMES * whole) / (frames + PRIOR_FRAMES);
      const scatter = own.squares[at] - 2 * mean * own.sums[at] + frames * mean * mean;
      const vague = this.#variance[i] * (1 + PRIOR_FRAMES / (all + PRIOR_FRAMES));
      const variance = (scatter + VARIANCE_PRIOR_FRAMES * vague) / (frames + VARIANCE_PRIOR_FRAMES);
      gaussian.means.push(mean);
      gaussian.precisions.push(1 / variance);
      gaussian.constant += Math.log(variance / this.#variance[i]) - 1;
    }
    return gaussian;
  }
}
