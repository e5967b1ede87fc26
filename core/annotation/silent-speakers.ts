import { indexAt } from './find.ts';
import { ownTiers } from './speaker-edits.ts';
import { speakerOf } from './speakers.ts';
import type { Grid, Span, Tier } from './tier.ts';

/** Whether a tier has a label, a boundary, a point or an open doubt within a span. */
function hasAnythingIn({ kind, marks, doubts = [] }: Tier, { start, end }: Span): boolean {
  const first = indexAt(marks, start);
  return (
    indexAt(marks, end) > Math.max(first, kind === 'interval' ? 0 : -1) ||
    (kind === 'interval' && Boolean(marks[Math.max(0, first)]?.text)) ||
    doubts.some((doubt) => doubt.verdict === 'open' && doubt.start < end && doubt.end > start)
  );
}

/**
 * The tiers of the speakers who have nothing in a span; undefined if that goes for all of them. Of a speaker whose
 * tiers are still empty, it is not known where they are silent.
 */
export function tiersOfSilentSpeakers(grid: Grid, span: Span): Tier[] | undefined {
  const own = ownTiers(grid);
  const bySpeaker = Map.groupBy(own, (tier) => speakerOf(own, tier));
  bySpeaker.delete('');
  const speakers = [...bySpeaker.values()].filter((tiers) => tiers.some((tier) => hasAnythingIn(tier, grid)));
  const silent = speakers.filter((tiers) => !tiers.some((tier) => hasAnythingIn(tier, span)));
  return silent.length > 0 && silent.length === speakers.length ? undefined : silent.flat();
}
