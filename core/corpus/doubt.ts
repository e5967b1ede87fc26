/** An item of the review queue: a proposed boundary, or a candidate where one may be missing. */
export interface Doubt {
  kind: 'proposal' | 'miss';
  recording: number;
  tier: number;
  time: number;
  /** That there is a boundary here. */
  confidence: number;
}

/** The chance that the annotation is wrong here if no one looks. */
export function riskOf({ kind, confidence }: Doubt): number {
  return kind === 'proposal' ? 1 - confidence : confidence;
}

/** The `limit` riskiest, with a boundary that several tiers share counted once. */
export function riskiest(doubts: readonly Doubt[], limit: number): Doubt[] {
  const seen = new Set<string>();
  const queue: Doubt[] = [];
  for (const doubt of doubts.toSorted((a, b) => riskOf(b) - riskOf(a))) {
    if (queue.length === limit) break;
    const place = `${doubt.recording} ${doubt.time}`;
    if (!seen.has(place)) queue.push(doubt);
    seen.add(place);
  }
  return queue;
}
