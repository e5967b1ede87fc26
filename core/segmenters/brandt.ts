import { toSamples } from '../audio/signal.ts';
import { LagProducts } from '../dsp/lag-products.ts';
import { gaussianSmooth } from '../dsp/smoothing.ts';
import { defineMethod } from './define.ts';
import { type Detection, peakChanges, thinned } from './detection.ts';
import { preEmphasised } from './front-end.ts';
import {
  curveSmoothingOption,
  measureOption,
  noiseFloorOption,
  numberOption,
  orderOption,
  powerShare,
  preEmphasisOption,
  prominenceOption,
  rateOption,
} from './options.ts';

/** Eq. 42 of Makowski and Hossa: the log-likelihood ratio of two AR models against one, at every `hop` samples. */
export function likelihoodRatios(
  samples: Float32Array,
  order: number,
  side: number,
  hop: number,
  noise: number,
): Float32Array {
  const products = new LagProducts(samples, order);
  const logVariance = (from: number, to: number): number => Math.log(products.errorVariance(from, to, noise));
  const ratios = new Float32Array(Math.max(0, Math.floor((samples.length - order - 2 * side) / hop) + 1));
  for (let i = 0, at = order + side; i < ratios.length; i++, at += hop)
    ratios[i] =
      (side / 2) * (2 * logVariance(at - side, at + side) - logVariance(at - side, at) - logVariance(at, at + side));
  return ratios;
}

export const brandt = defineMethod({
  name: 'brandt',
  title: 'Likelihood ratio',
  description: 'Peaks of the likelihood ratio of two autoregressive models against one (Brandt; Tyagi and others).',
  options: {
    threshold: prominenceOption(35.6, 1000),
    measure: measureOption('prominence', 'height'),
    sideMs: numberOption(25, [5, 100], 'Side (ms)', 'The length of the stretch before and of that after.'),
    hopMs: numberOption(2, [0.4, 10], 'Step (ms)', 'The time from one test to the next.'),
    order: orderOption(12),
    preEmphasis: preEmphasisOption(0.53),
    noiseFloorDb: noiseFloorOption(37),
    curveSmoothingMs: curveSmoothingOption(2),
    spacingMs: numberOption(14, [0, 100], 'Least spacing (ms)', 'Of two peaks this close, only the stronger is kept.'),
    sampleRate: rateOption(16000),
  },
  common: { backgroundDb: 9, shiftMs: 2 },
  paper: { threshold: 43, sideMs: 20, hopMs: 0.42, sampleRate: 12000 },
  gaps: { measure: 'height', order: 10, preEmphasis: 0, noiseFloorDb: 90, curveSmoothingMs: 0, spacingMs: 14 },
  detect({ samples, sampleRate }, options): Detection {
    const [side, hop] = [options.sideMs, options.hopMs].map((ms) => toSamples(ms / 1000, sampleRate));
    const emphasised = preEmphasised(samples, options.preEmphasis);
    const ratios = likelihoodRatios(emphasised, options.order, side, hop, powerShare(options.noiseFloorDb));
    const values = gaussianSmooth(ratios, options.curveSmoothingMs / options.hopMs);
    const curve = { start: (options.order + side) / sampleRate, step: hop / sampleRate, values };
    return {
      curve,
      changes: thinned(peakChanges(curve, options.measure, options.threshold), options.spacingMs / 1000),
    };
  },
});
