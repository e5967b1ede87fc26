import type { Interval } from '../annotation/annotation.ts';
import type { CheckedSpan } from '../annotation/checked.ts';
import { type Signal, toSamples } from '../audio/signal.ts';
import { excerptOfGuide, type Guide, type GuidedSource } from '../neural/guide.ts';

/** A few seconds of a checked span, with the sound around them. Times count from the first sample. */
export interface Piece {
  signal: Signal;
  intervals: Interval[];
  labelled: boolean;
  guide?: Guide;
}

const PIECE_SECONDS = 3;
/** Unchecked sound on either side, for the network to hear. */
const CONTEXT_SECONDS = 0.3;
/** Of a long interval only the ends are kept. */
const LONG_SECONDS = 2;

/** Cuts a span, at its boundaries, into runs of intervals of about `seconds` each. */
export function cutSpan({ intervals }: CheckedSpan, seconds: number = PIECE_SECONDS): Interval[][] {
  const runs: Interval[][] = [[]];
  for (const [index, interval] of intervals.entries()) {
    const { start, end } = interval;
    if (!(end > start)) continue;
    const run = runs[runs.length - 1];
    if (end - start > LONG_SECONDS) {
      if (run.length > 0) run.push({ ...interval, end: start + LONG_SECONDS / 4 });
      runs.push([{ ...interval, start: end - LONG_SECONDS / 4 }]);
    } else {
      run.push(interval);
      const remaining = intervals[intervals.length - 1].end - end;
      if (end - run[0].start >= seconds && remaining > PIECE_SECONDS / 3 && index + 2 < intervals.length) runs.push([]);
    }
  }
  return runs.filter((run) => run.length > 1);
}

/** Reads the sound of one of a span's runs. */
export function readPiece(source: GuidedSource, span: CheckedSpan, run: readonly Interval[]): Piece | undefined {
  const { sampleRate } = source;
  const duration = source.length / sampleRate;
  const inside = run.filter(({ start, end }) => start < duration && end > 0);
  if (inside.length < 2) return undefined;
  const [start, end] = [inside[0].start, inside[inside.length - 1].end];
  // A cut inside an interval is no boundary, and the end of the sound is how a clip says so.
  const before = span.intervals.some((interval) => interval.start === start) ? CONTEXT_SECONDS : 0;
  const after = span.intervals.some((interval) => interval.end === end) ? CONTEXT_SECONDS : 0;
  const first = Math.max(0, toSamples(start - before, sampleRate));
  const samples = source
    .read(first, Math.min(source.length, toSamples(end + after, sampleRate)) - first)
    .map((sample) => (Number.isFinite(sample) ? sample : 0));
  const shift = (time: number): number => Math.max(0, Math.min(duration, time) - first / sampleRate);
  return {
    signal: { samples, sampleRate },
    intervals: inside.map((interval) => ({
      start: shift(interval.start),
      end: shift(interval.end),
      text: interval.text,
    })),
    labelled: span.labelled,
    ...(source.guide && { guide: excerptOfGuide(source.guide, first / sampleRate, samples.length / sampleRate) }),
  };
}
