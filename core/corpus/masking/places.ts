// Where a recording's sound is to be masked. What a person has decided is kept in two tiers, so it is seen, dragged and undone like any edit.

import type { Change } from '../../annotation/change.ts';
import { marksChange } from '../../annotation/change.ts';
import { isVouchedFor } from '../../annotation/checked.ts';
import type { TierWord } from '../../annotation/doubts.ts';
import { isMostlyWithin, isOpen, spelled, wordsAt } from '../../annotation/doubts.ts';
import { isRough } from '../../annotation/exchange.ts';
import { indexAt, lastAtOrBefore } from '../../annotation/find.ts';
import { ownTiers, utteranceTiers } from '../../annotation/speaker-edits.ts';
import type { TierPair } from '../../annotation/speaker-tiers.ts';
import { pairOfTier, speakerOfTier } from '../../annotation/speaker-tiers.ts';
import type { Grid, Mark, Span, Tier } from '../../annotation/tier.ts';
import { middleOf, newMark, spanOf, tierNamed } from '../../annotation/tier.ts';
import { emptyTier, makeTier } from '../../annotation/tier-edits.ts';
import { clearSpan } from '../../annotation/utterance-edits.ts';
import { DOUBTFUL_BELOW } from '../review-item.ts';
import { utteranceTierOf } from '../utterance-text.ts';
import type { Secret } from './secrets.ts';
import { MASKED, mentionsIn, searchable } from './secrets.ts';

/** Its labelled intervals are masked, and the labels take the place of what was said. */
export const MASK_TIER = 'masked';
/** A point for each listed word that a person has heard, and found to be no secret there. */
export const KEPT_TIER = 'not masked';

/** A boundary that is right may still be 20 ms off, and a sound shows in its neighbours. */
const MARGIN_SECONDS = 0.04;
/** How far a word may lie outside an utterance whose edges no one has set. */
const SLACK_SECONDS = 1;
const CONTEXT_WORDS = 3;

/** A listed word in the speech. Its span is what has to be masked. */
export interface Place extends Span {
  tier: number;
  /** Blank for a stretch that was marked by hand. */
  text: string;
  replacement: string;
  /** Where the aligner has it; for an utterance with no words, all of that. */
  word: Span;
  before: string;
  after: string;
  /** Why it reaches beyond the word, if it does. */
  reach?: 'doubtful' | 'unaligned';
  /** An `unheard` place is masked too. */
  state: 'unheard' | 'masked' | 'kept';
}

type Found = Omit<Place, 'state'>;

export const isMaskTier = ({ name }: Pick<Tier, 'name'>): boolean => name === MASK_TIER || name === KEPT_TIER;

/** The tiers of words, each with its tier of utterances if it has one. */
export function spokenWords(grid: Grid, names: TierPair): { words: Tier; utterances?: Tier }[] {
  return ownTiers(grid)
    .filter(
      ({ name, kind }) =>
        kind === 'interval' && (pairOfTier(name, names)?.wordTier === name || /(^| - )words?$/i.test(name)),
    )
    .map((words) => ({ words, utterances: utteranceTierOf(grid, words, names) }));
}

/** How far a word can be from where it was put: within its utterance, if it has one. */
function roomOf(grid: Grid, utterances: Tier | undefined, word: Span): Span {
  const index = indexAt(utterances?.marks ?? [], middleOf(word));
  if (!utterances?.marks[index]?.text) return grid;
  const { start, end } = spanOf(grid, utterances, index);
  const slack = isRough(utterances) || utterances.marks[index].method === 'aligner' ? SLACK_SECONDS : 0;
  return { start: Math.min(word.start, start - slack), end: Math.max(word.end, end + slack) };
}

/** The time of the first boundary that is sure, from the one at `index` outwards. */
function sureEdge(tier: Tier, index: number, step: -1 | 1): number {
  const { marks } = tier;
  const doubts = (tier.doubts ?? []).filter((doubt) => isOpen(doubt) || doubt.reason === 'unsaid');
  const isSure = (i: number): boolean => {
    const { time, confidence, unsaid } = marks[i];
    if (unsaid || marks[i - 1].unsaid) return false;
    if (isVouchedFor(marks[i])) return true;
    return (confidence ?? 0) >= DOUBTFUL_BELOW && !doubts.some(({ start, end }) => start <= time && time <= end);
  };
  for (let i = index; i > 0 && i < marks.length; i += step) if (isSure(i)) return marks[i].time;
  return step * Number.POSITIVE_INFINITY;
}

