import type { z } from 'zod';
import { type Signal, toSamples } from '../audio/signal.ts';
import { melEdges } from '../dsp/filter-bank.ts';
import { principalComponents } from '../dsp/pca.ts';
import { gaussianSmooth } from '../dsp/smoothing.ts';
import { mean } from '../dsp/statistics.ts';
import { type Wavelet, waveletRows } from '../dsp/wavelet.ts';
import { standardise } from './columns.ts';
import { type ChangeFunctions, defineFittedMethod, fittingOptions } from './fitting.ts';
import { PRE_EMPHASIS, preEmphasised } from './front-end.ts';
import { jumpFramesOption, jumpFunction, PAPER_FITTING } from './jump.ts';
import {
  choiceOption,
  countOption,
  featureSmoothingOption,
  hopOption,
  numberOption,
  switchOption,
  windowOption,
} from './options.ts';

export interface HistogramOptions {
  bins: number;
  pseudoCount: number;
  /** Whose range the bins divide. */
  range: 'utterance' | 'pair';
  symmetric: boolean;
}

interface CmdOptions extends HistogramOptions {
  windowMs: number;
  hopMs: number;
  apartFrames: number;
  wavelet: Wavelet;
  scales: number;
  smoothingMs: number;
  components: number;
  centre: boolean;
}

const [LOWEST_HZ, HIGHEST_HZ] = [150, 7000];

/** With its mean left in, a component is zero where nothing changes, so its absolute value has no peak there. */
function overRootMeanSquare(series: Float32Array): Float32Array {
  const scale = Math.sqrt(mean(series.map((value) => value * value))) + 1e-6;
  return series.map((value) => value / scale);
}

function rangeOf(row: Float32Array, from: number, to: number): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = from; i < to; i++) {
    if (row[i] < low) low = row[i];
    if (row[i] > high) high = row[i];
  }
  return [low, high];
}

/**
 * The Kullback-Leibler divergence between the histograms of windows `apart` samples from each other (Cherniz, Torres
 * and Rufiner, eq. 1). The pseudo-count keeps it finite where a bin of the second window is empty.
 */
export function divergences(
  row: Float32Array,
  length: number,
  hop: number,
  apart: number,
  options: HistogramOptions,
): Float32Array {
  const { bins, pseudoCount, symmetric } = options;
  const values = new Float32Array(Math.max(0, Math.floor((row.length - length - apart) / hop) + 1));
  const logs = Float64Array.from({ length: length + 1 }, (_, count) => Math.log(count + pseudoCount));
  const [first, second] = [new Int32Array(bins), new Int32Array(bins)];
  const whole = rangeOf(row, 0, row.length);
  for (let frame = 0; frame < values.length; frame++) {
    const from = frame * hop;
    const [low, high] = options.range === 'pair' ? rangeOf(row, from, from + apart + length) : whole;
    const scale = high > low ? (bins * (1 - 1e-9)) / (high - low) : 0;
    first.fill(0);
    second.fill(0);
    for (let i = from; i < from + length; i++) {
      first[((row[i] - low) * scale) | 0]++;
      second[((row[i + apart] - low) * scale) | 0]++;
    }
    let sum = 0;
    for (let bin = 0; bin < bins; bin++)
      sum += (first[bin] + (symmetric ? -second[bin] : pseudoCount)) * (logs[first[bin]] - logs[second[bin]]);
    values[frame] = sum / (length + bins * pseudoCount);
  }
  return values;
}

/** The leading principal components of the continuous multiresolution divergence, dated between the two windows. */
function cmdComponents(
  { samples, sampleRate }: Signal,
  options: CmdOptions,
): { start: number; step: number; components: Float32Array[] } {
  const [length, hop] = [options.windowMs, options.hopMs].map((ms) => toSamples(ms / 1000, sampleRate));
  const apart = options.apartFrames * hop;
  const peaksHz = melEdges(options.scales - 2, LOWEST_HZ, HIGHEST_HZ);
  const rows = waveletRows({ samples: preEmphasised(samples, PRE_EMPHASIS), sampleRate }, options.wavelet, peaksHz);
  const scales = Array.from(rows, (row) => {
    const smoothed = gaussianSmooth(divergences(row, length, hop, apart, options), options.smoothingMs / options.hopMs);
    return options.centre ? standardise(smoothed) : overRootMeanSquare(smoothed);
  });
  const components = principalComponents(scales, options.components);
  return { start: (length + apart) / 2 / sampleRate, step: hop / sampleRate, components };
}

