import {
  chosenTiers,
  eachInterval,
  endOf,
  type IndexEntry,
  type IndexedRecording,
  type IndexedTier,
  type LabelIndex,
  type TierChoice,
  type Token,
  tokenAt,
} from './label-index.ts';

/** A plot shows at most this many tokens of a label, spread evenly over its ranks so that the extremes are among them. */
const TOKENS_SHOWN = 150;

export interface LabelDurations {
  label: string;
  count: number;
  /** Lower quartile, median and upper quartile, in seconds. */
  quartiles: [number, number, number];
  tokens: Token[];
}

export interface Timed extends IndexEntry {
  seconds: number;
}

/** How many intervals of a tier have no duration to speak of, since they were not said. */
export function unsaidIntervals(index: LabelIndex, choice: TierChoice): number {
  const tiers = index.recordings.flatMap((recording) => chosenTiers(index, recording, choice));
  return tiers.reduce((sum, { unsaid }) => sum + (unsaid?.size ?? 0), 0);
}

/** The labelled intervals of a tier that were said, by folded label, shortest first. */
export function timedByLabel(index: LabelIndex, choice: TierChoice): Map<string, Timed[]> {
  const groups = new Map<string, Timed[]>();
  eachInterval(index, choice, (recording: IndexedRecording, tier: IndexedTier, i: number) => {
    const label = index.vocabulary.folded[tier.labels[i]];
    if (label === '' || tier.unsaid?.has(i)) return;
    const group = groups.get(label) ?? [];
    if (group.length === 0) groups.set(label, group);
    group.push({ recording, tier, index: i, seconds: endOf(recording, tier, i) - tier.times[i] });
  });
  for (const group of groups.values()) group.sort((a, b) => a.seconds - b.seconds);
  return groups;
}

export function quartilesOf(sorted: readonly Timed[]): [number, number, number] {
  const at = (share: number): number => {
    const rank = share * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(rank)].seconds, sorted[Math.ceil(rank)].seconds];
    return low + (rank % 1) * (high - low);
  };
  return [at(0.25), at(0.5), at(0.75)];
}

/** The durations of the `most` commonest labels. */
export function durationsByLabel(index: LabelIndex, choice: TierChoice, most: number): LabelDurations[] {
  return [...timedByLabel(index, choice)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, most)
    .map(([label, group]) => {
      const shown = Math.min(TOKENS_SHOWN, group.length);
      const tokens = Array.from(
        { length: shown },
        (_, i) => group[Math.round((i * (group.length - 1)) / Math.max(1, shown - 1))],
      );
      return {
        label,
        count: group.length,
        quartiles: quartilesOf(group),
        tokens: tokens.map((entry) => tokenAt(index, entry)),
      };
    });
}
