import type { Annotation, AnnotationTier, Interval, IntervalTier } from '../annotation/annotation.ts';
import { draftTest, readDrafts } from '../annotation/draft-tiers.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { choiceAmong, choicePoints, type FormantChoice } from '../annotation/formant-choices.ts';
import { ownPoints, ownVoiceOnset } from '../annotation/own-measures.ts';
import { speakerOfTier, tierOfSpeaker } from '../annotation/speaker-tiers.ts';
import { leadOf } from '../annotation/speakers.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import { readUnsaid } from '../annotation/unsaid.ts';
import { foldLabel } from '../corpus/label-index.ts';
import { soundsOf } from '../phones/articulation.ts';
import { isNoise, isPause, notationOf, toStressedIpa } from '../phones/notation.ts';
import { type Stop, stopAt } from './stops.ts';

/** A labelled interval, with all that the annotation tells of it. */
export interface MeasuredToken {
  tier: string;
  label: string;
  start: number;
  end: number;
  word: string;
  /** The very interval of that word. */
  wordSpan?: Span;
  previous: string;
  next: string;
  utterance: string;
  /** Whether its text is a recogniser's, which no person has confirmed. */
  draft?: boolean;
  /** Of a phone: its label in the IPA. It is blank for a pause or a noise. */
  ipa?: string;
  kind?: 'vowel' | 'fricative';
  /** Of a vowel: its label without the stress, and that as 1, 2 or 0 if its tier marks any. */
  vowel?: string;
  stress?: number;
  choice?: FormantChoice;
  stop?: Stop;
  /** Of a stop: the times that a person has given it. */
  ownOnset?: { burst: number; voicing: number };
}

const WORD_TIER = /(^|[^a-z])(words?|wrd|ort|wort|mots?|palabras?)([^a-z]|$)/i;
export const SYLLABLE_TIER = 'syllables';
const isSyllableTier = ({ name }: IntervalTier): boolean => name === tierOfSpeaker(speakerOfTier(name), SYLLABLE_TIER);
const UTTERANCE_TIER = /^(utterances?|sentences?)$/i;
/** A triphthong has three. */
const MOST_VOWEL_SOUNDS = 3;

const isLabelled = ({ text }: Interval): boolean => text.trim() !== '';

/** With a pair of tiers per speaker, as in "anna - words" and "anna - phones", the word tier that is named most alike. */
function wordTierFor(tier: IntervalTier, tiers: IntervalTier[]): IntervalTier | undefined {
  const parts = new Set(tier.name.split(/[^\p{L}\p{N}]+/u));
  const likeness = (other: IntervalTier): number =>
    other.name.split(/[^\p{L}\p{N}]+/u).filter((p) => parts.has(p)).length;
  if (WORD_TIER.test(tier.name)) return tier;
  return tiers.filter(({ name }) => WORD_TIER.test(name)).sort((a, b) => likeness(b) - likeness(a))[0];
}

function utteranceTierFor(tier: IntervalTier, tiers: IntervalTier[]): IntervalTier | undefined {
  const lead = leadOf(tiers, tier);
  return lead.role === 'utterances' ? lead : tiers.find(({ name }) => UTTERANCE_TIER.test(name));
}

function labelAt(tier: IntervalTier | undefined, time: number): string {
  const items = tier?.items ?? [];
  const item = items[Math.max(0, spanIndexAt(items, time))];
  return item && time < item.end ? item.text : '';
}

function kindOf(ipa: string): MeasuredToken['kind'] {
  const manners = soundsOf(ipa).map(({ manner }) => manner);
  if (manners.length === 1 && manners[0] === 'fricative') return 'fricative';
  const isVocalic = manners.every((manner) => manner === 'vowel' || manner === 'approximant');
  return isVocalic && manners.includes('vowel') && manners.length <= MOST_VOWEL_SOUNDS ? 'vowel' : undefined;
}

