// Values against all of a speaker's vowels, so that speakers can be compared.
import { mean, variance } from '../dsp/statistics.ts';

export interface VowelValues {
  f0?: number;
  f1?: number;
  f2?: number;
}

/** Each gives NaN for a value that is missing, or where the speaker has too few vowels. */
export interface Normaliser {
  /** Lobanov (1971): standard deviations from the mean of that formant. */
  lobanov(formant: 'f1' | 'f2', hz?: number): number;
  /** Nearey (1978): the log, less the mean log of F1 and F2 together. */
  nearey(hz?: number): number;
  /** Above the geometric mean of the f0. */
  semitones(hz?: number): number;
}

export const semitones = (hz: number, fromHz = 100): number => 12 * Math.log2(hz / fromHz);

export function normaliserOf(vowels: readonly VowelValues[]): Normaliser {
  const whole = vowels.filter(({ f1, f2 }) => f1 && f2);
  const [f1, f2] = (['f1', 'f2'] as const).map((key) => whole.map((vowel) => vowel[key] as number));
  const spreadOf = (hz: number[]): number[] => [mean(hz), Math.sqrt((variance(hz) * hz.length) / (hz.length - 1))];
  const spreads = { f1: spreadOf(f1), f2: spreadOf(f2) };
  const logMean = mean([...f1, ...f2].map(Math.log));
  const pitches = vowels.flatMap(({ f0 }) => (f0 ? Math.log(f0) : []));
  const usualHz = pitches.length > 0 ? Math.exp(mean(pitches)) : Number.NaN;
  return {
    lobanov: (formant, hz = Number.NaN) => (hz - spreads[formant][0]) / spreads[formant][1],
    nearey: (hz = Number.NaN) => Math.log(hz) - logMean,
    semitones: (hz = Number.NaN) => semitones(hz, usualHz),
  };
}
