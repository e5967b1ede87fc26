import { prominenceFinder } from '../acoustics/cepstral-peak.ts';
import { type Tilt, tiltAt } from '../acoustics/harmonics.ts';
import { harmonicityAt, jitterOf, shimmerOf } from '../acoustics/periodicity.ts';
import { pulsesWithin, voicedSpans } from '../acoustics/pulses.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { definedValues, evenSample } from '../dsp/statistics.ts';
import { type Track, valueAt } from '../dsp/track.ts';

/** Means over a token's voiced frames, in dB but for the shares. NaN where there is too little voice. */
export interface VoiceQuality extends Tilt {
  cpps: number;
  hnr: number;
  jitter: number;
  shimmer: number;
  voiced: number;
}

export interface VoiceSources {
  source: SignalSource;
  /** The same sound at `CEPSTRUM_RATE`. */
  forCepstrum: SignalSource;
  f0: Track;
  floorHz: number;
  /** The sound's greatest amplitude. */
  peak: number;
}

const STEP_SECONDS = 0.01;
/** The cepstrum's window is long, so its frames may be further apart. */
const CEPSTRUM_STEP_SECONDS = 0.02;
const MOST_TILT_FRAMES = 5;

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A value for each frame, which is worked out when a token first needs it. Words and phones so share theirs. */
function framesOf(step: number, seconds: number, valueAtTime: (time: number) => number): (span: Span) => number[] {
  const values = new Float32Array(Math.ceil(seconds / step) + 1).fill(Number.POSITIVE_INFINITY);
  return (span) => {
    const [first, last] = [Math.ceil(span.start / step), Math.floor(span.end / step)];
    const frames =
      first > last
        ? [Math.round(middleOf(span) / step)]
        : Array.from({ length: last - first + 1 }, (_, i) => first + i);
    for (const frame of frames)
      if (values[frame] === Number.POSITIVE_INFINITY) values[frame] = valueAtTime(frame * step);
    return definedValues(frames.map((frame) => values[frame] ?? Number.NaN));
  };
}

/** Gives the voice quality of a span. `formantsAt` gives F1 to F3, and is for vowels. */
export function voiceQualityFinder({
  source,
  forCepstrum,
  f0,
  floorHz,
  peak,
}: VoiceSources): (span: Span, formantsAt?: (time: number) => number[]) => VoiceQuality {
  const seconds = source.length / source.sampleRate;
  const ifVoiced =
    (measure: (time: number, hz: number) => number) =>
    (time: number): number =>
      valueAt(f0, time) > 0 ? measure(time, valueAt(f0, time)) : Number.NaN;
  const hnr = framesOf(
    STEP_SECONDS,
    seconds,
    ifVoiced((time, hz) => harmonicityAt(source, time, hz, floorHz)),
  );
  const cpps = framesOf(CEPSTRUM_STEP_SECONDS, seconds, ifVoiced(prominenceFinder(forCepstrum)));
  const stretches = voicedSpans(f0);
  const pulses = new Map<Span, Float64Array>();
  const pulsesOf = (stretch: Span): Float64Array => {
    const times = pulses.get(stretch) ?? Float64Array.from(pulsesWithin(source, f0, stretch, peak));
    pulses.set(stretch, times);
    return times;
  };
  return (span, formantsAt = (): number[] => []) => {
    const own = stretches
      .slice(Math.max(0, spanIndexAt(stretches, span.start)), spanIndexAt(stretches, span.end) + 1)
      .filter(({ end }) => end > span.start);
    const voiced = own.reduce((sum, { start, end }) => sum + Math.min(end, span.end) - Math.max(start, span.start), 0);
    const times = own.flatMap((stretch) => [
      ...pulsesOf(stretch).filter((time) => time >= span.start && time <= span.end),
    ]);
    const steps = Math.max(1, Math.floor((span.end - span.start) / STEP_SECONDS));
    const frames = Array.from(
      { length: steps },
      (_, i) => span.start + ((i + 0.5) * (span.end - span.start)) / steps,
    ).filter((time) => valueAt(f0, time) > 0);
    const tilts = evenSample(frames, MOST_TILT_FRAMES).map((time) =>
      tiltAt(source, time, valueAt(f0, time), formantsAt(time)),
    );
    const tilt = (key: keyof Tilt): number => mean(definedValues(tilts.map((each) => each[key])));
    return {
      h1h2: tilt('h1h2'),
      h1a3: tilt('h1a3'),
      h1h2Corrected: tilt('h1h2Corrected'),
      h1a3Corrected: tilt('h1a3Corrected'),
      cpps: voiced > 0 ? mean(cpps(span)) : Number.NaN,
      hnr: voiced > 0 ? mean(hnr(span)) : Number.NaN,
      jitter: jitterOf(times),
      shimmer: shimmerOf(source, times),
      voiced: voiced / (span.end - span.start),
    };
  };
}
