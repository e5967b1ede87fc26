// Why a row should not be trusted.
import { pitchAround } from '../acoustics/pitch.ts';
import { isClosure } from '../annotation/closures.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import type { Flag } from '../options.ts';
import type { MeasuredToken } from './tokens.ts';

/** These put a vowel's formants in doubt. */
const FORMANT_FLAGS: readonly Flag[] = ['overlap', 'sliver', 'clipped', 'implausible', 'unusual'];

/** Whether someone should look at a vowel's formants. That nothing is wrong is known only of the smoothest analysis. */
export function isDoubtfulVowel(
  { kind }: MeasuredToken,
  analysis: string,
  flags: readonly Flag[],
): boolean | undefined {
  if (kind === 'vowel' && analysis !== 'left out' && flags.some((flag) => FORMANT_FLAGS.includes(flag))) return true;
  return analysis === 'smoothest' ? false : undefined;
}

const LEAST_OVERLAP_SECONDS = 0.01;
const SLIVER_SECONDS = { phone: 0.015, word: 0.02 };
/** A wave is cut off where it stays this many samples at the recording's extreme, if that is loud at all. */
const CLIPPING = { samples: 3, shareOfPeak: 0.995, leastPeak: 0.25, fullScale: 0.999 };
/** A jump is a change by this factor between frames this near, within this reach of the token. */
const JUMP = { factor: 1.6, gapSeconds: 0.035, reachSeconds: 0.02 };
const LOWEST_PITCH_HZ = 40;
/** A pitch that is tracked this much too high has been taken from a harmonic. */
const HARMONIC_FACTOR = 1.7;

/** Whether some of these spans, which are in order and apart, share a token's time. */
export function isOverlapped(spans: readonly Span[], token: Span): boolean {
  const near = spans.slice(Math.max(0, spanIndexAt(spans, token.start)), spanIndexAt(spans, token.end) + 1);
  const least = Math.min(LEAST_OVERLAP_SECONDS, (token.end - token.start) / 2);
  return near.some(({ start, end }) => Math.min(end, token.end) - Math.max(start, token.start) > least);
}

/** A closure, a release or an aspiration may well be that short. */
export function isSliver({ start, end, ipa, label, stop }: MeasuredToken): boolean {
  if (ipa === '' || stop?.closure || isClosure(label) || /^[ʰʱ]$/.test(label)) return false;
  return end - start <= SLIVER_SECONDS[ipa === undefined ? 'word' : 'phone'] + 1e-9;
}

/** The stretches in which a sound is clipped, in order. `peak` is its greatest amplitude. */
export function clippedSpans(source: SignalSource, peak: number): Span[] {
  const spans: Span[] = [];
  if (peak < CLIPPING.leastPeak) return spans;
  const { sampleRate } = source;
  const [limit, block] = [Math.min(CLIPPING.shareOfPeak * peak, CLIPPING.fullScale), toSamples(10, sampleRate)];
  for (let first = 0, run = 0, last = 0; first < source.length; first += block) {
    const samples = source.read(first, Math.min(block, source.length - first));
    for (let n = 0; n < samples.length; n++) {
      const size = Math.abs(samples[n]);
      // The crest of a slow wave lies near the peak too, but is not flat.
      run = size < limit ? 0 : size >= CLIPPING.fullScale || Math.abs(size - last) < 1e-6 ? run + 1 : 1;
      last = size;
      if (run === CLIPPING.samples) spans.push({ start: (first + n) / sampleRate, end: (first + n) / sampleRate });
    }
  }
  return spans;
}

export function isClipped(clipped: readonly Span[], { start, end }: Span): boolean {
  return clipped[spanIndexAt(clipped, end)]?.start >= start;
}

export function hasOctaveJump({ start, step, values }: Track, token: Span): boolean {
  const [from, to] = [token.start - JUMP.reachSeconds, token.end + JUMP.reachSeconds].map(
    (time) => (time - start) / step,
  );
  let [last, isVoiced, jumps] = [-1, false, false];
  for (let frame = Math.max(0, Math.ceil(from)); frame <= Math.min(values.length - 1, to); frame++) {
    if (!(values[frame] > 0)) continue;
    const [ratio, time] = [values[frame] / values[last], start + frame * step];
    jumps ||= (frame - last) * step <= JUMP.gapSeconds && Math.max(ratio, 1 / ratio) > JUMP.factor;
    isVoiced ||= time >= token.start && time <= token.end;
    last = frame;
  }
  return jumps && isVoiced;
}

/** Whether a vowel has a pitch at its midpoint that is too low for the floor. `tracked` is what was found there. */
export function isBelowFloor(source: SignalSource, vowel: Span, floorHz: number, tracked: number | undefined): boolean {
  const time = middleOf(vowel);
  const hz = valueAt(
    pitchAround(source, { start: time, end: time }, { floorHz: LOWEST_PITCH_HZ, ceilingHz: 2 * floorHz }),
    time,
  );
  return hz < floorHz && (tracked === undefined || tracked > HARMONIC_FACTOR * hz);
}
