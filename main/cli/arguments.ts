import { InvalidArgumentError } from 'commander';
import type { SpeakerCount } from '../../core/annotation/utterances.ts';
import { messageOf } from '../../core/errors.ts';
import { isEncoding } from '../../core/formats/code-pages.ts';
import { readPoints } from '../../core/measuring/timing.ts';
import { allows, describeRule, type NumberOption } from '../../core/options.ts';

export interface Shard {
  /** From 1 to `count`. */
  index: number;
  count: number;
}

/** Reads an option's number, by the rule that the API has for it too. */
export function numberArgument(option: NumberOption): (text: string) => number {
  return (text: string): number => {
    if (text.trim() === '' || !allows(option, Number(text)))
      throw new InvalidArgumentError(`It must be ${describeRule(option)}.`);
    return Number(text);
  };
}

export function parseSpeakerCount(text: string): SpeakerCount {
  if (text === 'auto') return text;
  if (!allows('speakerCount', Number(text)))
    throw new InvalidArgumentError(`It must be ${describeRule('speakerCount')}, or auto.`);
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

export function parsePoints(text: string): number[] {
  try {
    return readPoints(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}
