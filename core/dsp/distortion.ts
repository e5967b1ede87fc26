import { type ArModel, autocorrelation, levinson, residualEnergy } from './lpc.ts';

export interface ArFrame extends ArModel {
  lags: Float64Array;
}

/** The model of the samples under `taper` from `first` on, per unit of window energy, in white noise of power `noise`. */
export function arFrame(samples: Float32Array, first: number, taper: Float32Array, order: number, noise = 0): ArFrame {
  const windowed = new Float64Array(taper.length);
  let taperEnergy = 0;
  for (let n = 0; n < taper.length; n++) {
    windowed[n] = taper[n] * samples[first + n];
    taperEnergy += taper[n] * taper[n];
  }
  const lags = autocorrelation(windowed, order).map((lag) => lag / taperEnergy);
  lags[0] += noise;
  return { lags, ...levinson(lags) };
}

/** The Itakura-Saito distortion of a frame from a model. */
export function itakuraSaito(frame: ArFrame, model: ArModel): number {
  return residualEnergy(model.filter, frame.lags) / model.error - Math.log(frame.error / model.error) - 1;
}

/** The same with both gains set to 1. Cho, Hong and Kim use it without defining it. */
export function gainNormalised(frame: ArFrame, model: ArModel): number {
  return residualEnergy(model.filter, frame.lags) / frame.error - 1;
}
