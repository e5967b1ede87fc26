// The smoothed cepstral peak prominence (Hillenbrand and Houde, 1996), at the settings of Maryn and Weenink (2015) for Praat.
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { gaussian } from '../dsp/windows.ts';
import { emphasisOf } from './formants.ts';

/** The sound must be at this rate. */
export const CEPSTRUM_RATE = 10_000;
const WINDOW_SECONDS = 0.1;
const PEAK_HZ = { floor: 60, ceiling: 330 };
const SMOOTHING_SECONDS = 0.001;
const TREND_FROM_SECONDS = 0.001;
/** Praat averages five frames that are 2 ms apart. Two frames this far to either side spread as those do. */
const AVERAGED_SECONDS = 0.0028;

/** The middle value, by Hoare's selection. The values are reordered. */
function medianOf(values: Float32Array): number {
  const middle = values.length >> 1;
  for (let [low, high] = [0, values.length - 1]; low < high; ) {
    const pivot = values[middle];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
  return values[middle];
}

/** Gives, for a time, how many dB the cepstrum's peak stands above its trend. */
export function prominenceFinder(source: SignalSource): (time: number) => number {
  const taper = gaussian(toSamples(WINDOW_SECONDS, CEPSTRUM_RATE));
  const fft = RealFft.of(fftSize(taper.length));
  const emphasis = emphasisOf(50, CEPSTRUM_RATE);
  const [reach, first, apart] = [SMOOTHING_SECONDS / 2, TREND_FROM_SECONDS, AVERAGED_SECONDS].map((seconds) =>
    toSamples(seconds, CEPSTRUM_RATE),
  );
  const [frame, spectrum] = [new Float32Array(taper.length), new Float32Array(fft.size)];
  const [power, sums, levels] = [0, 1, 2].map(() => new Float32Array(fft.bins));
  const fitted = fft.bins - first;
  const [slopes, offsets] = [new Float32Array(fitted >> 1), new Float32Array(fitted)];

  function addCepstrum(samples: Float32Array, from: number): void {
    let sum = 0;
    for (let n = 0; n < frame.length; n++) {
      frame[n] = samples[from + n + 1] - emphasis * samples[from + n];
      sum += frame[n];
    }
    for (let n = 0; n < frame.length; n++) frame[n] = taper[n] * (frame[n] - sum / frame.length);
    fft.power(frame, power);
    for (let bin = 1; bin < fft.bins - 1; bin++) {
      spectrum[2 * bin] = Math.log(power[bin] + 1e-30);
      spectrum[2 * bin + 1] = 0;
    }
    [spectrum[0], spectrum[1]] = [power[0], power[fft.bins - 1]].map((each) => Math.log(each + 1e-30));
    fft.inverse(spectrum, spectrum);
    for (let at = 0; at < fft.bins; at++) sums[at] += spectrum[at] * spectrum[at];
  }

  return (time) => {
    const samples = source.read(
      toSamples(time - WINDOW_SECONDS / 2, CEPSTRUM_RATE) - apart - 1,
      taper.length + 2 * apart + 1,
    );
    sums.fill(0);
    for (const from of [0, 2 * apart]) addCepstrum(samples, from);
    for (let at = first; at < fft.bins; at++) {
      const last = Math.min(fft.bins - 1, at + reach);
      let sum = (sums[at - reach] + sums[last]) / 2;
      for (let other = at - reach + 1; other < last; other++) sum += sums[other];
      levels[at] = 10 * Math.log10(sum / (last - at + reach) + 1e-30);
    }
    // Theil's incomplete method: the median slope between each point and the one half the range further on.
    const half = fitted - slopes.length;
    for (let i = 0; i < slopes.length; i++) slopes[i] = (levels[first + i + half] - levels[first + i]) / half;
    const slope = medianOf(slopes);
    for (let i = 0; i < fitted; i++) offsets[i] = levels[first + i] - slope * (first + i);
    let peak = Math.ceil(CEPSTRUM_RATE / PEAK_HZ.ceiling);
    for (let at = peak; at <= CEPSTRUM_RATE / PEAK_HZ.floor; at++) if (levels[at] > levels[peak]) peak = at;
    return levels[peak] - (medianOf(offsets) + slope * peak);
  };
}
