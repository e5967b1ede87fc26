import type { Signal } from '../audio/signal.ts';
import { type Filter, sampledFilter } from '../dsp/filter-bank.ts';
import { levinson } from '../dsp/lpc.ts';
import { COEFFICIENTS, FRAMING } from './alignment-setup.ts';
import { type Frames, frameAt } from './frames.ts';
import { bandPowers, POWER_FLOOR } from './log-mel.ts';

const FILTERS = 19;
const LOW_HZ = 100;
const HIGH_HZ = 6400;
const TOP_HZ = 8000;

const hzToBark = (hz: number): number => 6 * Math.asinh(hz / 600);
const barkToHz = (bark: number): number => 600 * Math.sinh(bark / 6);

/** The ear's sensitivity at about 40 dB. */
function equalLoudness(hz: number): number {
  const square = (2 * Math.PI * hz) ** 2;
  return ((square + 56.8e6) * square ** 2) / ((square + 6.3e6) ** 2 * (square + 0.38e9));
}

/** A critical band: flat for a Bark, falling by 10 dB per Bark below and by 25 dB above. */
function criticalBand(index: number, binHz: number): Filter {
  const centre = hzToBark(LOW_HZ) + (index * (hzToBark(HIGH_HZ) - hzToBark(LOW_HZ))) / (FILTERS - 1);
  return sampledFilter(barkToHz(centre - 2.5), Math.min(TOP_HZ, barkToHz(centre + 1.3)), binHz, (hz) => {
    const above = hzToBark(hz) - centre;
    return equalLoudness(barkToHz(centre)) * 10 ** Math.min(0, above + 0.5, -2.5 * (above - 0.5));
  });
}

/** Writes the cepstrum of the all-pole model with the given autocorrelation. */
export function allPoleCepstrum(lags: Float64Array, cepstrum: Float32Array): void {
  const { filter, error } = levinson(lags);
  cepstrum[0] = Math.log(error + POWER_FLOOR);
  for (let n = 1; n < cepstrum.length; n++) {
    let sum = filter[n];
    for (let k = 1; k < n; k++) sum += (k / n) * cepstrum[k] * filter[n - k];
    cepstrum[n] = -sum;
  }
}

/** Perceptual linear prediction (Hermansky), as cepstra. Equal loudness takes the place of pre-emphasis. */
export function plp(signal: Signal): Frames {
  const powers = bandPowers(signal, { ...FRAMING, preEmphasis: 0 }, (binHz) =>
    Array.from({ length: FILTERS }, (_, i) => criticalBand(i, binHz)),
  );
  const result = { ...powers, width: COEFFICIENTS, values: new Float32Array(powers.count * COEFFICIENTS) };
  const cosines = Array.from({ length: COEFFICIENTS }, (_, lag) =>
    Float64Array.from({ length: FILTERS }, (_, band) => Math.cos((Math.PI * lag * (band + 0.5)) / FILTERS) / FILTERS),
  );
  const lags = new Float64Array(COEFFICIENTS);
  for (let index = 0; index < powers.count; index++) {
    const loudness = frameAt(powers, index).map((power) => Math.cbrt(power + POWER_FLOOR));
    for (const [lag, wave] of cosines.entries())
      lags[lag] = wave.reduce((sum, cosine, band) => sum + cosine * loudness[band], 0);
    allPoleCepstrum(lags, frameAt(result, index));
  }
  return result;
}
