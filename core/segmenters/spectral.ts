import { cosineDistance, mapColumns, smoothFrames, standardise, stepsIn } from './columns.ts';
import { defineMethod } from './define.ts';
import { type Detection, detectPeaks } from './detection.ts';
import { melBands } from './front-end.ts';
import {
  countOption,
  featureSmoothingOption,
  hopOption,
  lagOption,
  noiseFloorOption,
  prominenceOption,
  windowOption,
} from './options.ts';

export const spectral = defineMethod({
  name: 'spectral',
  title: 'Spectral change',
  description: 'Peaks of the cosine distance between log-mel spectra just before and just after each moment.',
  options: {
    threshold: prominenceOption(0.025, 2),
    windowMs: windowOption(10),
    hopMs: hopOption(5),
    bands: countOption(40, [8, 64], 'Bands', 'The number of mel bands.'),
    noiseFloorDb: noiseFloorOption(70),
    smoothingMs: featureSmoothingOption(10),
    lagMs: lagOption(10),
  },
  common: { backgroundDb: 9, shiftMs: 2 },
  // No paper describes this baseline; the preset is its plainest form.
  paper: {},
  gaps: { threshold: 0.094, windowMs: 20, hopMs: 10, smoothingMs: 0, lagMs: 10, bands: 40, noiseFloorDb: 120 },
  detect(signal, options): Detection {
    const bands = mapColumns(melBands(signal, options, options.bands), standardise);
    const distances = cosineDistance(smoothFrames(bands, options.smoothingMs), stepsIn(options.lagMs, bands));
    return detectPeaks(bands, distances, 'prominence', options.threshold);
  },
});
