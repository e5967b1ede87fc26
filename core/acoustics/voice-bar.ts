import type { Span } from '../annotation/tier.ts';
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { hann } from '../dsp/windows.ts';

const BAND_HZ = [80, 400];
const WINDOW_SECONDS = 0.02;
const STEP_SECONDS = 0.002;
/** The band is judged against its highest level this near the closure. */
const CONTEXT_SECONDS = 0.1;
const VOICE_BAR = { leastDb: -18, releaseSeconds: 0.012 };

/** For how long the voice has been sounding, within a stop's closure, when that is released. */
export function voicingLead(source: SignalSource, closure: Span): number {
  const { sampleRate } = source;
  const taper = hann(toSamples(WINDOW_SECONDS, sampleRate));
  const fft = RealFft.of(fftSize(taper.length));
  const [low, high] = BAND_HZ.map((hz) => Math.round((hz * fft.size) / sampleRate));
  const powerAt = (time: number): number => {
    const samples = source.read(toSamples(time - WINDOW_SECONDS / 2, sampleRate), taper.length);
    const power = fft.power(samples.map((sample, n) => sample * taper[n]));
    return power.subarray(low, high + 1).reduce((sum, value) => sum + value, 0);
  };
  let loudest = 0;
  for (let away = 0; away <= CONTEXT_SECONDS; away += WINDOW_SECONDS / 2)
    loudest = Math.max(loudest, powerAt(closure.start - away), powerAt(closure.end + away));
  const least = loudest * 10 ** (VOICE_BAR.leastDb / 10);
  // The last milliseconds would hear the burst.
  const last = Math.max(closure.start, closure.end - VOICE_BAR.releaseSeconds);
  let time = last;
  while (time >= closure.start && powerAt(time) > least) time -= STEP_SECONDS;
  return time === last ? 0 : closure.end - Math.max(closure.start, time);
}