export const withMargin = (grid: Span, { start, end }: Span): Span => ({
  start: Math.max(grid.start, start - MARGIN_SECONDS),
  end: Math.min(grid.end, end + MARGIN_SECONDS),
});

function amongWords(grid: Grid, tier: Tier, utterances: Tier | undefined, secrets: readonly Secret[]): Found[] {
  const words = wordsAt(grid, tier, grid);
  const texts = words.map(({ text }) => searchable(text));
  let next = 0;
  const offsets = texts.map(({ length }) => {
    next += length + 1;
    return next - length - 1;
  });
  const wordAt = (at: number): number => lastAtOrBefore(offsets.length, (i) => offsets[i], at);
  return mentionsIn(texts.join(' '), secrets).map(({ from, to, replacement }) => {
    const [first, last] = [wordAt(from), wordAt(to - 1)];
    const word = { start: words[first].start, end: words[last].end };
    const start = Math.max(roomOf(grid, utterances, words[first]).start, sureEdge(tier, words[first].index, -1));
    const end = Math.min(roomOf(grid, utterances, words[last]).end, sureEdge(tier, words[last].index + 1, 1));
    return {
      ...withMargin(grid, { start, end }),
      tier: tier.id,
      text: spelled(words.slice(first, last + 1)),
      replacement,
      word,
      before: spelled(words.slice(Math.max(0, first - CONTEXT_WORDS), first)),
      after: spelled(words.slice(last + 1, last + 1 + CONTEXT_WORDS)),
      reach: start < word.start || end > word.end ? 'doubtful' : undefined,
    };
  });
}

/** An utterance with more mentions than its words have is masked whole, since nothing says where in it they are. */
function amongUtterances(grid: Grid, tier: Tier, inWords: readonly Found[], secrets: readonly Secret[]): Found[] {
  return wordsAt(grid, tier, grid).flatMap((utterance) => {
    const text = searchable(utterance.text);
    const mentions = mentionsIn(text, secrets);
    if (mentions.length === 0) return [];
    const room = roomOf(grid, tier, utterance);
    if (inWords.filter(({ word }) => word.start < room.end && word.end > room.start).length >= mentions.length)
      return [];
    const [{ from, to, replacement }] = mentions;
    const [before, own, after] = [text.slice(0, from), text.slice(from, to), text.slice(to)].map((part) =>
      part.trim().normalize('NFC'),
    );
    const word = { start: utterance.start, end: utterance.end };
    return {
      ...withMargin(grid, room),
      tier: tier.id,
      text: own,
      replacement,
      word,
      before,
      after,
      reach: 'unaligned' as const,
    };
  });
}

export function markedStretches(grid: Grid): TierWord[] {
  const tier = tierNamed(grid, MASK_TIER);
  return tier ? wordsAt(grid, tier, grid) : [];
}

const keptTierOf = (grid: Grid): Tier | undefined =>
  ownTiers(grid).find(({ name, kind }) => name === KEPT_TIER && kind === 'point');

function keptMarks(grid: Grid, { word, text }: Found): Mark[] {
  return (
    keptTierOf(grid)?.marks.filter((mark) => mark.text === text && mark.time >= word.start && mark.time <= word.end) ??
    []
  );
}

