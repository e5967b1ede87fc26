// Cutting and joining labelled clips.
import type { Random } from '../../core/dsp/random.ts';
import type { LabelledClip } from '../../core/learning/labelled-clip.ts';
import { between } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { SILENCE } from '../../core/neural/outputs.ts';
import { power } from './signals.ts';

const FADE_SAMPLES = 80;

export const secondsOf = ({ samples }: LabelledClip): number => samples.length / SAMPLE_RATE;

/** Sound with no speech in it. */
export function speechless(samples: Float32Array): LabelledClip {
  return { samples, phones: [{ start: 0, end: samples.length / SAMPLE_RATE, classes: [SILENCE] }], releases: [] };
}

function shifted({ samples, phones, releases }: LabelledClip, seconds: number): LabelledClip {
  return {
    samples,
    phones: phones.map(({ start, end, classes }) => ({ start: start + seconds, end: end + seconds, classes })),
    releases: releases?.map((time) => time + seconds),
  };
}

/** A phone that is cut keeps its true edges, outside the excerpt. */
export function excerpt(clip: LabelledClip, from: number, to: number): LabelledClip {
  const first = Math.max(0, Math.round(from * SAMPLE_RATE));
  const samples = clip.samples.subarray(first, Math.round(to * SAMPLE_RATE));
  const phones = clip.phones.filter(({ start, end }) => end > from && start < to);
  return shifted({ samples, phones, releases: clip.releases }, -first / SAMPLE_RATE);
}

/** Drawn from past both ends, or the first and last sounds of a clip would seldom be seen. */
export function excerptStart(clip: LabelledClip, seconds: number, random: Random): number {
  const spare = secondsOf(clip) - seconds;
  return Math.max(0, Math.min(spare, between(random, -seconds / 3, spare + seconds / 3)));
}

export function randomExcerpt(clip: LabelledClip, seconds: number, random: Random): LabelledClip {
  if (secondsOf(clip) <= seconds) return clip;
  const from = excerptStart(clip, seconds, random);
  return excerpt(clip, from, from + seconds);
}

/** Whether a clip is known to begin and to end in a pause. */
export function isBetweenPauses(clip: LabelledClip): boolean {
  const [first, last] = [clip.phones[0], clip.phones.at(-1)];
  return (
    first?.classes[0] === SILENCE &&
    first.start < 0.01 &&
    last?.classes[0] === SILENCE &&
    last.end > secondsOf(clip) - 0.01
  );
}

/** Two clips that lie between pauses, end to end, with the second `gainDb` louder and the pause between them shortened. */
export function joined(first: LabelledClip, second: LabelledClip, gainDb: number, random: Random): LabelledClip {
  const kept = (clip: LabelledClip): number => (clip.phones.length === 1 ? 1.2 : between(random, 0.02, 0.3));
  const end = first.phones[first.phones.length - 1].start + kept(first);
  const start = second.phones[0].end - kept(second);
  const [before, after] = [
    excerpt(first, Math.max(0, end - 1.6), end),
    excerpt(second, start, Math.max(0, start) + 1.6),
  ];
  const gain = Math.sqrt((10 ** (gainDb / 10) * (power(first.samples) + 1e-9)) / (power(second.samples) + 1e-9));
  const seam = before.samples.length;
  const samples = new Float32Array(seam + after.samples.length);
  samples.set(before.samples);
  for (let n = 0; n < after.samples.length; n++) samples[seam + n] = gain * after.samples[n];
  for (let n = -FADE_SAMPLES; n < FADE_SAMPLES; n++) samples[seam + n] *= Math.abs(n) / FADE_SAMPLES;
  const later = shifted(after, secondsOf(before));
  const pause = { ...before.phones[before.phones.length - 1], end: later.phones[0].end };
  return {
    samples,
    phones: [...before.phones.slice(0, -1), pause, ...later.phones.slice(1)],
    releases: before.releases &&
      later.releases && [
        ...before.releases.filter((time) => time < secondsOf(before)),
        ...later.releases.filter((time) => time > secondsOf(before)),
      ],
  };
}

/** Digital silence on both sides of a clip that lies between pauses, as editing leaves it. */
export function padded(clip: LabelledClip, random: Random): LabelledClip {
  const [lead, tail] = [random(), random()].map((share) => Math.round(share * 0.4 * SAMPLE_RATE));
  const samples = new Float32Array(lead + clip.samples.length + tail);
  samples.set(clip.samples, lead);
  const moved = shifted({ ...clip, samples }, lead / SAMPLE_RATE);
  moved.phones[0].start = 0;
  moved.phones[moved.phones.length - 1].end = secondsOf(moved);
  return moved;
}
