import type { Annotation, Interval, IntervalTier } from '../annotation/annotation.ts';
import { draftTest, readDrafts } from '../annotation/draft-tiers.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { choiceAmong, choicePoints, type FormantChoice } from '../annotation/formant-choices.ts';
import { leadOf } from '../annotation/speakers.ts';
import { middleOf } from '../annotation/tier.ts';
import { readUnsaid } from '../annotation/unsaid.ts';
import { foldLabel } from '../corpus/label-index.ts';
import { soundsOf } from '../phones/articulation.ts';
import { isNoise, isPause, notationOf, toStressedIpa } from '../phones/notation.ts';
import { type Stop, stopReleasedAt } from './stops.ts';

/** A labelled interval, with all that the annotation tells of it. */
export interface MeasuredToken {
  tier: string;
  label: string;
  start: number;
  end: number;
  word: string;
  previous: string;
  next: string;
  utterance: string;
  /** Whether its text is a recogniser's, which no person has confirmed. */
  draft?: boolean;
  kind?: 'vowel' | 'fricative';
  /** Of a vowel: its label without the stress, and that as 1, 2 or 0 if its tier marks any. */
  vowel?: string;
  stress?: number;
  choice?: FormantChoice;
  stop?: Stop;
}

const WORD_TIER = /(^|[^a-z])(words?|wrd|ort|wort|mots?|palabras?)([^a-z]|$)/i;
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
function phonetics(items: readonly Interval[]): (index: number) => Partial<MeasuredToken> {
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
  return (index) => ({ ...described.get(items[index].text), stop: stopReleasedAt(phones, index) });
}

/** The labelled intervals that were said, tier by tier, and those that were not. */
export function tokensOf(
  annotation: Annotation,
  tierNames?: readonly string[],
): { tokens: MeasuredToken[]; unsaid: MeasuredToken[] } {
  const { tiers: unmarked, drafts } = readDrafts(annotation);
  const marked = readUnsaid({ ...annotation, tiers: unmarked });
  const all = marked.tiers.filter((tier) => tier.kind === 'interval');
  const tiers = all.filter(({ name }) => tierNames?.includes(name) ?? true);
  const tokensIn = (tier: IntervalTier, wanted: 'said' | 'unsaid'): MeasuredToken[] => {
    const isUnsaid = marked.unsaid.testFor(tier.name);
    const items = tier.items.filter((item) => (isLabelled(item) && isUnsaid(item)) === (wanted === 'unsaid'));
    const [words, utterances] = [wordTierFor(tier, all), utteranceTierFor(tier, all)];
    const describe = words === tier || utterances === tier ? undefined : phonetics(items);
    const isDraft = draftTest(drafts, tier.name);
    const choices = choicePoints(marked.tiers, tier.name);
    return items.flatMap((item, index): MeasuredToken[] => {
      if (!isLabelled(item)) return [];
      const { start, end, text: label } = item;
      const [previous, next] = [index - 1, index + 1].map((i) => items[i]?.text ?? '');
      const [word, utterance] = [words, utterances].map((other) => labelAt(other, middleOf(item)));
      const phone = describe && { ...describe(index), choice: choiceAmong(choices, item) };
      return [{ tier: tier.name, label, start, end, word, previous, next, utterance, draft: isDraft(item), ...phone }];
    });
  };
  return {
    tokens: tiers.flatMap((tier) => tokensIn(tier, 'said')),
    unsaid: tiers.flatMap((tier) => tokensIn(tier, 'unsaid')),
  };
}
