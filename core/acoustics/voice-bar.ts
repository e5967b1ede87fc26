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
/** After a pause there is no echo to pass for voice, so a fainter one counts if it stands out from the pause. */
const AFTER_PAUSE = { leastDb: -30, overBackgroundDb: 9, seconds: 0.3 };

/** For how long the voice has been sounding, within a stop's closure, when that is released. `pause` is one just before it. */
export function voicingLead(source: SignalSource, closure: Span, pause?: Span): number {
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
  const under = (db: number): number => loudest * 10 ** (db / 10);
  let background = Number.POSITIVE_INFINITY;
  if (pause)
    for (
      let time = pause.end;
      time >= Math.max(pause.start + WINDOW_SECONDS, pause.end - AFTER_PAUSE.seconds);
      time -= WINDOW_SECONDS
    )
      background = Math.min(background, (powerAt(time) + powerAt(time - WINDOW_SECONDS / 2)) / 2);
  const overBackground = background * 10 ** (AFTER_PAUSE.overBackgroundDb / 10);
  const least = Math.min(under(VOICE_BAR.leastDb), Math.max(under(AFTER_PAUSE.leastDb), overBackground));
  // The last milliseconds would hear the burst.
  const last = Math.max(closure.start, closure.end - VOICE_BAR.releaseSeconds);
  let time = last;
  while (time >= closure.start && powerAt(time) > least) time -= STEP_SECONDS;
  return time === last ? 0 : closure.end - Math.max(closure.start, time);
}