/** Every listed word that is spoken in a recording, and every stretch that is marked by hand, in time order. */
export function placesIn(grid: Grid, secrets: readonly Secret[], names: TierPair): Place[] {
  const spoken = spokenWords(grid, names).map((each) => ({
    ...each,
    found: amongWords(grid, each.words, each.utterances, secrets),
  }));
  const unaligned = utteranceTiers(grid, names).flatMap((tier) => {
    // A tier of text that no tier of words goes with may be a second transcript of the same speech.
    const own = spoken.filter(
      ({ words, utterances }) => utterances === tier || (!utterances && speakerOfTier(words.name) === ''),
    );
    return amongUtterances(
      grid,
      tier,
      own.flatMap(({ found }) => found),
      secrets,
    );
  });
  const stretches = markedStretches(grid);
  const heard = new Set<Span>();
  const listed = [...spoken.flatMap(({ found }) => found), ...unaligned].map((place): Place => {
    if (keptMarks(grid, place).length > 0) return { ...place, state: 'kept' };
    const { word, reach } = place;
    const marked = stretches.find(
      (each) =>
        (reach === 'unaligned' && isMostlyWithin(each, place) && each.text === place.replacement) ||
        isMostlyWithin(word, each),
    );
    if (!marked) return { ...place, state: 'unheard' };
    if (marked.text === place.replacement) heard.add(marked);
    // A person who has listened may have drawn the mask in, but it never leaves a part of the word out.
    const least = reach === 'unaligned' ? marked : word;
    return {
      ...place,
      start: Math.min(marked.start, least.start),
      end: Math.max(marked.end, least.end),
      state: 'masked',
    };
  });
  const byHand = stretches
    .filter((each) => !heard.has(each))
    .map(
      ({ start, end, text }): Place => ({
        start,
        end,
        tier: tierNamed(grid, MASK_TIER)?.id ?? 0,
        text: '',
        replacement: text,
        word: { start, end },
        before: '',
        after: '',
        state: 'masked',
      }),
    );
  return [...listed, ...byHand].sort((a, b) => a.word.start - b.word.start);
}

function ensureMaskTier(grid: Grid, name: string, kind: Tier['kind']): { tier: Tier; changes: Change[] } {
  const known = kind === 'point' ? keptTierOf(grid) : tierNamed(grid, name);
  const tier = known ?? { ...emptyTier(grid, name, kind), role: 'other' };
  return { tier, changes: known ? [] : makeTier(tier) };
}

/** Marks a stretch to be masked. It becomes one with those that it overlaps. */
export function maskStretch(grid: Grid, span: Span, label: string = MASKED): Change[] {
  const { tier, changes } = ensureMaskTier(grid, MASK_TIER, 'interval');
  const met = markedStretches(grid).filter(({ start, end }) => start < span.end && end > span.start);
  const start = Math.max(grid.start, Math.min(span.start, ...met.map((each) => each.start)));
  const end = Math.min(grid.end, Math.max(span.end, ...met.map((each) => each.end)));
  const text = met.every((each) => each.text === label) ? label : MASKED;
  const isClosed = end >= grid.end || tier.marks.some(({ time }) => time === end);
  const old = tier.marks.filter(({ time }) => time >= start && time < end);
  return [
    ...changes,
    ...marksChange(tier, old, [
      newMark(start, 'manual', { text, typed: true }),
      ...(isClosed ? [] : [newMark(end, 'manual')]),
    ]),
  ];
}

/** Says that a place has been heard, and is to be masked. */
export function confirmPlace(grid: Grid, place: Place): Change[] {
  const kept = keptTierOf(grid);
  return [
    ...(kept ? marksChange(kept, keptMarks(grid, place), []) : []),
    ...maskStretch(grid, place, place.replacement),
  ];
}

/** Says that a place has been heard, and is no secret. A mask that another word needs stays. */
export function keepPlace(grid: Grid, place: Place, all: readonly Place[]): Change[] {
  const masks = tierNamed(grid, MASK_TIER);
  const isOwn = (stretch: Span): boolean => isMostlyWithin(place.word, stretch) || isMostlyWithin(stretch, place.word);
  const isNeeded = (stretch: Span): boolean =>
    place.text !== '' &&
    all.some((other) => other !== place && other.state === 'masked' && isMostlyWithin(other.word, stretch));
  const own = markedStretches(grid).find((stretch) => isOwn(stretch) && !isNeeded(stretch));
  const cleared = masks && own ? clearSpan(grid, masks, own) : [];
  if (place.text === '' || place.state === 'kept') return cleared;
  const { tier, changes } = ensureMaskTier(grid, KEPT_TIER, 'point');
  return [
    ...cleared,
    ...changes,
    ...marksChange(tier, [], [newMark(middleOf(place.word), 'manual', { text: place.text, typed: true })]),
  ];
}
