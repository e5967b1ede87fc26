import type { Interval } from '../annotation/annotation.ts';
import type { Guide } from '../neural/guide.ts';
import { CLASS_SOUNDS, nearestClass, SILENCE } from '../neural/outputs.ts';
import { soundsOf } from '../phones/articulation.ts';
import { isNoise, isPause, type Notation, toIpa } from '../phones/notation.ts';

export interface ClipPhone {
  start: number;
  end: number;
  /** The classes of its sounds, in order; none where the label is absent or not understood. */
  classes: number[];
}

/** A few seconds of 16 kHz sound and what is known about them. Times count from the first sample. */
export interface LabelledClip {
  samples: Float32Array;
  /** In order. Nothing is known of the time that they leave uncovered. */
  phones: ClipPhone[];
  /** The times of stop releases inside phones, where the labels give them. */
  releases?: number[];
  guide?: Guide;
}

export function classesOf(label: string, notation: Notation): number[] {
  if (isPause(label)) return [SILENCE];
  return isNoise(label) ? [] : soundsOf(toIpa(label, notation)).map(nearestClass);
}

export function clipPhones(intervals: readonly Interval[], notation: Notation): ClipPhone[] {
  return intervals.map(({ start, end, text }) => ({ start, end, classes: classesOf(text, notation) }));
}

export function mayHoldRelease({ classes }: ClipPhone): boolean {
  return classes.length === 0 || classes.some((soundClass) => CLASS_SOUNDS[soundClass]?.manner === 'stop');
}

/** The geometric mean length of each class, drawn towards `prior` where there are few examples. */
export function classSeconds(clips: readonly LabelledClip[], prior: readonly number[]): number[] {
  const priorExamples = 8;
  const simple = clips
    .flatMap(({ phones }) => phones)
    .filter(({ start, end, classes }) => classes.length === 1 && end - start > 0.005);
  return prior.map((seconds, soundClass) => {
    const own = simple.filter(({ classes }) => classes[0] === soundClass);
    const sum = own.reduce(
      (total, { start, end }) => total + Math.log(Math.min(1, end - start)),
      priorExamples * Math.log(seconds),
    );
    return Math.exp(sum / (own.length + priorExamples));
  });
}
