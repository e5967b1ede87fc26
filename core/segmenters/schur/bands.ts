import { RealFft } from '../../dsp/fft.ts';
import { stepUp } from '../../dsp/lpc.ts';
import type { SchurLattice } from './lattice.ts';
import { RunningMean } from './ring-buffer.ts';

export const SCHUR_RATE = 12000;
export const BANDS = 16;
const FFT_SIZE = 256;

/** Eight bands of 125 Hz, then eight that each reach 1.223 times higher, to 5005 Hz. */
const EDGE_BINS = Array.from({ length: BANDS + 1 }, (_, k) =>
  Math.round(((k <= 8 ? 125 * k : 1000 * 1.223 ** (k - 8)) * FFT_SIZE) / SCHUR_RATE),
);

/** Follows the parametric spectrum of a lattice, whose coefficients it averages over `smoothing` steps. */
export class BandPowers {
  /** U of eq. 36: the power above a quarter of the sample rate over that below. */
  highShare = 0;
  readonly #lattice: SchurLattice;
  readonly #withGain: boolean;
  readonly #state: Float64Array;
  readonly #smoothed: RunningMean;
  readonly #filter: Float64Array;
  readonly #response = new Float32Array(FFT_SIZE / 2 + 1);

  constructor(lattice: SchurLattice, smoothing: number, withGain: boolean) {
    const order = lattice.reflections.length;
    this.#lattice = lattice;
    this.#withGain = withGain;
    this.#state = new Float64Array(order + 1);
    this.#smoothed = new RunningMean(order + 1, smoothing);
    this.#filter = new Float64Array(order + 1).fill(1);
  }

  /** Writes L of eq. 10 for the lattice as it is now. */
  step(powers: Float64Array): void {
    const order = this.#lattice.reflections.length;
    this.#state.set(this.#lattice.reflections);
    this.#state[order] = Math.log(this.#lattice.energy);
    const means = this.#smoothed.push(this.#state);
    let gain = Math.exp(means[order]);
    for (let n = 0; n < order; n++) {
      stepUp(this.#filter, n + 1, means[n]); // eq. 7 and 8
      gain *= 1 - means[n] * means[n];
    }
    // Eq. 9 prints 1 − Σb, which mirrors the spectrum, and has no gain, which hides a change of level.
    const response = RealFft.of(FFT_SIZE).power(this.#filter, this.#response);
    const scale = this.#withGain ? gain : 1;
    let [low, high] = [0, 0];
    powers.fill(0);
    for (let bin = 0, band = 0; bin < response.length; bin++) {
      const density = scale / (response[bin] + 1e-12);
      if (bin === EDGE_BINS[band + 1]) band++;
      if (band < BANDS) powers[band] += density;
      if (bin > FFT_SIZE / 4) high += density;
      else low += density;
    }
    this.highShare = high / low;
  }
}
