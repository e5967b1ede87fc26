import { CEPSTRA, THIRDS, TICK_SECONDS } from './acoustic-model.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import type { PhoneModel } from './phone-model.ts';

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
    frames: zeros(THIRDS),
    sums: zeros(THIRDS * CEPSTRA),
    squares: zeros(THIRDS * CEPSTRA),
  };
  fit.set(ipa, sums);
  return sums;
}

/** An aligned phone or pause, in ticks of the posteriors. */
export interface FitExample {
  start: number;
  end: number;
  model: PhoneModel;
  /** The transcript and the sound disagree here: a word that was not heard, or speech that is not in the transcript. */
  doubted: boolean;
  /** How much longer than usual it is expected to be, from the speech around it and its place in the phrase. */
  tempo: number;
}

/** Enters the phones and pauses of an alignment, except where transcript and sound disagree. */
export function addExamples(fit: CorpusFit, posteriors: FramePosteriors, refined: readonly FitExample[]): void {
  for (const item of refined) if (!item.doubted && item.end > item.start) addExample(fit, posteriors, item);
}

function addExample(
  fit: CorpusFit,
  posteriors: FramePosteriors,
  { model: phone, start, end, tempo }: FitExample,
): void {
  const own = sumsOf(fit, phone.ipa);
  own.examples++;
  if (phone.seconds) own.logLengths += Math.log(((end - start) * TICK_SECONDS) / (phone.seconds * tempo));
  const [from, to] = [start, end].map((tick) => (tick * TICK_SECONDS) / posteriors.model.frameSeconds - 0.5);
  for (let frame = Math.max(0, Math.ceil(from)); frame < Math.min(to, posteriors.frames); frame++) {
    const part = Math.floor((THIRDS * (frame - from)) / (to - from));
    own.frames[part]++;
    for (let i = 0; i < CEPSTRA; i++) {
      const value = posteriors.cepstra[frame * CEPSTRA + i];
      own.sums[part * CEPSTRA + i] += value;
      own.squares[part * CEPSTRA + i] += value * value;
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
    this.#variance = Array.from({ length: CEPSTRA }, (_, i) => {
      let [scatter, count] = [1, 1];
      for (const [ipa, { frames, sums, squares }] of fit) {
        for (let part = 0; part < THIRDS && ipa !== ''; part++) {
          scatter += squares[part * CEPSTRA + i] - sums[part * CEPSTRA + i] ** 2 / Math.max(1, frames[part]);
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
    { cepstra }: FramePosteriors,
    ipa: string,
    part: number,
    weight: number,
    from: number,
  ): void {
    const thirds =
      this.#gaussians.get(ipa) ?? Array.from({ length: THIRDS }, (_, third) => this.#gaussianOf(ipa, third));
    this.#gaussians.set(ipa, thirds);
    const { means, precisions, constant } = thirds[part];
    for (let frame = 0, at = from * CEPSTRA; frame < scores.length; frame++, at += CEPSTRA) {
      let sum = constant;
      for (let i = 0; i < CEPSTRA; i++) {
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
    for (let i = 0; i < CEPSTRA; i++) {
      const at = part * CEPSTRA + i;
      const whole = (own.sums[i] + own.sums[CEPSTRA + i] + own.sums[2 * CEPSTRA + i]) / (all + 1);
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
