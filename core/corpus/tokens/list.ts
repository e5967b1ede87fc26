// The tokens that are laid side by side: a search's hits, a part of a plot, or the boundaries of a review.
import { lastAtOrBefore } from '../../annotation/find.ts';
import type { Span } from '../../annotation/tier.ts';
import { timedByLabel } from '../durations.ts';
import { endOf, type IndexEntry, type IndexedTier, type LabelIndex, type TierChoice } from '../label-index.ts';
import { eachMatch, type Query } from '../search.ts';

/** No more are listed at a time. */
export const MOST_TOKENS = 20_000;

export type Edge = 'start' | 'end';

export interface TokenPlace extends Span {
  recording: number;
  tier: number;
}

/** An interval or a point, as it was when it was listed. */
export interface ListedToken extends TokenPlace {
  label: string;
  /** Set where only one of its edges is in question. */
  edge?: Edge;
  /** The least among its edges in question; null if they are checked. */
  confidence: number | null;
}

export interface TokenList {
  tokens: ListedToken[];
  /** How many there are, listed or not. */
  total: number;
}

function listed({ vocabulary }: LabelIndex, { recording, tier, index }: IndexEntry, only?: Edge): ListedToken {
  const edge = tier.kind === 'point' ? 'start' : only;
  const open = [edge !== 'end' && index, edge !== 'start' && index + 1]
    .filter((at) => at !== false)
    .filter((at) => (at > 0 || tier.kind === 'point') && tier.doubts[at] >= 0)
    .map((at) => tier.doubts[at]);
  return {
    recording: recording.id,
    tier: tier.id,
    start: tier.times[index],
    end: endOf(recording, tier, index),
    label: vocabulary.labels[tier.labels[index]],
    edge,
    confidence: open.length > 0 ? Math.min(...open) : null,
  };
}

/** Of too many, the least confident are listed, so that listing again after checking them brings the next. */
function listOf(tokens: ListedToken[]): TokenList {
  const sureness = ({ confidence }: ListedToken): number => confidence ?? 2;
  if (tokens.length <= MOST_TOKENS) return { tokens, total: tokens.length };
  const kept = new Set(tokens.toSorted((a, b) => sureness(a) - sureness(b)).slice(0, MOST_TOKENS));
  return { tokens: tokens.filter((token) => kept.has(token)), total: tokens.length };
}

/** A word that was not said has no sound to look at. */
export function tokensOfHits(index: LabelIndex, query: Query): TokenList {
  const tokens: ListedToken[] = [];
  eachMatch(index, query, (entry) => entry.tier.unsaid?.has(entry.index) || tokens.push(listed(index, entry)));
  return listOf(tokens);
}

export interface DurationRange extends TierChoice {
  labels: string[];
  leastSeconds: number;
  mostSeconds: number;
}

/** All the tokens in a part of the plot of durations, which itself draws only a sample. */
export function tokensOfDurations(index: LabelIndex, range: DurationRange): TokenList {
  const byLabel = timedByLabel(index, range);
  return listOf(
    range.labels
      .flatMap((label) => byLabel.get(label) ?? [])
      .filter(({ seconds }) => seconds >= range.leastSeconds && seconds <= range.mostSeconds)
      .map((entry) => listed(index, entry)),
  );
}

const indexIn = ({ times }: IndexedTier, time: number): number => lastAtOrBefore(times.length, (i) => times[i], time);

function tiersById({ recordings }: LabelIndex): Map<number, Omit<IndexEntry, 'index'>> {
  return new Map(recordings.flatMap((recording) => recording.tiers.map((tier) => [tier.id, { recording, tier }])));
}

/** The intervals that now hold the middles of these places. */
export function tokensAtPlaces(index: LabelIndex, places: readonly TokenPlace[]): TokenList {
  const tiers = tiersById(index);
  return listOf(
    places.flatMap(({ tier, start, end }) => {
      const found = tiers.get(tier);
      const at = found ? indexIn(found.tier, (start + end) / 2) : -1;
      return found && at >= 0 ? [listed(index, { ...found, index: at })] : [];
    }),
  );
}

/**
 * A token for each boundary, in the finest of the speaker's tiers that share it: the interval that it begins, or the
 * labelled one that it ends before a pause.
 */
export function tokensAtBoundaries(
  index: LabelIndex,
  places: readonly { tier: number; time: number }[],
): ListedToken[] {
  const tiers = tiersById(index);
  const tokens = new Map<string, ListedToken>();
  for (const { tier: id, time } of places) {
    const found = tiers.get(id);
    if (!found) continue;
    const { recording } = found;
    const isOpenIn = (tier: IndexedTier, at = indexIn(tier, time)): boolean =>
      tier.times[at] === time && tier.doubts[at] >= 0;
    const [tier] = recording.tiers
      .filter((each) => each.speaker === found.tier.speaker && isOpenIn(each))
      .sort((a, b) => b.times.length - a.times.length);
    if (!tier) continue;
    const at = indexIn(tier, time);
    const endsLabel = tier.kind === 'interval' && tier.labels[at] === 0 && tier.labels[at - 1] > 0;
    const entry = { recording, tier, index: endsLabel ? at - 1 : at };
    tokens.set(`${tier.id} ${time}`, listed(index, entry, endsLabel ? 'end' : 'start'));
  }
  return [...tokens.values()];
}
