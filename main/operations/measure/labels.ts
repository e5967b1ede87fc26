// What a row has from the dictionary and from the labels around it.
import { leadOf, speakerOf } from '../../../core/annotation/speakers.ts';
import { personOf } from '../../../core/corpus/people.ts';
import { InputError } from '../../../core/errors.ts';
import { type Context, contextsOf } from '../../../core/measuring/context.ts';
import { phonemesOf, phonesByWord, type TokenPhoneme } from '../../../core/measuring/phonemes.ts';
import type { Row } from '../../../core/measuring/row.ts';
import {
  type MeasuredToken,
  phonesBeside,
  type TierTokens,
  type tiersOfTokens,
} from '../../../core/measuring/tokens.ts';
import { familyOf } from '../../../core/phones/language-marks.ts';
import type { Entry } from '../../../core/phones/lexicon.ts';
import { isPhonetic } from '../../../core/phones/phonetic-words.ts';
import { notationOfTier } from '../../../core/phones/stops.ts';
import { lexiconFor, spokenLanguage } from '../pronounce/lexicon.ts';
import type { MeasureRequest, OpenedRecording } from './recording.ts';

const TRIED_LANGUAGE = 'en-us';
/** Phones that are less like the dictionary's than this, on average, are of another language. */
const MOST_UNLIKENESS = 0.2;

interface Pronounced {
  phonemes: Map<MeasuredToken, TokenPhoneme>;
  /** Blank if it is not known. */
  family: string;
}

/** The phonemes of a tier of phones, in its speaker's language. One that no person has named must fit the phones. */
export async function pronouncedTier(
  opened: Pick<OpenedRecording, 'id' | 'name' | 'annotation'>,
  { tier, tokens }: TierTokens,
  { table, pronouncing = {} }: Pick<MeasureRequest, 'table' | 'pronouncing'>,
): Promise<Pronounced> {
  const { tiers } = opened.annotation;
  const person = personOf(table, opened, speakerOf(tiers, tier));
  const tierLanguage = leadOf(tiers, tier).language;
  const isNamed = Boolean(person.language || tierLanguage || pronouncing.language);
  const language =
    person.language || (await spokenLanguage({ language: pronouncing.language ?? TRIED_LANGUAGE, tierLanguage }));
  const none = { phonemes: new Map(), family: isNamed ? familyOf(language) : '' };
  const words = new Set(phonesByWord(tokens).map(([{ word }]) => word));
  if (words.size === 0 || isPhonetic(language)) return none;
  const entries = new Map<string, Entry>();
  try {
    const phoneSet = pronouncing.dictionary
      ? pronouncing.phoneSet
      : notationOfTier([...new Set(tokens.map(({ label }) => label))]);
    const lexicon = await lexiconFor(language, {
      ...pronouncing,
      phoneSet,
      stress: true,
      ownDictionary: person.dictionary?.id,
    });
    for (const word of words) {
      const [only, ...more] = await lexicon.read(word);
      if (only && more.length === 0) entries.set(word, only.entry);
    }
  } catch (error) {
    // A language that has no pronunciations has no phonemes, and is measured all the same.
    if (error instanceof InputError) return none;
    throw error;
  }
  const { phonemes, unlikeness } = phonemesOf(tokens, (word) => entries.get(word));
  return isNamed || unlikeness <= MOST_UNLIKENESS ? { phonemes, family: familyOf(language) } : none;
}

export async function labelsOf(
  opened: OpenedRecording,
  asked: readonly TierTokens[],
  { byTier, tiers }: ReturnType<typeof tiersOfTokens>,
  request: MeasureRequest,
): Promise<(token: MeasuredToken) => Pick<Row, 'phoneme' | 'hasLexicon' | 'context'>> {
  const known = new Map<string, Pronounced & { contexts?: Map<MeasuredToken, Context> }>();
  const ofPhones = new Map<TierTokens, Pronounced>();
  for (const own of asked) {
    const phones = phonesBeside(own, byTier);
    const pronounced = phones && (ofPhones.get(phones) ?? (await pronouncedTier(opened, phones, request)));
    if (phones && pronounced) ofPhones.set(phones, pronounced);
    const { phonemes = new Map(), family = '' } = pronounced ?? {};
    const contexts = request.context ? contextsOf(own, phones?.tokens ?? [], tiers, family) : undefined;
    known.set(own.tier.name, { phonemes, family, contexts });
  }
  return (token) => {
    const { phonemes, family, contexts } = known.get(token.tier) ?? {};
    return { phoneme: phonemes?.get(token), hasLexicon: Boolean(family), context: contexts?.get(token) };
  };
}
