import type { SpeakerRow } from '../corpus/speaker-table.ts';
import type { Context } from './context.ts';
import type { Edge } from './edges.ts';
import type { Measurement, Values } from './measure.ts';
import type { TokenPhoneme } from './phonemes.ts';

/** A measurement, with where it comes from. */
export interface Row extends Measurement {
  file: string;
  /** The label that the recording has for the person. */
  speaker: string;
  person: SpeakerRow;
  /** The same wherever the same person speaks. */
  voice?: string;
  /** From 0; absent for the mix of several. */
  channel?: number;
  startEdge?: Edge;
  endEdge?: Edge;
  phoneme?: TokenPhoneme;
  /** Whether there was a dictionary to look its word up in. */
  hasLexicon?: boolean;
  context?: Context;
  isAfterEnd?: boolean;
}

const hasFormants = ({ f1, f2, f3 }: Values): boolean => [f1, f2, f3].every((hz) => hz !== undefined);

function whyNoPitch({ flags, pitchEdits }: Row): string {
  if (pitchEdits.includes('unvoiced')) return 'unvoiced by you';
  return flags.includes('below-pitch-floor') ? 'below the pitch floor' : 'no voicing found';
}

function whyNoFormants({ analysis, intensity }: Row): string {
  if (analysis === 'left out') return 'left out by you';
  return intensity === undefined ? 'no sound, or too near an end of the recording' : 'too few found below the ceiling';
}

function whyNoPhoneme({ phoneme, wordSpan, hasLexicon }: Row): string {
  if (phoneme) return 'an inserted phone';
  if (!wordSpan) return 'in no word';
  return hasLexicon ? 'no pronunciation of the word is known' : 'the language is not known';
}

/** Why the cells are empty that a token of its kind would have. `points` are the percentages of its further points. */
export function whyEmpty(row: Row, points: readonly number[]): string[] {
  if (row.isAfterEnd) return ['all: after the end of the recording'];
  const { quality, shapes, stop } = row;
  const places = [['', row], ...row.points.map((values, i) => [`_${points[i]}`, values]), ['_mean', row.means]] as [
    string,
    Values,
  ][];
  const lacking = (name: string, has: (values: Values) => boolean): string[] =>
    places.flatMap(([suffix, values]) => (has(values) ? [] : name + suffix));
  const undefinedAmong = (values: Record<string, number>): string[] =>
    Object.keys(values).filter((name) => Number.isNaN(values[name]));
  const { h1h2 = 0, cpps = 0, hnr = 0, jitter = 0, shimmer = 0 } = quality ?? {};
  const unvoiced = undefinedAmong({ h1h2, cpps, hnr, jitter, shimmer });
  const reasons: [string[], string][] = [
    [lacking('f0', ({ f0 }) => f0 !== undefined), whyNoPitch(row)],
    [lacking('formants', hasFormants), whyNoFormants(row)],
    [lacking('intensity', ({ intensity }) => intensity !== undefined), 'no sound, or too near an end of the recording'],
    [stop && row.vot === undefined ? ['vot'] : [], 'no vowel or sonorant follows'],
    [stop && !stop.closure ? ['closure'] : [], stop?.pauseSeconds ? 'after a pause' : 'no interval of its own'],
    [row.ipa && !row.phoneme?.label ? ['phoneme'] : [], whyNoPhoneme(row)],
    [shapes?.some(({ length }) => length === 0) ? ['dct'] : [], 'too many gaps in a track'],
    [unvoiced, quality?.voiced === 0 ? 'no voicing found' : 'too few periods'],
  ];
  return reasons.flatMap(([cells, reason]) => (cells.length > 0 ? `${cells.join(' ')}: ${reason}` : []));
}
