// From a recording's tiers to the utterances that are told apart by voice.
import { wordsAt } from '../annotation/doubts.ts';
import { pairFor, utteranceTiers } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { type Grid, type Span, tierNamed } from '../annotation/tier.ts';
import { type TierUtterance, utterancesOfTier } from '../annotation/utterance-edits.ts';
import { hasText, type SpeakerCount } from '../annotation/utterances.ts';
import { tokensOf } from '../corpus/utterance-text.ts';
import { haveOwnMicrophones, speakerStateOf } from './choices.ts';
import type { VoicedUtterance } from './voiced.ts';

export interface PlannedUtterance extends VoicedUtterance {
  tier: number;
  text: string;
}

export interface VoicePlan {
  /** The tiers of the speakers that there are so far, by their numbers. */
  tiers: number[];
  count: SpeakerCount;
  /** That of the speakers' microphone, if their tiers name one. */
  channel?: number | 'mix';
  /** None if the speakers have a microphone each. */
  utterances: PlannedUtterance[];
}

/** A text is cut only where its words are all aligned. */
export function wordSpansOf(grid: Grid, utterance: TierUtterance, names: TierPair): Span[] | undefined {
  if (!hasText(utterance.text)) return undefined;
  const tier = tierNamed(grid, pairFor(grid, utterance.tier, names).wordTier);
  const words = tier ? wordsAt(grid, tier, utterance) : [];
  const areInside = words.every(({ start, end }) => start >= utterance.start && end <= utterance.end);
  return areInside && words.length === tokensOf(utterance.text).length
    ? words.map(({ start, end }) => ({ start, end }))
    : [];
}

/** With a count, the speakers are found afresh. Without one, they are those who have utterances, and are redone. */
export function planVoices(grid: Grid, names: TierPair, count?: SpeakerCount): VoicePlan {
  const all = utteranceTiers(grid, names);
  const tiers = all.filter((tier) => count !== undefined || utterancesOfTier(grid, tier).length > 0);
  const plan = { tiers: tiers.map(({ id }) => id), count: count ?? tiers.length };
  if (haveOwnMicrophones(all)) return { ...plan, utterances: [] };
  const utterances = tiers.flatMap((tier, speaker) =>
    utterancesOfTier(grid, tier).map((utterance): PlannedUtterance => {
      const { start, end, text } = utterance;
      const state = speakerStateOf(grid, utterance, names);
      const isKnown = count === undefined || state !== 'automatic';
      const words = wordSpansOf(grid, utterance, names);
      return { start, end, text, tier: tier.id, words, isChosen: state === 'chosen', ...(isKnown && { speaker }) };
    }),
  );
  return { ...plan, channel: tiers.find(({ channel }) => channel !== undefined)?.channel, utterances };
}
