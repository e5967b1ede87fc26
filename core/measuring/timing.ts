import { InputError } from '../errors.ts';
import { allows } from '../options.ts';

/** Where a token is measured besides its midpoint. */
export interface Timing {
  /** In percent of each interval. */
  points?: readonly number[];
  /** The step of whole tracks, if they are wanted. */
  trackStepMs?: number;
}

export const DEFAULT_TRACK_STEP_MS = 10;
export const MOST_POINTS = 101;

/** Reads a list such as `20,50,80`. */
export function readPoints(text: string): number[] {
  const parts = text.split(/[\s,;%]+/).filter(Boolean);
  const wrong = parts.find((part) => !/^\d+(\.\d+)?$/.test(part) || !allows('pointPercent', Number(part)));
  if (wrong !== undefined)
    throw new InputError(`A point must be a percentage from 0 to 100, as in 20,50,80, and one is "${wrong}".`);
  if (parts.length > MOST_POINTS)
    throw new InputError(`There may be ${MOST_POINTS} points. For more, take whole tracks.`);
  return [...new Set(parts.map(Number))];
}