function cmdOptions(tuned: Omit<CmdOptions, 'wavelet' | 'range' | 'symmetric' | 'hopMs'>): {
  [Key in keyof CmdOptions]: z.ZodType<CmdOptions[Key]>;
} {
  return {
    windowMs: windowOption(tuned.windowMs),
    hopMs: hopOption(10),
    apartFrames: countOption(
      tuned.apartFrames,
      [1, 10],
      'Windows apart (frames)',
      'The distance between the compared windows.',
    ),
    wavelet: choiceOption(['mexican-hat', 'morlet'], 'Wavelet', 'Morlet has narrower bands.'),
    scales: countOption(tuned.scales, [8, 48], 'Scales', `Spaced in mel from ${LOWEST_HZ} to ${HIGHEST_HZ} Hz.`),
    bins: countOption(tuned.bins, [4, 256], 'Histogram bins', 'Into how many parts the range of each scale is cut.'),
    range: choiceOption(['utterance', 'pair'], 'Histogram range', 'That of the utterance, or of the two windows.'),
    pseudoCount: numberOption(tuned.pseudoCount, [0.01, 100], 'Pseudo-count', 'Added to every bin.'),
    symmetric: switchOption(true, 'Symmetric divergence', 'Add the divergences in both directions.'),
    smoothingMs: featureSmoothingOption(tuned.smoothingMs),
    centre: switchOption(tuned.centre, 'Remove the mean', 'Of each scale, before the principal components are taken.'),
    components: countOption(tuned.components, [1, 8], 'Principal components', 'How many features are kept.'),
  };
}

const PAPER = { ...PAPER_FITTING, apartFrames: 1, centre: true, symmetric: false, components: 8 } as const;
/** The paper names no wavelet, scales or bins, and no scale for β. Its bins carry the index of a scale, not of a frame. */
const GAPS = {
  leastTransitions: 1,
  commonScale: true,
  wavelet: 'morlet',
  scales: 32,
  bins: 32,
  range: 'utterance',
  pseudoCount: 0.5,
  smoothingMs: 0,
} as const;

export const jumpCmd = defineFittedMethod({
  name: 'jump-cmd',
  title: 'Jump function on CMD',
  description: 'The jump function on the continuous multiresolution divergence (Cherniz, Torres and Rufiner).',
  options: {
    ...fittingOptions({ threshold: 0.0984, measure: 'prominence', fittingFrames: 4, leastTransitions: 3 }),
    jumpFrames: jumpFramesOption(1),
    ...cmdOptions({
      windowMs: 20,
      apartFrames: 1,
      scales: 16,
      bins: 32,
      pseudoCount: 5,
      smoothingMs: 3,
      components: 4,
      centre: true,
    }),
  },
  common: { backgroundDb: 9, shiftMs: 3 },
  paper: { ...PAPER, jumpFrames: 6 },
  gaps: GAPS,
  changeFunctions(signal, options): ChangeFunctions {
    const { components, ...times } = cmdComponents(signal, options);
    return { ...times, functions: components.map((one) => jumpFunction(one, options.jumpFrames)) };
  },
});

export const cmd = defineFittedMethod({
  name: 'cmd',
  title: 'Multiresolution divergence',
  description: 'Clusters of peaks in the continuous multiresolution divergence itself (Cherniz, Torres and Rufiner).',
  options: {
    ...fittingOptions({ threshold: 0.045, measure: 'rise', fittingFrames: 4, leastTransitions: 3 }),
    ...cmdOptions({
      windowMs: 20,
      apartFrames: 3,
      scales: 16,
      bins: 32,
      pseudoCount: 5,
      smoothingMs: 5,
      components: 4,
      centre: false,
    }),
    absolute: switchOption(true, 'Absolute components', 'Ignore the sign of each component, which is arbitrary.'),
  },
  common: { backgroundDb: 9, shiftMs: 3 },
  paper: { ...PAPER, absolute: false },
  gaps: GAPS,
  changeFunctions(signal, options): ChangeFunctions {
    const { components, ...times } = cmdComponents(signal, options);
    return { ...times, functions: options.absolute ? components.map((one) => one.map(Math.abs)) : components };
  },
});
