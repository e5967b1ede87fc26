import { chosenTiers, type LabelIndex } from './label-index.ts';
import { type BoundaryItem, DOUBTFUL_BELOW, type Place, placeOf, type QueueSize, riskiest } from './review-item.ts';
import { eachMatch, type Query } from './search.ts';

/** The least confident proposals among the edges of a search's hits. */
export function doubtsOfHits(index: LabelIndex, query: Query, limit: number): BoundaryItem[] {
  let doubts: BoundaryItem[] = [];
  let ceiling = Number.POSITIVE_INFINITY;
  eachMatch(index, query, ({ recording, tier, index: first }) => {
    for (let i = first; i <= (tier.kind === 'interval' ? first + 1 : first); i++) {
      const confidence = tier.doubts[i];
      if (confidence < ceiling)
        doubts.push({ kind: 'proposal', recording: recording.id, tier: tier.id, time: tier.times[i], confidence });
    }
    if (doubts.length < 20 * limit) return;
    doubts = riskiest(doubts, limit);
    if (doubts.length === limit) ceiling = doubts[limit - 1].confidence;
  });
  return riskiest(doubts, limit);
}

/** How much `doubtsOfHits` has to give, less what was skipped. */
export function countOfHits(index: LabelIndex, query: Query, skipped: readonly Place[] = []): QueueSize {
  const confidences = new Map<string, number>();
  eachMatch(index, query, ({ recording, tier, index: first }) => {
    for (let i = first; i <= (tier.kind === 'interval' ? first + 1 : first); i++) {
      if (!(tier.doubts[i] >= 0)) continue;
      const place = placeOf({ kind: 'proposal', recording: recording.id, tier: tier.id, time: tier.times[i] });
      confidences.set(place, Math.min(tier.doubts[i], confidences.get(place) ?? 1));
    }
  });
  for (const place of skipped) confidences.delete(placeOf(place));
  return { all: confidences.size, doubtful: [...confidences.values()].filter((each) => each < DOUBTFUL_BELOW).length };
}

export interface BulkPreview {
  /** Proposals at or above the confidence, with a boundary that several tiers share counted once. */
  accepted: number;
  /** How many of those are expected to be more than 20 ms off, if their confidence is calibrated. */
  expectedErrors: number;
  /** Proposals below the confidence. */
  left: number;
  recordings: number[];
}

/** The proposals from the confidence `least` up, in one recording or with null in all that are not done, and of one speaker if one is named. */
export interface BulkChoice {
  scope: number | null;
  least: number;
  speaker?: string;
}

/** What accepting them would do. */
export function previewBulk(index: LabelIndex, { scope, least, speaker }: BulkChoice): BulkPreview {
  const preview: BulkPreview = { accepted: 0, expectedErrors: 0, left: 0, recordings: [] };
  for (const recording of index.recordings) {
    if (scope === null ? recording.isDone : recording.id !== scope) continue;
    const before = preview.accepted;
    // A boundary that several tiers share is accepted as soon as one of them is sure enough of it.
    const surest = new Map<number, number>();
    for (const { times, doubts } of chosenTiers(index, recording, { tier: '', speaker })) {
      doubts.forEach((confidence, i) => {
        if (confidence >= (surest.get(times[i]) ?? 0)) surest.set(times[i], confidence);
      });
    }
    for (const confidence of surest.values()) {
      if (confidence < least) preview.left++;
      else {
        preview.accepted++;
        preview.expectedErrors += 1 - confidence;
      }
    }
    if (preview.accepted > before) preview.recordings.push(recording.id);
  }
  return preview;
}
