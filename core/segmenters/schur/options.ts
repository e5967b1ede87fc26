import type { OptionsOf } from '../define.ts';
import { countOption, type NumberOption, noiseFloorOption, numberOption, switchOption } from '../options.ts';

const memoryOption = (ms: number, which: string): NumberOption =>
  numberOption(ms, [2, 80], `${which} memory (ms)`, 'T: how long the filter remembers the signal.');
const distanceOption = (ms: number, which: string): NumberOption =>
  numberOption(ms, [2, 60], `${which} distance (ms)`, 'd: the time between the compared spectra.');

export const SCHUR_OPTIONS = {
  threshold: numberOption(1.7, [0.2, 1.999], 'Threshold', 'Θ₀ of the first detection, for fast changes in any band.'),
  slowThreshold: numberOption(1.5, [0.3, 1.999], 'Slow threshold', 'Θ₀ of the second detection, for slow changes.'),
  errorThreshold: numberOption(
    0.3,
    [0.05, 5],
    'Error threshold',
    'Θ₀ of the third detection, on log₁₀ of the ratio of prediction errors.',
  ),
  gain: switchOption(true, 'Count loudness', 'Give the spectrum its level, so that a change of level alone is seen.'),
  fastMemoryMs: memoryOption(5, 'Fast'),
  fastDistanceMs: distanceOption(20, 'Fast'),
  slowMemoryMs: memoryOption(40, 'Slow'),
  slowDistanceMs: distanceOption(30, 'Slow'),
  slowDelayMs: numberOption(12, [0, 40], 'Slow delay (ms)', "How late the slow filter's boundaries are taken to be."),
  smoothingMs: numberOption(
    12,
    [0, 50],
    'Smoothing (ms)',
    'The time over which the reflection coefficients are averaged.',
  ),
  stepSamples: countOption(15, [5, 60], 'Step (samples)', 'From one spectrum to the next, at 12 kHz.'),
  groupMs: numberOption(8, [1, 50], 'Grouping (ms)', 'dₘ of the first detection: extrema this close are one boundary.'),
  spacingMs: numberOption(30, [5, 100], 'Least spacing (ms)', 'Between a boundary and any found before it.'),
  speechDb: numberOption(35, [10, 90], 'Speech range (dB)', 'Sound this close to the loudest so far counts as speech.'),
  noiseFloorDb: noiseFloorOption(40),
  fricatives: switchOption(false, 'Fricative elimination', 'Drop a boundary that has frication on both sides.'),
};

export type SchurOptions = OptionsOf<typeof SCHUR_OPTIONS>;

/** Sections 2.5 and 4.2. */
export const SCHUR_PUBLISHED = {
  threshold: 1.76,
  slowThreshold: 1.82,
  errorThreshold: 0.75,
  gain: false,
  fastMemoryMs: 10,
  fastDistanceMs: 7.5,
  slowMemoryMs: 40,
  slowDistanceMs: 30,
  stepSamples: 5,
  groupMs: 14,
  spacingMs: 14,
  fricatives: true,
};
/** The paper gives no length for the smoothing, and no level for speech. */
export const SCHUR_GAPS = { slowDelayMs: 0, smoothingMs: 5, speechDb: 45, noiseFloorDb: 120 };
export const SCHUR_PAPER: SchurOptions = { ...SCHUR_PUBLISHED, ...SCHUR_GAPS };
