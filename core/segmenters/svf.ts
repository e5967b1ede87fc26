import { movingMean } from '../dsp/smoothing.ts';
import { maximum } from '../dsp/statistics.ts';
import type { Frames } from '../features/frames.ts';
import { cosineDistance, smoothFrames, stepsIn } from './columns.ts';
import { defineMethod } from './define.ts';
import { type Detection, detectPeaks } from './detection.ts';
import { melCepstra, PAPER_CEPSTRA } from './front-end.ts';
import { cepstrumOptions, featureSmoothingOption, lagOption, numberOption, prominenceOption } from './options.ts';

/** Eq. 2 and 3 of Almpanidis and Kotropoulos, with the maximum taken over time. */
export function spectralVariationFunction(cepstra: Frames, meanReach: number, lag: number): Float32Array {
  const means = movingMean(cepstra.values, meanReach, cepstra.width);
  const centred = { ...cepstra, values: cepstra.values.map((value, i) => value - means[i]) };
  const cosines = cosineDistance(centred, lag).map((distance) => 1 - distance);
  const highest = maximum(cosines.map(Math.abs)) || 1;
  return cosines.map((cosine) => (1 - cosine / highest) / 2);
}

export const svf = defineMethod({
  name: 'svf',
  title: 'Spectral variation function',
  description: 'Peaks of the angle between cepstral vectors, taken about their local mean (Brugnara and others).',
  options: {
    threshold: prominenceOption(0.0174, 1),
    ...cepstrumOptions(10, 12, 70),
    smoothingMs: featureSmoothingOption(10),
    meanMs: numberOption(400, [10, 1000], 'Local mean (ms)', 'How far on either side the mean reaches.'),
    lagMs: lagOption(10),
  },
  common: { backgroundDb: 12, shiftMs: 2 },
  paper: { ...PAPER_CEPSTRA, lagMs: 10 },
  gaps: { threshold: 0.358, noiseFloorDb: 120, smoothingMs: 0, meanMs: 50 },
  detect(signal, options): Detection {
    const cepstra = smoothFrames(melCepstra(signal, options), options.smoothingMs);
    const curve = spectralVariationFunction(cepstra, stepsIn(options.meanMs, cepstra), stepsIn(options.lagMs, cepstra));
    return detectPeaks(cepstra, curve, 'prominence', options.threshold);
  },
});
