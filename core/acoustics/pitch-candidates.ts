import { fftSize, RealFft } from '../dsp/fft.ts';

export interface PitchCandidate {
  /** Zero for "voiceless". */
  hz: number;
  strength: number;
}

export interface PitchRange {
  floorHz: number;
  ceilingHz: number;
}

/** The standard values of Boersma (1993), as Praat's manual gives them. */
const SILENCE_THRESHOLD = 0.03;
const VOICING_THRESHOLD = 0.45;
const OCTAVE_COST = 0.01;
const MAX_CANDIDATES = 15;
const SINC_DEPTH = 12;

/** Weights that interpolate a band-limited sequence half way between two of its values. */
const HALF_WAY = Float64Array.from({ length: SINC_DEPTH }, (_, k) => {
  const distance = Math.PI * (k + 0.5);
  return (Math.sin(distance) / distance) * (0.5 + 0.5 * Math.cos(distance / (SINC_DEPTH + 0.5)));
});

function halfWayAfter(values: Float32Array, index: number): number {
  let sum = 0;
  for (let k = 0; k < SINC_DEPTH; k++) sum += HALF_WAY[k] * (values[Math.abs(index - k)] + values[index + 1 + k]);
  return sum;
}

/** The lag and height of a peak: a parabola through the three highest values at half-sample spacing. */
function refinePeak(values: Float32Array, lag: number): [lag: number, height: number] {
  const near = [
    values[lag - 1],
    halfWayAfter(values, lag - 1),
    values[lag],
    halfWayAfter(values, lag),
    values[lag + 1],
  ];
  const top = near.indexOf(Math.max(near[1], near[2], near[3]), 1);
  const slope = (near[top + 1] - near[top - 1]) / 2;
  const bend = 2 * near[top] - near[top - 1] - near[top + 1];
  const offset = bend > 0 ? slope / bend : 0;
  return [lag + (top - 2 + offset) / 2, near[top] + (slope * offset) / 2];
}

function autocorrelate(fft: RealFft, frame: Float32Array, into: Float32Array): Float32Array {
  fft.forward(frame, into);
  into[0] *= into[0];
  into[1] *= into[1];
  for (let i = 2; i < into.length; i += 2) {
    into[i] = into[i] * into[i] + into[i + 1] * into[i + 1];
    into[i + 1] = 0;
  }
  return fft.inverse(into, into);
}

/**
 * Finds the candidates of frames of `length` samples: the peaks of the frame's autocorrelation divided by that of the
 * window (Boersma, 1993, eq. 9), and first of all "voiceless", which gains as the frame gets quiet beside `peak`.
 */
export function candidateFinder(
  length: number,
  sampleRate: number,
  { floorHz, ceilingHz }: PitchRange,
  peak: number,
): (samples: Float32Array) => PitchCandidate[] {
  const period = Math.floor(sampleRate / floorHz);
  const lags = period + 3 + SINC_DEPTH;
  const fft = RealFft.of(fftSize(length + lags));
  const taper = Float32Array.from({ length }, (_, n) => Math.sin((Math.PI * (n + 1)) / (length + 1)) ** 2);
  const ofWindow = autocorrelate(fft, taper, new Float32Array(fft.size));
  const [frame, correlation] = [new Float32Array(length), new Float32Array(fft.size)];
  const middle = length >> 1;

  return (samples) => {
    let sum = 0;
    for (let n = middle - period; n < middle + period; n++) sum += samples[n];
    const mean = sum / (2 * period);
    for (let n = 0; n < length; n++) frame[n] = taper[n] * (samples[n] - mean);
    let localPeak = 0;
    for (let n = middle - (period >> 1); n <= middle + (period >> 1); n++)
      localPeak = Math.max(localPeak, Math.abs(frame[n]));
    const loudness = peak > 0 ? localPeak / peak : 0;
    const quietness = Math.max(0, 2 - (loudness * (1 + VOICING_THRESHOLD)) / SILENCE_THRESHOLD);
    const voiceless = { hz: 0, strength: VOICING_THRESHOLD + quietness }; // eq. 23
    if (loudness === 0) return [voiceless];

    autocorrelate(fft, frame, correlation);
    const scale = ofWindow[0] / correlation[0];
    for (let lag = 0; lag < lags; lag++) correlation[lag] *= scale / Math.max(ofWindow[lag], 0.1 * ofWindow[0]);
    const voiced: PitchCandidate[] = [];
    for (let at = Math.max(2, Math.floor(sampleRate / ceilingHz)); at <= period + 1; at++) {
      const value = correlation[at];
      if (!(value > VOICING_THRESHOLD / 2 && value > correlation[at - 1] && value >= correlation[at + 1])) continue;
      const [lag, height] = refinePeak(correlation, at);
      const hz = sampleRate / lag;
      // Dividing by the window can lift a peak above 1, which counts against it.
      const strength = Math.min(height, 1 / height) - OCTAVE_COST * Math.log2(ceilingHz / hz); // eq. 24
      if (hz <= ceilingHz) voiced.push({ hz, strength });
    }
    return [voiceless, ...voiced.sort((a, b) => b.strength - a.strength).slice(0, MAX_CANDIDATES - 1)];
  };
}
