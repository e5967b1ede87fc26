import type { Track } from './track.ts';

/** A track of one byte per value, for keeping and drawing. */
export interface ByteTrack {
  start: number;
  step: number;
  values: Uint8Array;
}

/** Whole values as they are. */
export function toBytes({ start, step, values }: Track): ByteTrack {
  return { start, step, values: Uint8Array.from(values) };
}

/** Values from 0 up, scaled so that all but the highest half per cent fit a byte: one click must not flatten a curve. */
export function toScaledBytes({ start, step, values }: Track): ByteTrack {
  const top = values.filter((value) => value > 0).sort();
  const scale = 255 / (top[Math.floor(0.995 * top.length)] ?? 1);
  return { start, step, values: new Uint8Array(Uint8ClampedArray.from(values, (value) => value * scale).buffer) };
}
