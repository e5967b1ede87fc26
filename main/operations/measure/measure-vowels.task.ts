import { foldLabel, type Token } from '../../../core/corpus/label-index.ts';
import type { ChartedVowel } from '../../../core/measuring/vowel-space.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import type { MeasureInput } from './request.ts';
import { measureRows } from './rows.ts';

export type Vowel = Token & ChartedVowel;

export interface VowelsPart {
  vowels: Packed<Vowel[]>;
  /** How many vowels are not among them: as not said, as left out by a person, and for want of formants. */
  unsaid: number;
  leftOut: number;
  unmeasured: number;
}

/** A recording with no named speaker is one of its own if it has this many vowels. Fewer say too little of a voice. */
const LEAST_VOWELS_OF_SPEAKER = 30;

export default async function measureVowels(
  input: MeasureInput & { id: number; tierIds: Map<string, number> },
): Promise<VowelsPart> {
  const { rows, unsaid } = await measureRows(input, ({ kind }) => kind === 'vowel');
  const vowels = rows.flatMap((row): Vowel[] => {
    const { file, tier, start, end, f1, f2, vowel = '', stress, word, analysis } = row;
    const token = { recording: input.id, recordingName: file, tier: input.tierIds.get(tier) ?? 0, tierName: tier };
    const speaker = row.speaker.name || (rows.length >= LEAST_VOWELS_OF_SPEAKER ? file : '');
    const how = { ceilingHz: row.settings.formantCeilingHz, isChosen: analysis === 'chosen', doubtful: row.doubtful };
    const label = foldLabel(row.label);
    return f1 && f2 ? [{ ...token, label, start, end, f1, f2, vowel, stress, word, speaker, ...how }] : [];
  });
  const leftOut = rows.filter(({ analysis }) => analysis === 'left out').length;
  return { vowels: pack(vowels), unsaid, leftOut, unmeasured: rows.length - vowels.length - leftOut };
}
