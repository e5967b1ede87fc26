import { prefixSums } from '../../dsp/smoothing.ts';
import { digamma, logGamma, trigamma } from '../../dsp/special.ts';
import { variance } from '../../dsp/statistics.ts';
import type { Marginal } from './criteria.ts';

/** The two-sided generalised Gamma distribution, c bᵃ |x|ᵃᶜ⁻¹ exp(−b |x|ᶜ) / 2Γ(a) (eq. 26). */
export interface Gamma {
  a: number;
  b: number;
  c: number;
}

export interface GammaMarginal extends Marginal {
  estimate(from: number, to: number): Gamma & { logLikelihood: number };
  /** θᵀIθ, with the information of all the frames. */
  information(from: number, to: number): number;
}

export interface OnlineRates {
  /** ξ of eq. C.4. */
  forgetting: number;
  /** μ of eq. C.5. */
  learningRate: number;
}

export interface GammaOptions extends OnlineRates {
  /** `grid` tries each power c from 1 / `powerRange` to `powerRange`, an octave apart. */
  estimator: 'grid' | 'online';
  powerRange: number;
  floor: number;
}

/** The density has no value at zero. */
const LEAST_MAGNITUDE = 1e-4;
const LEAST_SPREAD = 1e-6;
const ONLINE_PASSES = 3;

/** The root of ln a − ψ₀(a) = s (eq. C.7), within 1.5%, by Minka's closed form. */
export function shapeOf(s: number): number {
  return (3 - s + Math.sqrt((s - 3) ** 2 + 24 * s)) / (12 * s);
}

/** The Fisher information of one observation about (a, b, c): eq. B.6. */
export function fisherInformation({ a, b, c }: Gamma): number[][] {
  const u = digamma(a) - Math.log(b);
  const [ab, ac, bc] = [-1 / b, -u / c, (a * u + 1) / (b * c)];
  return [
    [trigamma(a), ab, ac],
    [ab, a / (b * b), bc],
    [ac, bc, (a * u * u + 2 * u + a * trigamma(a) + 1) / (c * c)],
  ];
}

/** θᵀIθ for one observation: eq. B.11. */
export function informationLength(gamma: Gamma): number {
  const theta = [gamma.a, gamma.b, gamma.c];
  return fisherInformation(gamma).reduce(
    (sum, row, i) => sum + theta[i] * (row[0] * theta[0] + row[1] * theta[1] + row[2] * theta[2]),
    0,
  );
}

/** S₁, S₂ and S₃ of eq. C.4 with equal weights, from the logarithms of the magnitudes. */
function statistics(logs: Float64Array, c: number): [number, number, number] {
  let [s1, s2, s3] = [0, 0, 0];
  for (let i = 0; i < logs.length; i++) {
    const power = Math.exp(c * logs[i]);
    s1 += power;
    s2 += c * logs[i];
    s3 += power * c * logs[i];
  }
  return [s1 / logs.length, s2 / logs.length, s3 / logs.length];
}

/** The power c by the online gradient ascent of eq. C.4 and C.5, from c = 1. Eq. C.6 prints S₁ for S₂. */
export function onlinePower(logs: Float64Array, { forgetting, learningRate }: OnlineRates, range: number): number {
  let c = 1;
  let [s1, s2, s3] = statistics(logs, c);
  for (let n = 0; n < ONLINE_PASSES * logs.length; n++) {
    const log = c * logs[n % logs.length];
    const power = Math.exp(log);
    s1 += forgetting * (power - s1);
    s2 += forgetting * (log - s2);
    s3 += forgetting * (power * log - s3);
    const a = shapeOf(Math.max(LEAST_SPREAD, Math.log(s1) - s2));
    c = Math.min(range, Math.max(1 / range, c + learningRate * (1 / a + s2 - s3 / s1)));
  }
  return c;
}

/** `floor` widens each segment's distribution by that share of the whole series' spread. */
export function gammaMarginal(series: Float32Array, options: GammaOptions): GammaMarginal {
  const logs = Float64Array.from(series, (x) => Math.log(Math.max(LEAST_MAGNITUDE, Math.abs(x))));
  const logSums = prefixSums(logs);
  const added = (options.floor * variance(logs)) / 2;
  const octaves = options.estimator === 'grid' ? Math.floor(Math.log2(options.powerRange)) : -1;
  const grid = Array.from({ length: Math.max(0, 2 * octaves + 1) }, (_, i) => {
    const c = 2 ** (i - octaves);
    return { c, powers: logs.map((log) => Math.exp(c * log)) };
  });

  /** Eq. C.7 to C.9; the last is the mean per observation. */
  function fitAt(c: number, s1: number, from: number, to: number): ReturnType<GammaMarginal['estimate']> {
    const meanLog = (logSums[to] - logSums[from]) / (to - from);
    const s = Math.max(LEAST_SPREAD, Math.log(s1) - c * meanLog + added * c * c);
    const a = shapeOf(s);
    const perFrame = Math.log(c / 2) - logGamma(a) + a * Math.log(a) - a - a * s - meanLog;
    return { a, b: a / s1, c, logLikelihood: (to - from) * perFrame };
  }
  function estimate(from: number, to: number): ReturnType<GammaMarginal['estimate']> {
    let best: ReturnType<GammaMarginal['estimate']> | undefined;
    for (const { c, powers } of grid) {
      // Summed afresh, since running sums of eighth powers would lose the quiet frames.
      let sum = 0;
      for (let i = from; i < to; i++) sum += powers[i];
      const tried = fitAt(c, sum / (to - from), from, to);
      if (!best || tried.logLikelihood > best.logLikelihood) best = tried;
    }
    if (best) return best;
    const segment = logs.subarray(from, to);
    const c = onlinePower(segment, options, options.powerRange);
    return fitAt(c, statistics(segment, c)[0], from, to);
  }
  return {
    parameters: 3,
    estimate,
    logLikelihood: (from, to) => estimate(from, to).logLikelihood,
    information: (from, to) => (to - from) * informationLength(estimate(from, to)),
  };
}