/** What a tier of phones tells of each of its intervals. */
export function phonetics(items: readonly Interval[]): (index: number) => Partial<MeasuredToken> {
  const labels = [...new Set(items.map(({ text }) => text))];
  const notation = notationOf(labels.map(foldLabel));
  const ipaOf = (label: string): string =>
    isPause(label) || isNoise(label) ? '' : toStressedIpa(foldLabel(label), notation);
  const ipa = new Map(labels.map((label) => [label, ipaOf(label)]));
  const marksStress = [...ipa].some(([label, symbols]) => /[ˈˌ]/.test(symbols) || /^[A-Z]{2}0$/.test(label));
  const described = new Map(
    [...ipa].map(([label, symbols]): [string, Partial<MeasuredToken>] => {
      const kind = kindOf(symbols);
      if (kind !== 'vowel') return [label, { kind }];
      const vowel = foldLabel(label).replace(notation === 'xsampa' ? /^["%]/ : /[ˈˌ]|(?<=^[a-z]{2})[012]$/gi, '');
      const stress = symbols.includes('ˈ') ? 1 : symbols.includes('ˌ') ? 2 : 0;
      return [label, { kind, vowel, stress: marksStress ? stress : undefined }];
    }),
  );
  const phones = items.map((item) => ({ ...item, text: ipa.get(item.text) ?? '' }));
  const isStop = new Set(
    [...ipa.values()].filter((symbols) => soundsOf(symbols).some(({ manner }) => manner === 'stop')),
  );
  return (index) => ({
    ...described.get(items[index].text),
    ipa: phones[index].text,
    stop: isStop.has(phones[index].text) ? stopAt(phones, index) : undefined,
  });
}

/** The tokens of one tier, with the tiers that they belong to. */
export interface TierTokens {
  tier: IntervalTier;
  words?: IntervalTier;
  utterances?: IntervalTier;
  /** The intervals of `words` that are words, and were said. */
  saidWords: Interval[];
  /** The labelled intervals that were said, and those that were not. */
  tokens: MeasuredToken[];
  unsaid: MeasuredToken[];
}

const holdsPhones = ({ tokens }: TierTokens): boolean => tokens.some(({ ipa }) => ipa);

/** The tokens of each interval tier, and the annotation's tiers less those that only mark drafts and unsaid words. */
export function tiersOfTokens(annotation: Annotation): { byTier: TierTokens[]; tiers: AnnotationTier[] } {
  const { tiers: unmarked, drafts } = readDrafts(annotation);
  const marked = readUnsaid({ ...annotation, tiers: unmarked });
  const all = marked.tiers.filter((tier) => tier.kind === 'interval');
  const byTier = all.map((tier): TierTokens => {
    const [words, utterances] = [wordTierFor(tier, all), utteranceTierFor(tier, all)];
    const isUnsaid = marked.unsaid.testFor(tier.name);
    const saidWords = (words?.items ?? []).filter((word) => isLabelled(word) && !isPause(word.text) && !isUnsaid(word));
    const isDraft = draftTest(drafts, tier.name);
    const choices = choicePoints(marked.tiers, tier.name);
    const onsets = ownPoints(marked.tiers, 'vot', speakerOfTier(tier.name));
    const tokensAmong = (items: Interval[]): MeasuredToken[] => {
      const describe = words === tier || utterances === tier || isSyllableTier(tier) ? undefined : phonetics(items);
      return items.flatMap((item, index): MeasuredToken[] => {
        if (!isLabelled(item)) return [];
        const { start, end, text: label } = item;
        const [previous, next] = [items[index - 1]?.text ?? '', items[index + 1]?.text ?? ''];
        const [word, utterance] = [labelAt(words, middleOf(item)), labelAt(utterances, middleOf(item))];
        const within = saidWords[spanIndexAt(saidWords, middleOf(item))];
        const wordSpan = within && middleOf(item) < within.end && tier !== utterances ? within : undefined;
        const token = {
          tier: tier.name,
          label,
          start,
          end,
          word,
          wordSpan,
          previous,
          next,
          utterance,
          draft: isDraft(item),
        };
        if (!describe) return [token];
        const phone = describe(index);
        return [
          {
            ...token,
            ...phone,
            choice: choiceAmong(choices, item),
            ownOnset: phone.stop && ownVoiceOnset(onsets, phone.stop),
          },
        ];
      });
    };
    const isLeftOut = (item: Interval): boolean => isLabelled(item) && isUnsaid(item);
    const [tokens, unsaid] = [tier.items.filter((item) => !isLeftOut(item)), tier.items.filter(isLeftOut)].map(
      tokensAmong,
    );
    return { tier, words, utterances, saidWords, tokens, unsaid };
  });
  return { byTier, tiers: marked.tiers };
}

/** The tier of phones that goes with any tier: itself, unless it holds words, utterances or syllables. */
export function phonesBeside(own: TierTokens, all: readonly TierTokens[]): TierTokens | undefined {
  if (holdsPhones(own)) return own;
  const theirs = all.filter((each) => holdsPhones(each) && each.words === own.words);
  return theirs.find(({ tier }) => /phones?$/i.test(tier.name)) ?? theirs.at(0);
}

/** The labelled intervals that were said, tier by tier, and those that were not. */
export function tokensOf(
  annotation: Annotation,
  tierNames?: readonly string[],
): { tokens: MeasuredToken[]; unsaid: MeasuredToken[] } {
  const wanted = tiersOfTokens(annotation).byTier.filter(({ tier }) => tierNames?.includes(tier.name) ?? true);
  return { tokens: wanted.flatMap(({ tokens }) => tokens), unsaid: wanted.flatMap(({ unsaid }) => unsaid) };
}
