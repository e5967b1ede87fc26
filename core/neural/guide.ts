// The guide: what Whisper's encoder hears, boiled down to what the second network wants of it.
import type { SignalSource } from '../audio/signal.ts';

/** A row has a value for each channel of the network. Row n is at n times this. */
export const GUIDE_ROW_SECONDS = 0.02;
export const GUIDE_WIDTH = 128;

/** A run of frames: when the first begins, and how long each is, in seconds. */
export interface FrameTimes {
  start: number;
  step: number;
  frames: number;
}

/** The rows from `first` up to `end` that some frames lie among, of a guide that has `rows`. */
export function rowsUnder({ start, step, frames }: FrameTimes, rows: number): { first: number; end: number } {
  const rowAt = (time: number): number => Math.max(0, Math.min(rows - 1, Math.floor(time / GUIDE_ROW_SECONDS)));
  return { first: rowAt(start), end: Math.min(rows, rowAt(start + frames * step) + 2) };
}

/** Calls `visit` for each frame with the two rows around its middle, which count from `first`, and with their shares. */
export function forEachShare(
  { start, step, frames }: FrameTimes,
  { first, end }: { first: number; end: number },
  visit: (frame: number, row: number, share: number) => void,
): void {
  for (let frame = 0; frame < frames; frame++) {
    const position = Math.max(first, Math.min(end - 1, (start + (frame + 0.5) * step) / GUIDE_ROW_SECONDS)) - first;
    const row = Math.floor(position);
    visit(frame, row, 1 - (position - row));
    if (position > row) visit(frame, row + 1, position - row);
  }
}

/** The guide of each frame, by straight lines between `values`, which are the rows of `range`. */
export function guideOfFrames(
  values: Float32Array,
  range: { first: number; end: number },
  times: FrameTimes,
): Float32Array {
  const guide = new Float32Array(times.frames * GUIDE_WIDTH);
  forEachShare(times, range, (frame, row, share) => {
    for (let i = 0; i < GUIDE_WIDTH; i++) guide[frame * GUIDE_WIDTH + i] += share * values[row * GUIDE_WIDTH + i];
  });
  return guide;
}

/** The guide of one sound. */
export interface Guide {
  /** The time of its first row in that sound. */
  start: number;
  rows: number;
  /** Rows `first` up to `end`, unless some of them have not been made. */
  read(first: number, end: number): Float32Array | undefined;
}

/** Sound at 16 kHz, with its guide if the second network is to hear it too. */
export interface GuidedSource extends SignalSource {
  guide?: Guide;
}

export function guideOver(guide: Guide, given: FrameTimes): Float32Array | undefined {
  const times = { ...given, start: given.start - guide.start };
  const range = rowsUnder(times, guide.rows);
  const values = guide.read(range.first, range.end);
  return values && guideOfFrames(values, range, times);
}

/** A guide in memory, for `seconds` of the sound that are cut out at `start`. */
export function excerptOfGuide(guide: Guide, start: number, seconds: number): Guide | undefined {
  const { first, end } = rowsUnder({ start: start - guide.start, step: seconds, frames: 1 }, guide.rows);
  const values = guide.read(first, end);
  return (
    values && {
      start: guide.start + first * GUIDE_ROW_SECONDS - start,
      rows: end - first,
      read: (from, to) => values.subarray(from * GUIDE_WIDTH, to * GUIDE_WIDTH),
    }
  );
}
