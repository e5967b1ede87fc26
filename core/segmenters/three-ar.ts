import { type Signal, toSamples } from '../audio/signal.ts';
import { type ArFrame, arFrame, gainNormalised, itakuraSaito } from '../dsp/distortion.ts';
import { findPeaks } from '../dsp/peaks.ts';
import { movingMean } from '../dsp/smoothing.ts';
import { hamming } from '../dsp/windows.ts';
import { defineMethod, type OptionsOf } from './define.ts';
import type { Detection } from './detection.ts';
import { preEmphasised } from './front-end.ts';
import {
  choiceOption,
  countOption,
  hopOption,
  noiseFloorOption,
  numberOption,
  orderOption,
  powerShare,
  preEmphasisOption,
  rateOption,
  switchOption,
  windowOption,
} from './options.ts';

/** nₛ of the paper. */
const FINE_STEP_SECONDS = 0.001;

const OPTIONS = {
  threshold: numberOption(2.4, [0.01, 100], 'Threshold', 'λ: how unlike two steady stretches must be.'),
  gain: switchOption(true, 'Count loudness', 'A change of level alone also makes two stretches unlike.'),
  placement: choiceOption(
    ['peak', 'likelihood', 'equidistant'],
    'Placement',
    'At the fastest change, or equally far from both stretches with or without their gains.',
  ),
  symmetric: switchOption(true, 'Symmetric curve', 'Measure change in both directions, on a logarithmic scale.'),
  windowMs: windowOption(25),
  hopMs: hopOption(5),
  lagFrames: countOption(
    2,
    [1, 10],
    'Lag (frames)',
    'n′: how far before and after each frame the compared frames lie.',
  ),
  meanFrames: countOption(1, [0, 10], 'Curve smoothing (frames)', 'How far on either side the mean filter reaches.'),
  order: orderOption(16),
  preEmphasis: preEmphasisOption(0),
  noiseFloorDb: noiseFloorOption(30),
  sampleRate: rateOption(16000),
};

/** Three-model segmentation (Cho, Hong and Kim): a boundary between each pair of unlike steady stretches. */
function detect({ samples: plain, sampleRate }: Signal, options: OptionsOf<typeof OPTIONS>): Detection {
  const samples = preEmphasised(plain, options.preEmphasis);
  const [length, hop] = [options.windowMs, options.hopMs].map((ms) => toSamples(ms / 1000, sampleRate));
  const taper = hamming(length);
  const frameFrom = (first: number): ArFrame =>
    arFrame(samples, first, taper, options.order, powerShare(options.noiseFloorDb));
  const count = Math.max(0, Math.floor((samples.length - length) / hop) + 1);
  const frames = Array.from({ length: count }, (_, i) => frameFrom(i * hop));

  const distances = Float32Array.from(frames, (_, n) => {
    const [before, after] = [
      frames[Math.max(0, n - options.lagFrames)],
      frames[Math.min(count - 1, n + options.lagFrames)],
    ];
    const forward = gainNormalised(before, after); // eq. 15
    return options.symmetric ? Math.log1p(forward + gainNormalised(after, before)) : forward;
  });
  const values = movingMean(distances, options.meanFrames);
  const troughs = findPeaks([-Infinity, ...values.map((value) => -value), -Infinity], 1).map(({ index }) => index - 1);

  /** The first sample of the frame that is centred on the change. */
  function changeBetween(before: number, after: number): number {
    if (options.placement === 'peak')
      return hop * (before + (findPeaks(values.subarray(before, after + 1))[0]?.position ?? 0));
    const distortion = options.placement === 'likelihood' ? itakuraSaito : gainNormalised;
    let [best, least] = [before * hop, Infinity];
    for (let first = before * hop; first <= after * hop; first += toSamples(FINE_STEP_SECONDS, sampleRate)) {
      const moving = frameFrom(first);
      const imbalance = Math.abs(distortion(moving, frames[before]) - distortion(moving, frames[after])); // eq. 11 and 13
      if (imbalance < least) [best, least] = [first, imbalance];
    }
    return best;
  }
  const distortion = options.gain ? itakuraSaito : gainNormalised;
  const changes = troughs.slice(1).map((after, i) => {
    const [first, second] = [frames[troughs[i]], frames[after]];
    const unlikeness = Math.max(distortion(first, second), distortion(second, first)); // eq. 17
    // The distortion spans many orders of magnitude; its logarithm spreads the strengths out.
    return {
      time: (changeBetween(troughs[i], after) + length / 2) / sampleRate,
      ratio: Math.log1p(unlikeness) / Math.log1p(options.threshold),
    };
  });
  return { curve: { start: length / 2 / sampleRate, step: hop / sampleRate, values }, changes };
}

export const threeAr = defineMethod({
  name: 'three-ar',
  title: 'Three AR models',
  description: 'A boundary between each pair of unlike steady stretches (Cho, Hong and Kim).',
  options: OPTIONS,
  common: { backgroundDb: 9, shiftMs: -2 },
  paper: {
    threshold: 1,
    gain: false,
    placement: 'equidistant',
    symmetric: false,
    windowMs: 20,
    hopMs: 5,
    lagFrames: 2,
    order: 16,
    sampleRate: 8000,
  },
  gaps: { meanFrames: 2, preEmphasis: 0, noiseFloorDb: 90 },
  detect,
});
