// How far a voice is from repeating itself, as Praat defines it: the harmonics-to-noise ratio, jitter and shimmer.
import { type SignalSource, toSamples } from '../audio/signal.ts';

/** The period is sought this far from the tracked one, as a share of it. */
const PERIOD_REACH = 0.06;
const SINC_DEPTH = 10;
const FINE_STEPS = 16;
/** For each fine step between two lags, the weights of the lags around it. */
const BETWEEN = Array.from({ length: FINE_STEPS }, (_, step) =>
  Float64Array.from({ length: 2 * SINC_DEPTH }, (_, k) => {
    const distance = Math.PI * (k + 1 - SINC_DEPTH - step / FINE_STEPS);
    return distance === 0 ? 1 : (Math.sin(distance) / distance) * (0.5 + 0.5 * Math.cos(distance / SINC_DEPTH));
  }),
);
/** Two periods are compared only if they are this short and this alike, and two amplitudes if they are this alike. */
const COMPARED = { longestSeconds: 0.02, periods: 1.3, amplitudes: 1.6 };
/** A pulse's amplitude is taken over this share of the period to either side. */
const AMPLITUDE_REACH = 0.2;

/** In dB, from the cross-correlation of one period of the pitch floor with the sound a period later (Boersma, 1993). */
export function harmonicityAt(source: SignalSource, time: number, f0: number, floorHz: number): number {
  const { sampleRate } = source;
  const length = Math.floor(sampleRate / floorHz);
  const [least, most] = [1 - PERIOD_REACH, 1 + PERIOD_REACH].map((share) => Math.round((share * sampleRate) / f0));
  const first = Math.max(0, least - SINC_DEPTH - 1);
  const samples = source.read(
    toSamples(time - 1 / floorHz, sampleRate),
    Math.max(2 * length, length + most + SINC_DEPTH + 2),
  );
  let mean = 0;
  for (const sample of samples) mean += sample / samples.length;
  const energies = new Float64Array(samples.length + 1);
  for (let n = 0; n < samples.length; n++) {
    samples[n] -= mean;
    energies[n + 1] = energies[n] + samples[n] * samples[n];
  }
  const correlations = new Float64Array(most + SINC_DEPTH + 2);
  for (let lag = first; lag < correlations.length; lag++) {
    let product = 0;
    for (let n = 0; n < length; n++) product += samples[n] * samples[n + lag];
    correlations[lag] = product / Math.sqrt(energies[length] * (energies[lag + length] - energies[lag]));
  }
  let peak = least;
  for (let lag = least; lag <= most; lag++) if (correlations[lag] > correlations[peak]) peak = lag;
  let best = 0;
  for (const lag of [peak - 1, peak])
    for (const weights of BETWEEN) {
      let value = 0;
      for (let k = 0; k < weights.length; k++) value += weights[k] * correlations[Math.abs(lag + 1 - SINC_DEPTH + k)];
      best = Math.max(best, value);
    }
  const share = Math.min(best, 1 / best, 1 - 1e-6);
  return 10 * Math.log10(share / (1 - share));
}

const areAlike = (a: number, b: number, factor: number): boolean => a <= factor * b && b <= factor * a;
const isPeriod = (seconds: number): boolean => seconds <= COMPARED.longestSeconds;
const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The pulses that lie between two periods which can be compared. */
function steadyPulses(pulses: readonly number[]): { time: number; before: number; after: number }[] {
  return pulses
    .slice(1, -1)
    .map((time, i) => ({ time, before: time - pulses[i], after: pulses[i + 2] - time }))
    .filter(({ before, after }) => isPeriod(before) && isPeriod(after) && areAlike(before, after, COMPARED.periods));
}

/** Local jitter: the mean difference between neighbouring periods, over the mean period. NaN with under two periods. */
export function jitterOf(pulses: readonly number[]): number {
  const steady = steadyPulses(pulses);
  const periods = steady.flatMap(({ time, before, after }, i) =>
    steady[i - 1]?.time === time - before ? [after] : [before, after],
  );
  return meanOf(steady.map(({ before, after }) => Math.abs(after - before))) / meanOf(periods);
}

/** Local shimmer: the same for the amplitudes of the pulses. */
export function shimmerOf(source: SignalSource, pulses: readonly number[]): number {
  const { sampleRate } = source;
  const peaks = steadyPulses(pulses).map(({ time, before, after }) => {
    const [left, right] = [before, after].map((period) => AMPLITUDE_REACH * period * sampleRate);
    const centre = time * sampleRate - 0.5;
    const first = Math.ceil(centre - left);
    let [energy, weights] = [0, 0];
    for (const [n, sample] of source.read(first, Math.floor(centre + right) - first + 1).entries()) {
      const weight = 0.5 + 0.5 * Math.cos((Math.PI * (first + n - centre)) / (first + n < centre ? left : right));
      energy += (weight * sample) ** 2;
      weights += weight ** 2;
    }
    return { time, amplitude: Math.sqrt(energy / weights) };
  });
  const differences = peaks
    .slice(1)
    .flatMap(({ time, amplitude }, i) =>
      isPeriod(time - peaks[i].time) && areAlike(amplitude, peaks[i].amplitude, COMPARED.amplitudes)
        ? [Math.abs(amplitude - peaks[i].amplitude)]
        : [],
    );
  return meanOf(differences) / meanOf(peaks.map(({ amplitude }) => amplitude));
}
