// Lengthens and shortens single phones, as geminates, drawn-out closures and hurried speech do.
import type { Random } from '../../core/dsp/random.ts';
import type { LabelledClip } from '../../core/learning/labelled-clip.ts';
import { between } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { SILENCE } from '../../core/neural/outputs.ts';

const PHONE_CHANCE = 0.3;
const LEAST_SECONDS = 0.05;
const FADE_SAMPLES = 64;
/** The longest pitch period that a splice is moved by to keep the waveform in step. */
const SLACK_SAMPLES = 96;

/** Playing goes on at sample `to` on reaching sample `from`. */
interface Splice {
  from: number;
  to: number;
}

/** The sample near `wanted` from which the waveform goes on most as it does from `from`. */
function inStep(samples: Float32Array, from: number, wanted: number): number {
  let [best, least] = [wanted, Number.POSITIVE_INFINITY];
  for (let to = wanted - SLACK_SAMPLES; to <= wanted + SLACK_SAMPLES; to += 2) {
    let gap = 0;
    for (let n = 0; n < 2 * FADE_SAMPLES; n += 2) gap += (samples[from + n] - samples[to + n]) ** 2;
    if (gap < least) [best, least] = [to, gap];
  }
  return best;
}

function splicesOf({ samples, phones, releases = [] }: LabelledClip, random: Random): Splice[] {
  return phones.flatMap(({ start, end: phoneEnd, classes }) => {
    const end = releases.find((time) => time > start && time < phoneEnd) ?? phoneEnd;
    if (classes.length !== 1 || classes[0] === SILENCE || end - start < LEAST_SECONDS || random() > PHONE_CHANCE)
      return [];
    const [early, late] = [between(random, 0.25, 0.35), between(random, 0.55, 0.7)].map((share) =>
      Math.round((start + share * (end - start)) * SAMPLE_RATE),
    );
    if (early < SLACK_SAMPLES || late + SLACK_SAMPLES + 2 * FADE_SAMPLES > samples.length) return [];
    if (random() < 0.25) return [{ from: early, to: inStep(samples, early, late) }];
    return new Array<Splice>(Math.ceil(3 * random())).fill({ from: late, to: inStep(samples, late, early) });
  });
}

export function withAugmentedDurations(clip: LabelledClip, random: Random): LabelledClip {
  const splices = splicesOf(clip, random);
  const source = clip.samples;
  const samples = new Float32Array(splices.reduce((length, { from, to }) => length + from - to, source.length));
  let [read, written, previous] = [0, 0, -1];
  for (const { from, to } of [...splices, { from: source.length, to: 0 }]) {
    samples.set(source.subarray(read, from), written);
    for (let n = 0; previous >= 0 && n < Math.min(FADE_SAMPLES, from - read); n++) {
      samples[written + n] += (1 - n / FADE_SAMPLES) * (source[previous + n] - source[read + n]);
    }
    [read, written, previous] = [to, written + from - read, from];
  }
  const moved = (time: number): number =>
    splices.reduce((sum, { from, to }) => sum + (from < time * SAMPLE_RATE ? (from - to) / SAMPLE_RATE : 0), time);
  return {
    samples,
    phones: clip.phones.map(({ start, end, classes }) => ({ start: moved(start), end: moved(end), classes })),
    releases: clip.releases?.map(moved),
  };
}
