import { networkModel } from '../aligners/neural/network-model.ts';
import { alignBySearch } from '../aligners/search/aligner.ts';
import { pronouncePhones } from '../aligners/transcript-to-phones.ts';
import { proposed } from '../annotation/segmentation.ts';
import { sourceOf } from '../audio/signal.ts';
import type { NeuralModel } from '../neural/model-file.ts';
import type { Notation } from '../phones/notation.ts';
import {
  countMatches,
  DEFAULT_TOLERANCE_SECONDS,
  type MatchCounts,
  SLACK_SECONDS,
  strictScores,
} from '../scoring/matching.ts';
import { segmentNeural } from '../segmenters/neural.ts';
import type { Piece } from './cutting.ts';

/** How a model did on one piece. */
export interface ValidationCounts {
  found: MatchCounts;
  /** The boundaries that were aligned from the labels, and those of them within 20 ms. */
  aligned: number;
  alignedRight: number;
}

/** Shares from 0 to 1. */
export interface Scores {
  /** The segmenter's strict F1. */
  f1: number;
  /** The aligner's share of boundaries within 20 ms; absent where nothing was labelled. */
  aligned?: number;
}

export function validate(
  model: NeuralModel,
  { signal, intervals, labelled, guide }: Piece,
  notation: Notation,
): ValidationCounts {
  const source = { ...sourceOf(signal), guide };
  const stretch = { start: intervals[0].start, end: intervals[intervals.length - 1].end };
  const reference = intervals.slice(1).map(({ start }) => start);
  // A proposal near the edge of the checked stretch belongs to that edge.
  const times = proposed(segmentNeural(source, {}, model))
    .map(({ time }) => time)
    .filter(
      (time) => time > stretch.start + DEFAULT_TOLERANCE_SECONDS && time < stretch.end - DEFAULT_TOLERANCE_SECONDS,
    );
  const found = countMatches(reference, times);
  if (!labelled) return { found, aligned: 0, alignedRight: 0 };
  const { transcript } = pronouncePhones(
    intervals.map(({ text }) => text),
    notation,
  );
  const { placed } = alignBySearch(source, transcript, stretch, networkModel(model), { findGaps: false });
  const right = reference.filter(
    (time, i) => Math.abs(placed[i + 1].start - time) <= DEFAULT_TOLERANCE_SECONDS + SLACK_SECONDS,
  );
  return { found, aligned: reference.length, alignedRight: right.length };
}

export function scoresOf(counts: readonly ValidationCounts[]): Scores {
  const total = (key: 'aligned' | 'alignedRight'): number => counts.reduce((sum, one) => sum + one[key], 0);
  const { f1 } = strictScores(counts.map(({ found }) => found));
  return total('aligned') > 0 ? { f1, aligned: total('alignedRight') / total('aligned') } : { f1 };
}
