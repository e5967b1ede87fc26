import { InvalidArgumentError } from 'commander';
import { isEncoding } from '../../core/formats/code-pages.ts';

export interface Shard {
  /** From 1 to `count`. */
  index: number;
  count: number;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text: string): number => {
    const value = Number(text);
    if (!/^\d+$/.test(text) || value < least || value > most) {
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    }
    return value;
  };
}

export function numberWithin(least: number, most: number): (text: string) => number {
  return (text: string): number => {
    if (!(Number(text) >= least && Number(text) <= most))
      throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
    return Number(text);
  };
}

export function parseTolerance(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= 1000))
    throw new InvalidArgumentError('It must be from above 0 to 1000 ms.');
  return Number(text);
}

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 2/8.');
  return { index, count };
}

export function parseEncoding(name: string): string {
  if (isEncoding(name)) return new TextDecoder(name).encoding;
  throw new InvalidArgumentError('It must be the name of an encoding, such as windows-1251.');
}
