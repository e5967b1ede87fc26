import { prefixSums } from '../dsp/smoothing.ts';
import { columns, smoothFrames } from './columns.ts';
import { type ChangeFunctions, defineFittedMethod, fittingOptions } from './fitting.ts';
import { melBands } from './front-end.ts';
import {
  countOption,
  featureSmoothingOption,
  hopOption,
  type NumberOption,
  noiseFloorOption,
  numberOption,
  windowOption,
} from './options.ts';

/** Eq. 2 of Cherniz, Torres and Rufiner: the gap between the means of `reach` frames before and after. */
export function jumpFunction(series: Float32Array, reach: number): Float32Array {
  const sums = prefixSums(series);
  return series.map((_, m) => {
    const frames = Math.min(reach, m, series.length - 1 - m);
    return frames > 0 ? Math.abs(sums[m] - sums[m - frames] - sums[m + 1 + frames] + sums[m + 1]) / frames : 0;
  });
}

export const jumpFramesOption = (frames: number): NumberOption =>
  countOption(frames, [1, 20], 'Jump window (frames)', 'α: how many frames are averaged on each side.');

export const PAPER_FITTING = {
  windowMs: 20,
  hopMs: 10,
  threshold: 0.05,
  measure: 'rise',
  fittingFrames: 3,
} as const;

export const jump = defineFittedMethod({
  name: 'jump',
  title: 'Jump function',
  description: 'Clusters of sudden jumps in the energies of mel bands (Esposito and Aversano).',
  options: {
    ...fittingOptions({ threshold: 0.154, measure: 'rise', fittingFrames: 4, leastTransitions: 3 }),
    jumpFrames: jumpFramesOption(2),
    windowMs: windowOption(20),
    hopMs: hopOption(10),
    bands: countOption(8, [4, 32], 'Bands', 'The number of mel bands.'),
    exponent: numberOption(
      0.1,
      [0, 1],
      'Compression',
      'The power to which energies are raised; 0 takes their logarithm.',
    ),
    smoothingMs: featureSmoothingOption(0),
    noiseFloorDb: noiseFloorOption(70),
  },
  common: { backgroundDb: 9, shiftMs: 2 },
  paper: { ...PAPER_FITTING, jumpFrames: 6, bands: 8 },
  gaps: { leastTransitions: 1, exponent: 0, smoothingMs: 0, noiseFloorDb: 120 },
  changeFunctions(signal, options): ChangeFunctions {
    const logs = melBands(signal, options, options.bands);
    const values = options.exponent > 0 ? logs.values.map((log) => Math.exp(options.exponent * log)) : logs.values;
    const bands = columns(smoothFrames({ ...logs, values }, options.smoothingMs));
    return {
      start: logs.start,
      step: logs.step,
      functions: bands.map((band) => jumpFunction(band, options.jumpFrames)),
    };
  },
});
