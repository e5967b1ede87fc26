import { prefixSums } from '../../dsp/smoothing.ts';
import { variance } from '../../dsp/statistics.ts';
import type { Marginal } from './criteria.ts';

export interface GaussianMarginal extends Marginal {
  trace(from: number, to: number): number;
}

const LEAST_VARIANCE = 1e-6;

/** `floor` times the variance of the whole series is added to each segment's, which a few frames cannot estimate. */
export function gaussianMarginal(series: Float32Array, floor: number): GaussianMarginal {
  const sums = prefixSums(series);
  const squares = prefixSums(Float64Array.from(series, (x) => x * x));
  const added = Math.max(LEAST_VARIANCE, floor * variance(series));
  const meanOf = (from: number, to: number): number => (sums[to] - sums[from]) / (to - from);
  const varianceOf = (from: number, to: number): number =>
    Math.max(0, (squares[to] - squares[from]) / (to - from) - meanOf(from, to) ** 2);
  return {
    parameters: 2,
    logLikelihood: (from, to) => (-(to - from) / 2) * (Math.log(2 * Math.PI * (varianceOf(from, to) + added)) + 1),
    /** For one Gaussian, (1 + kurtosis) / 2. */
    trace(from: number, to: number): number {
      const [centre, spread] = [meanOf(from, to), varianceOf(from, to)];
      let fourth = 0;
      for (let i = from; i < to; i++) fourth += (series[i] - centre) ** 4;
      return spread > LEAST_VARIANCE ? (1 + fourth / (to - from) / spread ** 2) / 2 : 2;
    },
  };
}
