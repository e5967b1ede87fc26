import { spaced } from './search/decision.ts';
import { type AlignmentSpan, joinPauses, type Placed } from './transcript.ts';

/** What a phone that was not heard is given, so that it can still be seen and moved. */
export const UNHEARD_SECONDS = 0.002;
const MOST_FROM_PHONE_SECONDS = 0.01;
const LEAST_SECONDS = 0.0002;

/** Gives each run of phones with no length a sliver of time from its neighbours, most of all from a pause. */
function openUnheard(placed: readonly Placed[], edges: number[]): void {
  for (let first = 0; first < placed.length; first++) {
    let after = first;
    while (after < placed.length && placed[after].end <= placed[after].start) after++;
    if (after === first) continue;
    const wanted = (after - first) * UNHEARD_SECONDS;
    const room = (index: number): number => {
      const neighbour = placed[index];
      if (!neighbour) return 0;
      const seconds = neighbour.end - neighbour.start;
      return neighbour.phone
        ? Math.min(wanted / 2, MOST_FROM_PHONE_SECONDS, 0.4 * seconds)
        : Math.min(wanted, 0.45 * seconds);
    };
    const start = edges[first] - room(first - 1);
    const end = edges[after] + room(after);
    for (let i = first; i <= after; i++) edges[i] = start + ((end - start) * (i - first)) / (after - first);
    first = after;
  }
}

/** Makes placed phones a tier: from the stretch's very start to its very end, with none empty. */
export function makeGapless(rough: readonly Placed[], { start, end }: AlignmentSpan): Placed[] {
  const placed = joinPauses(rough);
  const edges = [start, ...placed.slice(1).map((item) => Math.min(end, Math.max(start, item.start))), end];
  openUnheard(placed, edges);
  const times = spaced(edges, LEAST_SECONDS);
  return placed.map((item, i) => ({ ...item, start: times[i], end: times[i + 1] }));
}
