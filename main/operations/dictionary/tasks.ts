import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { pairOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { leadOf, speakerOf } from '../../../core/annotation/speakers.ts';
import { type Mark, tierNamed } from '../../../core/annotation/tier.ts';
import { personOf } from '../../../core/corpus/people.ts';
import { InputError } from '../../../core/errors.ts';
import type { Notation } from '../../../core/phones/notation.ts';
import { PHONETIC } from '../../../core/phones/phonetic-words.ts';
import { addDictionary } from '../../project/dictionary.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import { lexiconFor, type Pronouncing } from '../pronounce/lexicon.ts';

/** The different labels in one speaker's words and phones. */
export interface SpeakerLabels {
  wordTier: string;
  /** Whose they are, in the table of speakers. */
  person: string;
  language: string;
  ownDictionary?: string;
  words: string[] /** Those that the aligner wrote. */;
  phones: string[];
}

const labelsIn = (marks: readonly Mark[] = []): string[] => [...new Set(marks.flatMap(({ text }) => text || []))];

export const readLabels = onProject((project, id: number): SpeakerLabels[] => {
  const [recording, grid, settings] = [readRecording(project, id), readGrid(project, id), readSettings(project)];
  const tiers = ownTiers(grid);
  return tiers.flatMap((tier) => {
    const pair = pairOfTier(tier.name, settings);
    if (pair?.phoneTier !== tier.name) return [];
    const { name, language, dictionary } = personOf(settings, recording, speakerOf(tiers, tier));
    return {
      wordTier: pair.wordTier,
      person: name,
      language: language || (leadOf(tiers, tier).language ?? settings.language),
      ownDictionary: dictionary?.id,
      words: labelsIn(tierNamed(grid, pair.wordTier)?.marks),
      phones: labelsIn(tier.marks.filter(({ typed }) => !typed)),
    };
  });
});

/** Gives the id that it is stored under. */
export const storeDictionary = onProject(addDictionary);

/** The notation that these settings write phones in. */
export async function notationFor(pronouncing: Pronouncing): Promise<Notation> {
  return (await lexiconFor(PHONETIC, pronouncing)).notation;
}

/** All the pronunciations of each word as one text; none if the word is not known, or the language cannot be read at all. */
async function readingsOf(
  words: string[],
  language: string,
  pronouncing: Pronouncing,
): Promise<(string | undefined)[]> {
  const lexicon = await lexiconFor(language, pronouncing).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  const readings: (string | undefined)[] = [];
  for (const word of words) {
    const entries = (await lexicon?.read(word))?.map(({ entry }) => entry) ?? [];
    const isKnown = entries.length > 0 && entries.every(({ source }) => source !== 'unknown');
    const phones = entries.map(({ variants }) => variants.map((variant) => variant.phones.join(' ')).sort());
    readings.push(isKnown ? JSON.stringify(phones) : undefined);
  }
  return readings;
}

interface Comparison {
  words: string[];
  language: string;
  before: Pronouncing;
  after: Pronouncing;
}

/** The words that have other pronunciations than they had. One that is no longer known keeps the phones that it has. */
export async function changedWords({ words, language, before, after }: Comparison): Promise<string[]> {
  const [old, fresh] = [await readingsOf(words, language, before), await readingsOf(words, language, after)];
  return words.filter((_, i) => fresh[i] !== undefined && fresh[i] !== old[i]);
}
