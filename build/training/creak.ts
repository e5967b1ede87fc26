// Vowels that trail off in creak, and creaky hesitations. Read speech has few, and their slow pulses pass for knocks.
import { autocorrelation, levinson } from '../../core/dsp/lpc.ts';
import { gaussian, type Random } from '../../core/dsp/random.ts';
import { hamming } from '../../core/dsp/windows.ts';
import type { ClipPhone, LabelledClip } from '../../core/learning/labelled-clip.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { CLASS_SOUNDS, SILENCE } from '../../core/neural/outputs.ts';
import { logBetween, power } from './signals.ts';
import { secondsOf } from './splicing.ts';

const WINDOW = hamming(640);
const ORDER = 20;
const LEAST_SECONDS = 0.12;
const MOST_SECONDS = 0.55;
/** How long a pulse rings. */
const RING_SECONDS = 0.012;
const LEAST_PAUSE_SECONDS = 0.06;

const sampleAt = (seconds: number): number => Math.round(seconds * SAMPLE_RATE);

/** Slow, uneven pulses through the tract of a vowel, some decibels below it. The last is `RING_SECONDS` from the end. */
function creakOf(vowel: Float32Array, seconds: number, random: Random): Float32Array {
  const lags = autocorrelation(
    WINDOW.map((weight, n) => weight * vowel[n]),
    ORDER,
  );
  const { filter } = levinson(lags);
  const samples = new Float32Array(sampleAt(seconds)).map(() => 0.004 * gaussian(random));
  const [period, jitter] = [SAMPLE_RATE / logBetween(random, 25, 75), between(random, 0.05, 0.3)];
  for (let at = samples.length - sampleAt(RING_SECONDS); at >= 0; at -= period * Math.exp(jitter * gaussian(random)))
    samples[Math.round(at)] += between(random, 0.5, 1);
  for (let n = 0; n < samples.length; n++)
    for (let k = 1; k <= Math.min(n, ORDER); k++) samples[n] -= filter[k] * samples[n - k];
  const gain = Math.sqrt(power(vowel) / power(samples) / 10 ** between(random, 0.4, 1.8));
  return samples.map((sample) => gain * sample);
}

/** The clip with a creaky vowel in one of its pauses, if there is room: the rest of the vowel before it, or one that stands alone. */
export function withCreak(clip: LabelledClip, random: Random): LabelledClip {
  const { phones } = clip;
  const isVowel = ({ start, end, classes }: ClipPhone): boolean =>
    start > 0 &&
    end < secondsOf(clip) &&
    sampleAt(end - start) > WINDOW.length &&
    classes.length === 1 &&
    CLASS_SOUNDS[classes[0]]?.manner === 'vowel';
  const vowels = phones.filter(isVowel);
  const pause = pick(
    random,
    phones.filter(({ classes }) => classes[0] === SILENCE),
  );
  if (vowels.length === 0 || !pause) return clip;
  const index = phones.indexOf(pause);
  const trailing = vowels.find(({ end }) => end === pause.start);
  const start = trailing ? pause.start : Math.max(0, pause.start) + between(random, LEAST_PAUSE_SECONDS, 0.2);
  const latest = Math.min(pause.end, secondsOf(clip)) - LEAST_PAUSE_SECONDS;
  const end = Math.min(latest, start + between(random, LEAST_SECONDS, MOST_SECONDS));
  if (end - start < LEAST_SECONDS) return clip;

  const vowel = trailing ?? pick(random, vowels);
  const middle = sampleAt((vowel.start + vowel.end) / 2);
  const from = trailing ? (vowel.start + 2 * vowel.end) / 3 : start;
  const creak = creakOf(
    clip.samples.subarray(middle - WINDOW.length / 2, middle + WINDOW.length / 2),
    end - from,
    random,
  );
  const samples = clip.samples.slice();
  for (let n = 0, at = sampleAt(from); n < creak.length; n++) samples[at + n] += creak[n];
  const rest = { ...pause, start: end };
  const { start: first, classes } = vowel;
  return {
    samples,
    phones: trailing
      ? phones.toSpliced(index - 1, 2, { start: first, end, classes }, rest)
      : phones.toSpliced(index, 1, { ...pause, end: start }, { start, end, classes }, rest),
    // These hold every edge of the narrow tier, and the vowel's old end is one no more.
    releases: clip.releases?.filter((time) => !trailing || Math.abs(time - pause.start) > 1e-4),
  };
}
