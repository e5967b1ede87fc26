import { gaussianSmooth } from '../dsp/smoothing.ts';
import type { Frames } from '../features/frames.ts';
import { columns, overMaximum, smoothFrames, stepsIn } from './columns.ts';
import { defineMethod } from './define.ts';
import { type Detection, detectPeaks } from './detection.ts';
import { melCepstra, PAPER_CEPSTRA } from './front-end.ts';
import {
  cepstrumOptions,
  curveSmoothingOption,
  featureSmoothingOption,
  lagOption,
  measureOption,
  prominenceOption,
  switchOption,
} from './options.ts';

/** Eq. 1 of Almpanidis and Kotropoulos. As printed, its signed differences cancel and its maxima run over q, not t. */
export function deltaCepstralFunction(cepstra: Frames, lag: number, scaleEach: boolean): Float32Array {
  const sum = new Float32Array(cepstra.count);
  for (const series of columns(cepstra)) {
    const deltas = series.map((_, t) =>
      Math.abs(series[Math.min(series.length - 1, t + lag)] - series[Math.max(0, t - lag)]),
    );
    (scaleEach ? overMaximum(deltas) : deltas).forEach((delta, t) => {
      sum[t] += delta;
    });
  }
  return overMaximum(sum);
}

export const dcf = defineMethod({
  name: 'dcf',
  title: 'Delta cepstral function',
  description: 'Peaks of the summed change of the cepstral coefficients (Mitchell, Harper and Jamieson).',
  options: {
    threshold: prominenceOption(0.252, 1),
    measure: measureOption('height', 'prominence'),
    ...cepstrumOptions(11, 12, 70),
    smoothingMs: featureSmoothingOption(10),
    lagMs: lagOption(20),
    scaleEach: switchOption(false, 'Scale each coefficient', 'Divide the change of each coefficient by its maximum.'),
    curveSmoothingMs: curveSmoothingOption(5),
  },
  common: { backgroundDb: 9, shiftMs: 2 },
  paper: { ...PAPER_CEPSTRA, lagMs: 10, scaleEach: true },
  gaps: { threshold: 0.146, measure: 'prominence', noiseFloorDb: 120, smoothingMs: 0, curveSmoothingMs: 0 },
  detect(signal, options): Detection {
    const cepstra = smoothFrames(melCepstra(signal, options), options.smoothingMs);
    const change = deltaCepstralFunction(cepstra, stepsIn(options.lagMs, cepstra), options.scaleEach);
    const curve = overMaximum(gaussianSmooth(change, options.curveSmoothingMs / options.hopMs));
    return detectPeaks(cepstra, curve, options.measure, options.threshold);
  },
});
