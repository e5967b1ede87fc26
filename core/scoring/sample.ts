// A random sample for a second labeller: stretches of speech between pauses, with nothing of the first one's boundaries.
import type { Interval } from '../annotation/annotation.ts';
import { boundariesWithin } from '../annotation/boundary-edits.ts';
import { isVouchedFor } from '../annotation/checked.ts';
import { intervalsOf } from '../annotation/exchange.ts';
import { wordsWithin } from '../annotation/find.ts';
import { ownTiers } from '../annotation/speaker-edits.ts';
import { speakerOfTier, type TierPair, tierOfSpeaker } from '../annotation/speaker-tiers.ts';
import { speakerChannelOf, tiersCalled } from '../annotation/speakers.ts';
import { type Grid, middleOf, newMark, ownerOf, type Span, type Tier, tierNamed } from '../annotation/tier.ts';
import { emptyTier } from '../annotation/tier-edits.ts';
import { type Random, seededRandom } from '../dsp/random.ts';
import { isPause } from '../phones/notation.ts';

const SAMPLE_TIER = 'sample';
const PARTING_SECONDS = 0.15;
/** In a tier with no labels, a shorter blank is a phone. */
const PARTING_BLANK_SECONDS = 0.4;
/** A stretch reaches into its pauses by a random part of this, so that its edges do not tell where the speech was taken to end. */
const MARGIN = { mostSeconds: 0.5, leastShare: 0.4 };

/** The speech between two pauses, and the room that it has up to their middles. */
interface Phrase extends Span {
  room: Span;
}

function phrasesIn(grid: Span, tier: Tier): Phrase[] {
  const items = tier.kind === 'interval' ? intervalsOf(grid, tier).items : [];
  const least = items.some(({ text }) => text !== '') ? PARTING_SECONDS : PARTING_BLANK_SECONDS;
  const isOuter = ({ start, end }: Span): boolean => start === grid.start || end === grid.end;
  const pauses = items.filter((item) => isPause(item.text) && (item.end - item.start >= least || isOuter(item)));
  const edges = [{ start: grid.start, end: grid.start }, ...pauses, { start: grid.end, end: grid.end }];
  return edges
    .slice(1)
    .map((after, i) => ({
      start: edges[i].end,
      end: after.start,
      room: {
        start: isOuter(edges[i]) ? grid.start : middleOf(edges[i]),
        end: isOuter(after) ? grid.end : middleOf(after),
      },
    }))
    .filter(({ start, end }) => end > start);
}

/** All of a recording, cut in the middles of a tier's pauses. */
export function allStretches(grid: Span, tier: Tier): Span[] {
  const rooms = phrasesIn(grid, tier).map(({ room }) => room);
  return rooms.length > 0 ? rooms : [{ start: grid.start, end: grid.end }];
}

/** A phrase that may be drawn, with its words and the name of its tier of phones. */
export interface Drawable extends Phrase, Interval {
  tier: string;
}

/** The phrases of a recording in which a person has checked a boundary. */
export function drawablePhrases(grid: Grid, { phoneTier, wordTier }: TierPair): Drawable[] {
  return tiersCalled(ownTiers(grid), phoneTier).flatMap((tier) => {
    const ofWords = tierNamed(grid, tierOfSpeaker(speakerOfTier(tier.name), wordTier));
    const words = ofWords ? intervalsOf(grid, ofWords).items.filter(({ text }) => !isPause(text)) : [];
    return phrasesIn(grid, tier).flatMap((phrase) => {
      const { from, to } = boundariesWithin(tier, phrase);
      const text = wordsWithin(words, phrase).map((word) => word.text);
      return tier.marks.slice(from, to + 1).some(isVouchedFor)
        ? { ...phrase, tier: tier.name, text: text.join(' ') || '(speech)' }
        : [];
    });
  });
}

function withMargins<Item extends Phrase>(phrase: Item, random: Random): Item {
  const { start, end, room } = phrase;
  const margin = (seconds: number): number =>
    Math.min(seconds, MARGIN.mostSeconds) * (MARGIN.leastShare + (1 - MARGIN.leastShare) * random());
  return { ...phrase, start: start - margin(start - room.start), end: end + margin(room.end - end) };
}

/** So many of the phrases, in their order, with their margins. A larger sample with the same seed includes a smaller one. */
export function drawSample<Item extends Phrase>(phrases: readonly Item[], size: number, seed: number): Item[] {
  const random = seededRandom(seed);
  return phrases
    .map((phrase, index) => ({ lot: random(), index, phrase: withMargins(phrase, random) }))
    .sort((a, b) => a.lot - b.lot)
    .slice(0, size)
    .sort((a, b) => a.index - b.index)
    .map(({ phrase }) => phrase);
}

/** What the second labeller gets: for each speaker, a tier that shows the stretches with their words, and an empty one for the phones. */
export function blindGrid(grid: Grid, drawn: readonly Drawable[]): Grid {
  const own = ownTiers(grid);
  const tiers = [...Map.groupBy(drawn, ({ tier }) => tier)].flatMap(([name, stretches]): Tier[] => {
    const owner = ownerOf({ channel: speakerChannelOf(own, tierNamed(grid, name) ?? { name }) });
    const shown = emptyTier(grid, tierOfSpeaker(speakerOfTier(name), SAMPLE_TIER), 'interval');
    const edges = stretches.flatMap(({ start, end, text }) => [
      newMark(start, 'imported', { text, typed: true }),
      ...(end < grid.end ? [newMark(end, 'imported')] : []),
    ]);
    const marks = [...new Map([...shown.marks, ...edges].map((mark) => [mark.time, mark])).values()];
    return [
      { ...shown, ...owner, role: 'other', marks },
      { ...emptyTier(grid, name, 'interval'), ...owner },
    ];
  });
  return { ...grid, tiers: tiers.map((tier, position) => ({ ...tier, position })) };
}

/** The stretches of a sample in which the colleague has placed a boundary; undefined if their tier is of no sample. */
export function sampledStretches(grid: Grid, theirs: Tier): Span[] | undefined {
  const name = tierOfSpeaker(speakerOfTier(theirs.name), SAMPLE_TIER);
  const shown = grid.tiers.find((tier) => tier.name === name && tier.labeller === theirs.labeller);
  if (shown?.kind !== 'interval') return undefined;
  return intervalsOf(grid, shown).items.filter((stretch) => {
    const { from, to } = boundariesWithin(theirs, stretch);
    return stretch.text !== '' && from <= to;
  });
}

export const isSampleTier = (name: string): boolean => name === tierOfSpeaker(speakerOfTier(name), SAMPLE_TIER);
