import type { Signal } from '../audio/signal.ts';
import { dct } from '../dsp/dct.ts';
import { type Frames, frameAt } from './frames.ts';
import { type LogMelOptions, logMel } from './log-mel.ts';

export interface MfccOptions extends LogMelOptions {
  /** How many, counting the zeroth. */
  coefficients: number;
}

/** The cosine transform of each frame of log band powers, from the zeroth coefficient on. */
export function cepstra(logPowers: Frames, coefficients: number): Frames {
  const transform = dct(logPowers.width, coefficients);
  const values = new Float32Array(logPowers.count * coefficients);
  for (let index = 0; index < logPowers.count; index++) {
    transform(frameAt(logPowers, index), values, index * coefficients);
  }
  return { ...logPowers, width: coefficients, values };
}

/** Mel-frequency cepstral coefficients (Davis and Mermelstein). */
export function mfcc(signal: Signal, options: MfccOptions): Frames {
  return cepstra(logMel(signal, options), options.coefficients);
}
