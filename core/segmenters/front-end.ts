import type { Signal } from '../audio/signal.ts';
import type { Frames } from '../features/frames.ts';
import { logMel } from '../features/log-mel.ts';
import { cepstra } from '../features/mfcc.ts';
import { columns, fromColumns } from './columns.ts';
import { powerShare } from './options.ts';

export interface FrontEndOptions {
  windowMs: number;
  hopMs: number;
  noiseFloorDb: number;
}

export const PRE_EMPHASIS = 0.97;
const MFCC_BANDS = 26;
/** The mean square of a Hamming window. */
const WINDOW_POWER = 0.397;

/** Log mel band powers of a signal of power 1, above a floor: the power of that signal in one spectral bin, lowered. */
export function melBands(signal: Signal, { windowMs, hopMs, noiseFloorDb }: FrontEndOptions, bands: number): Frames {
  const windowSeconds = windowMs / 1000;
  const floor = powerShare(noiseFloorDb) * WINDOW_POWER * windowSeconds * signal.sampleRate;
  return logMel(signal, { windowSeconds, hopSeconds: hopMs / 1000, preEmphasis: PRE_EMPHASIS, bands, floor });
}

/** MFCCs 1 to `coefficients`, after the zeroth if `energy` is set. */
export function melCepstra(
  signal: Signal,
  options: FrontEndOptions & { coefficients: number; energy: boolean },
): Frames {
  const all = cepstra(melBands(signal, options, MFCC_BANDS), options.coefficients + 1);
  return options.energy ? all : fromColumns(all, columns(all).slice(1));
}

/** The features of Almpanidis and Kotropoulos. */
export const PAPER_CEPSTRA = { windowMs: 20, hopMs: 10, coefficients: 12, energy: false };

export function preEmphasised(samples: Float32Array, factor: number): Float32Array {
  const emphasised = new Float32Array(samples.length);
  for (let n = 0; n < samples.length; n++) emphasised[n] = samples[n] - factor * samples[Math.max(0, n - 1)];
  return emphasised;
}
