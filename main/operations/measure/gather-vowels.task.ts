import { evenSample } from '../../../core/dsp/statistics.ts';
import { type EncodedJson, encodeJson, unpack } from '../../workers/packed.ts';
import type { Vowel, VowelsPart } from './measure-vowels.task.ts';

export interface VowelChart extends Omit<VowelsPart, 'vowels'> {
  /** All of them, or an even sample of very many. */
  vowels: Vowel[];
  total: number;
  /** How many of the recordings could be measured. */
  measured: number;
  recordings: number;
}

/** About three hours of speech. */
const MOST_VOWELS = 40_000;

export default function gatherVowels(input: { parts: VowelsPart[]; recordings: number }): EncodedJson<VowelChart> {
  const { parts, recordings } = input;
  const all = parts.flatMap(({ vowels }) => unpack(vowels));
  const [unsaid, leftOut, unmeasured] = (['unsaid', 'leftOut', 'unmeasured'] as const).map((key) =>
    parts.reduce((sum, part) => sum + part[key], 0),
  );
  const vowels = evenSample(all, MOST_VOWELS);
  return encodeJson({ vowels, measured: parts.length, recordings, unsaid, leftOut, unmeasured, total: all.length });
}
