import { lastAtOrBefore } from '../annotation/find.ts';
import { type Anchor, insertAnchor } from './pieces.ts';
import type { Placed, PronouncedWord } from './transcript.ts';

/** A checked boundary that has no place in the transcript, since its tiers do not say which word it is in. */
export interface LooseCheck {
  time: number;
  level: 'word' | 'phone';
  /** The labels that must lie on either side; a blank allows any. */
  before: string;
  after: string;
}

/** A check in a pause becomes the pause's edge only from this near. */
const PAUSE_REACH_SECONDS = 0.05;
/** A check with labels looks this many boundaries to either side for them. */
const REACH_BOUNDARIES = 3;

/** Moves each anchored boundary to its time. Those between stay where they are, if that leaves them in order. */
function moveEdges(placed: readonly Placed[], anchors: readonly Anchor[]): Placed[] {
  const old = [...placed.map(({ start }) => start), placed[placed.length - 1].end];
  const times = old.slice();
  for (const [i, to] of anchors.slice(1).entries()) {
    const from = anchors[i];
    times[to.at] = to.time;
    if (old[from.at + 1] > from.time && old[to.at - 1] < to.time) continue;
    const scale = (to.time - from.time) / (old[to.at] - old[from.at]);
    for (let at = from.at + 1; at < to.at; at++) times[at] = from.time + (old[at] - old[from.at]) * scale;
  }
  return placed.map((item, i) => ({ ...item, start: times[i], end: times[i + 1] }));
}

/** Gives each loose check the nearest boundary that suits it and is not at one of the `firm` times. */
export function snapToChecks(
  placed: readonly Placed[],
  transcript: readonly PronouncedWord[],
  checks: readonly LooseCheck[],
  firm: ReadonlySet<number>,
): Placed[] {
  const all = [...placed.keys()];
  const starts = { phone: all, word: all.filter((i) => i === 0 || placed[i].word !== placed[i - 1].word) };
  const labelOf = ({ phone, word }: Placed, level: LooseCheck['level']): string =>
    (level === 'phone' ? phone?.label : transcript[word ?? -1]?.text) ?? '';
  const choices = checks.map(({ time, level, before, after }) => {
    const edges = starts[level];
    const within = lastAtOrBefore(edges.length, (i) => placed[edges[i]].start, time);
    const reach = before === '' && after === '' ? 1 : REACH_BOUNDARIES;
    const most = reach === 1 && !placed[edges[within]].phone ? PAUSE_REACH_SECONDS : Number.POSITIVE_INFINITY;
    const suits = (label: string, at: number): boolean => label === '' || label === labelOf(placed[at], level);
    return edges
      .slice(Math.max(1, within - reach + 1), within + reach + 1)
      .map((at) => ({ time, at, distance: Math.abs(placed[at].start - time), closesBefore: true, closesAfter: true }))
      .filter(({ at, distance }) => distance <= most && suits(before, at - 1) && suits(after, at))
      .sort((a, b) => a.distance - b.distance);
  });
  const anchors: Anchor[] = [
    ...all.filter((at) => at === 0 || firm.has(placed[at].start)).map((at) => ({ time: placed[at].start, at })),
    { time: placed[placed.length - 1].end, at: placed.length },
  ];
  const surest = choices.filter((each) => each.length > 0).sort(([a], [b]) => a.distance - b.distance);
  for (const candidates of surest) candidates.some((anchor) => insertAnchor(anchors, anchor));
  return moveEdges(placed, anchors);
}
