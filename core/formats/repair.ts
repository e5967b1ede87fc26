import type { Annotation, AnnotationTier, Interval, IntervalTier, PointTier } from '../annotation/annotation.ts';
import type { Span } from '../annotation/tier.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';

/** Edges closer than this are one boundary, written twice with different rounding. */
const ROUNDING_SECONDS = 1e-6;

const shown = ({ text, start, end }: Interval): string => `${quoted(text)} (${start} to ${end} s)`;
const placeOf = ({ name }: AnnotationTier): string => (name === '' ? 'the tier with no name' : `tier ${quoted(name)}`);

function checkLimits({ tiers, start = 0, end = 0 }: Draft, reading: Reading): void {
  const items = tiers.reduce((sum, tier) => sum + tier.items.length, 0);
  if (tiers.length > LIMITS.tiers || items > LIMITS.items)
    throw reading.refusal(
      '',
      `${tiers.length} tiers with ${items} items pass the limit of ${LIMITS.tiers} tiers or ${LIMITS.items} items. Split the file.`,
    );
  const isWild = (time: number): boolean => !(Math.abs(time) <= LIMITS.seconds);
  const advice = `is not a time within ${LIMITS.seconds} s of zero. Correct it.`;
  for (const time of [start, end]) if (isWild(time)) throw reading.refusal('header', `${time} ${advice}`);
  for (const tier of tiers)
    tier.items.forEach((item, i) => {
      const times = 'time' in item ? [item.time] : [item.start, item.end];
      const place = (): string => `${placeOf(tier)}, ${tier.kind} ${i + 1}`;
      if (times.some(isWild)) throw reading.refusal(place(), `${times.find(isWild)} ${advice}`);
      if (times[1] < times[0] - ROUNDING_SECONDS)
        throw reading.refusal(place(), `its end ${times[1]} is before its start ${times[0]}. Correct one of the two.`);
    });
}

function sorted<Item>(tier: AnnotationTier, items: Item[], timeOf: (item: Item) => number, reading: Reading): Item[] {
  if (items.every((item, i) => i === 0 || timeOf(items[i - 1]) <= timeOf(item))) return items;
  reading.warn(placeOf(tier), `the ${tier.kind}s were out of time order, and were sorted.`);
  return items.toSorted((a, b) => timeOf(a) - timeOf(b));
}

/** Adds `item` to the end of `lane`, unless two labels would overlap. A blank interval gives way to a label. */
function append(lane: Interval[], item: Interval, warn: (kind: string, message: string) => void): boolean {
  for (let last = lane.at(-1); last && last.end !== item.start; last = lane.at(-1)) {
    if (Math.abs(last.end - item.start) <= ROUNDING_SECONDS && item.start > last.start) {
      warn('rounding', `the edges ${last.end} and ${item.start} differ only by rounding, and were joined.`);
      last.end = item.start;
    } else if (last.end < item.start) break;
    else if (last.text !== '' && item.text !== '') return false;
    else {
      warn('blank', `${shown(last)} overlaps ${shown(item)}; the blank one was shortened.`);
      if (item.text === '') {
        if (item.end > last.end) lane.push({ ...item, start: last.end });
        return true;
      }
      if (last.start < item.start) last.end = item.start;
      else lane.pop();
    }
  }
  lane.push({ ...item });
  return true;
}

function repairIntervals(
  tier: IntervalTier,
  id: number,
  { start, end, isSparse }: Span & Pick<Draft, 'isSparse'>,
  reading: Reading,
): IntervalTier[] {
  const warn = (kind: string, message: string): void => reading.warn(placeOf(tier), message, `${kind} ${id}`);
  const lanes: Interval[][] = [[]];
  const laneName = (lane: number): string => (lane === 0 ? tier.name : `${tier.name} (overlap ${lane})`.trimStart());
  for (const item of sorted(tier, tier.items, (interval) => interval.start, reading)) {
    if (item.end <= item.start) {
      warn('zero', `the interval ${quoted(item.text)} at ${item.start} s has no length, and was left out.`);
      continue;
    }
    let lane = 0;
    while (!append(lanes[lane], item, warn)) if (++lane === lanes.length) lanes.push([]);
    if (lane >= LIMITS.overlapDepth)
      throw reading.refusal(
        placeOf(tier),
        `over ${LIMITS.overlapDepth} intervals overlap at ${item.start} s. Check that the times are right.`,
      );
    const other = lanes[0].at(-1);
    if (lane > 0 && other)
      warn('overlap', `${shown(item)} overlaps ${shown(other)}, and was moved to tier ${quoted(laneName(lane))}.`);
  }
  return lanes.map((lane, index) => {
    const items: Interval[] = [];
    function fillTo(time: number): void {
      const from = items.at(-1)?.end ?? start;
      if (from >= time) return;
      if (index === 0 && !isSparse) warn('gap', `the gap from ${from} to ${time} s was filled with a blank interval.`);
      items.push({ start: from, end: time, text: '' });
    }
    for (const item of lane) {
      fillTo(item.start);
      items.push(item);
    }
    fillTo(end);
    return { ...tier, name: laneName(index), items };
  });
}

function repairPoints(tier: PointTier, id: number, start: number, end: number, reading: Reading): PointTier {
  const items = sorted(tier, tier.items, (point) => point.time, reading);
  items.forEach(({ time }, i) => {
    if (time < start || time > end)
      reading.warn(
        placeOf(tier),
        `the point at ${time} s lies outside ${start} to ${end} s; it was kept.`,
        `out ${id}`,
      );
    if (time === items[i - 1]?.time)
      reading.warn(placeOf(tier), `two points share ${time} s. Both were kept; Praat keeps the first.`, `same ${id}`);
  });
  return { ...tier, items };
}

/** The span that the file states, or else from zero to the recording's end, widened to hold every interval. */
function spanOf(draft: Draft, reading: Reading): [number, number] {
  const stated = [draft.start ?? 0, draft.end ?? reading.hints.duration ?? 0];
  let [start, end] = stated;
  for (const tier of draft.tiers)
    for (const item of tier.items) {
      if ('time' in item && draft.end !== undefined) continue;
      start = Math.min(start, 'time' in item ? item.time : item.start);
      end = Math.max(end, 'time' in item ? item.time : item.end);
    }
  if (draft.end !== undefined && (start < stated[0] || end > stated[1]))
    reading.warn('', `intervals lie outside ${stated[0]} to ${stated[1]} s, so the span is now ${start} to ${end} s.`);
  if (end > start) return [start, end];
  reading.warn('', `the annotation has no length, and was given 1 s from ${start} s.`);
  return [start, start + 1];
}

/** Makes every interval tier sorted and gapless over one span, losing no label that has a length. */
export function repair(draft: Draft, reading: Reading): Annotation {
  checkLimits(draft, reading);
  const [start, end] = spanOf(draft, reading);
  const tiers = draft.tiers.flatMap((tier, id): AnnotationTier[] =>
    tier.kind === 'point'
      ? [repairPoints(tier, id, start, end, reading)]
      : repairIntervals(tier, id, { start, end, isSparse: draft.isSparse }, reading),
  );
  return { start, end, tiers };
}
