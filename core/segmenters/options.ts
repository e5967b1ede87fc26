import { z } from 'zod';
import type { PeakMeasure } from './detection.ts';

export type NumberOption = z.ZodDefault<z.ZodNumber>;
type Range = readonly [least: number, most: number];

export function numberOption(value: number, [least, most]: Range, title: string, description: string): NumberOption {
  return z.number().min(least).max(most).default(value).meta({ title, description });
}

export function countOption(value: number, [least, most]: Range, title: string, description: string): NumberOption {
  return z.number().int().min(least).max(most).default(value).meta({ title, description });
}

export function switchOption(value: boolean, title: string, description: string): z.ZodDefault<z.ZodBoolean> {
  return z.boolean().default(value).meta({ title, description });
}

/** The first choice is the default. */
export function choiceOption<const Choice extends string>(
  choices: readonly [Choice, ...Choice[]],
  title: string,
  description: string,
): z.ZodType<Choice, Choice | undefined> {
  return z
    .enum(choices)
    .default(choices[0] as never)
    .meta({ title, description }) as never;
}

export const windowOption = (ms: number): NumberOption =>
  numberOption(ms, [5, 50], 'Window (ms)', 'The length of each analysis frame.');

export const hopOption = (ms: number): NumberOption =>
  numberOption(ms, [1, 20], 'Step (ms)', 'The time from one frame to the next.');

export const featureSmoothingOption = (ms: number): NumberOption =>
  numberOption(
    ms,
    [0, 50],
    'Feature smoothing (ms)',
    'The standard deviation of a Gaussian that smooths the features.',
  );

export const curveSmoothingOption = (ms: number): NumberOption =>
  numberOption(ms, [0, 50], 'Curve smoothing (ms)', 'The standard deviation of a Gaussian that smooths the curve.');

export const lagOption = (ms: number): NumberOption =>
  numberOption(ms, [1, 100], 'Lag (ms)', 'How far before and after each moment the compared frames lie.');

export const prominenceOption = (value: number, most: number): NumberOption =>
  numberOption(value, [0.001, most], 'Threshold', 'How far a peak of the curve must stand out to be a boundary.');

export const orderOption = (order: number): NumberOption =>
  countOption(order, [2, 24], 'Model order', 'The number of linear prediction coefficients.');

export const preEmphasisOption = (value: number): NumberOption =>
  numberOption(value, [0, 1], 'Pre-emphasis', 'The share of the previous sample taken from each sample.');

export const noiseFloorOption = (db: number): NumberOption =>
  numberOption(db, [0, 120], 'Noise floor (dB)', 'Detail this far below the mean level of the utterance is ignored.');

export const rateOption = (hz: number): NumberOption =>
  countOption(hz, [8000, 24000], 'Sample rate (Hz)', 'The rate at which the recording is analysed.');

/** A level in dB below the mean as a share of the mean power. */
export const powerShare = (dbBelow: number): number => 10 ** (-dbBelow / 10);

export const measureOption = (
  ...choices: [PeakMeasure, ...PeakMeasure[]]
): z.ZodType<PeakMeasure, PeakMeasure | undefined> =>
  choiceOption(
    choices,
    'Peak measure',
    'Height counts from zero, rise from the nearest valleys, and prominence from the deepest before a higher peak.',
  );

export function cepstrumOptions(
  windowMs: number,
  coefficients: number,
  noiseFloorDb: number,
): Record<'windowMs' | 'hopMs' | 'coefficients' | 'noiseFloorDb', NumberOption> & {
  energy: z.ZodDefault<z.ZodBoolean>;
} {
  return {
    windowMs: windowOption(windowMs),
    hopMs: hopOption(5),
    coefficients: countOption(
      coefficients,
      [1, 20],
      'Cepstral coefficients',
      'How many MFCCs are used, after the zeroth.',
    ),
    energy: switchOption(true, 'Use energy', 'Also use the zeroth MFCC, which follows the loudness.'),
    noiseFloorDb: noiseFloorOption(noiseFloorDb),
  };
}
