// Merges the marks of a recording's tiers. Each part goes to the side that did more to it. Where the result would
// not hold together, a whole stretch goes to one side, and that stretch grows until it does.
import { COINCIDE_SECONDS } from '../../annotation/boundary-edits.ts';
import { isSameSound } from '../../annotation/closures.ts';
import { boundaryIndex, lastAtOrBefore } from '../../annotation/find.ts';
import { areOfTwoSpeakers, holdsAlignment } from '../../annotation/speakers.ts';
import type { Mark, Span, Tier } from '../../annotation/tier.ts';
import { mergedWords } from './keyed.ts';
import { CHANGE, type Part, partsOf, withLabelOf } from './parts.ts';
import type { Side, Unit, Versions } from './units.ts';

const SIDES = ['mine', 'theirs'] as const;
const FIRST_MARGIN_SECONDS = 0.005;

interface Merging extends Versions<Tier> {
  parts: Part[];
  /** The same speaker's other interval tiers. */
  tied: Merging[];
}

type Choices = Map<Part, Side>;

/** A stretch of some tiers that goes to one side as a whole. */
interface Hold extends Span {
  tiers: Merging[];
}

const isPersons = (part: Part, side: Side): boolean => part.change[side] === CHANGE.person;

function partsWithin({ parts }: Merging, { start, end }: Span): Part[] {
  const from = lastAtOrBefore(parts.length / 2, (i) => parts[2 * i + 1].end, start) + 1;
  const to = lastAtOrBefore(parts.length, (i) => parts[i].start, end) + 1;
  return parts.slice(2 * from, to).filter((part) => (part.kind === 'boundary' ? part.end >= start : part.start < end));
}

/** The text of an utterance in which each side has retyped other words. */
function jointText({ mine: tier }: Merging, { base, mine, theirs }: Unit): string | undefined {
  if (holdsAlignment(tier) || tier.kind === 'point' || [base, mine, theirs].some(({ length }) => length !== 1))
    return undefined;
  return mergedWords({ base: base[0].text, mine: mine[0].text, theirs: theirs[0].text });
}

/** What was aligned within a label that a person has changed follows from that label, and so goes with it. */
function followLabels(tiers: readonly Merging[], choices: Choices): void {
  const claims = tiers.flatMap((tier) =>
    tier.parts.flatMap((part) => {
      const side = choices.get(part) as Side;
      const isLabelled = [...part.unit.base, ...part.unit[side]].some(({ text }) => text !== '');
      return part.kind === 'content' && isLabelled && isPersons(part, side) ? { ...part, tier, side } : [];
    }),
  );
  for (const { tier, side, ...span } of claims.sort((a, b) => b.end - b.start - (a.end - a.start)))
    for (const part of tier.tied.flatMap((other) => partsWithin(other, span)))
      if (
        Math.max(part.change.mine, part.change.theirs) < CHANGE.bulk &&
        part.end - part.start <= span.end - span.start
      )
        choices.set(part, side);
}

function choose(tiers: readonly Merging[], holds: readonly Hold[], winner: Side): Choices {
  const strongest = (parts: readonly Part[]): Side => {
    const [mine, theirs] = SIDES.map((side) => parts.reduce((most, part) => Math.max(most, part.change[side]), 0));
    return Math.min(mine, theirs) === CHANGE.person ? winner : theirs > mine ? 'theirs' : 'mine';
  };
  const choices: Choices = new Map(
    tiers.flatMap(({ parts }) => parts.map((part) => [part, strongest([part])] as const)),
  );
  followLabels(tiers, choices);
  for (const hold of holds) {
    const parts = hold.tiers.flatMap((tier) => partsWithin(tier, hold));
    const side = strongest(parts);
    // A check that is true of both sides stays.
    const isShared = (part: Part, i: number): boolean =>
      part.kind === 'boundary' && part.start === part.end && parts[i - 1]?.isAgreed && parts[i + 1]?.isAgreed;
    for (const [i, part] of parts.entries()) if (!isShared(part, i)) choices.set(part, side);
  }
  return choices;
}

function marksOf(tier: Merging, choices: Choices): Mark[] {
  return tier.parts.flatMap((part, i) => {
    if (part.kind === 'boundary') return [];
    const { unit } = part;
    const [labelled, ...rest] = unit[choices.get(part) as Side];
    if (unit.isCut) return rest;
    const text = (SIDES.every((side) => isPersons(part, side)) && jointText(tier, unit)) || labelled.text;
    return [withLabelOf(unit[choices.get(tier.parts[i - 1]) as Side][0], { ...labelled, text }), ...rest];
  });
}

/** Where boundaries are out of order, a check lies between other labels, or a word's edge has left its phone's. */
function faultsOf(tier: Merging, choices: Choices, merged: ReadonlyMap<Merging, Tier>): Hold[] {
  const { marks, kind } = merged.get(tier) as Tier;
  const faults = marks.flatMap(({ time }, i): Hold[] =>
    i > 0 && time <= marks[i - 1].time ? [{ start: time, end: marks[i - 1].time, tiers: [tier] }] : [],
  );
  const has = (other: Tier, time: number): boolean => boundaryIndex(other, time, COINCIDE_SECONDS) >= 0;
  for (const [i, part] of tier.parts.entries()) {
    const { unit, start, end } = part;
    const side = choices.get(part) as Side;
    if (part.kind === 'content') {
      for (const { time } of unit[side].slice(1))
        for (const other of tier.tied)
          if (has(other[side], time) && !has(merged.get(other) as Tier, time))
            faults.push({ start: time, end: time, tiers: [tier, other] });
      continue;
    }
    if (i === 0 || unit.isCut || kind === 'point') continue;
    for (const other of tier.tied)
      if (
        SIDES.every((each) => has(other[each], unit[each][0].time)) &&
        !has(merged.get(other) as Tier, unit[side][0].time)
      )
        faults.push({ start, end, tiers: [tier, other] });
    const isUpset = (beside: Part, at: number): boolean => {
      const chosen = choices.get(beside) as Side;
      const [seen, now] = [side, chosen].map((each) => beside.unit[each].at(at)?.text ?? '');
      return seen !== '' && !isSameSound(seen, now) && !isPersons(beside, chosen);
    };
    if (part.change[side] >= CHANGE.bulk && (isUpset(tier.parts[i - 1], -1) || isUpset(tier.parts[i + 1], 0)))
      faults.push({ start, end, tiers: [tier] });
  }
  return faults;
}

/** Holds that overlap and share a tier become one. */
function joined(holds: readonly Hold[]): Hold[] {
  const result: Hold[] = [];
  for (let hold of holds.toSorted((a, b) => a.start - b.start)) {
    const meets = (other: Hold): boolean => other.end >= hold.start && other.tiers.some((t) => hold.tiers.includes(t));
    for (let at = result.findLastIndex(meets); at >= 0; at = result.findLastIndex(meets)) {
      const [{ start, end, tiers }] = result.splice(at, 1);
      hold = {
        start: Math.min(start, hold.start),
        end: Math.max(end, hold.end),
        tiers: [...new Set([...tiers, ...hold.tiers])],
      };
    }
    result.push(hold);
  }
  return result;
}

export interface MergedMarks {
  marks: Mark[];
  /** The parts in which a person's change has had to give way. */
  conflicts: Part[];
}

/** The marks of each tier with both sides' changes. Where two people's changes cannot both hold, those of `winner` do. */
export function mergeMarks(versions: readonly Versions<Tier>[], extent: Span, winner: Side): MergedMarks[] {
  const tiers = versions.map((tier): Merging => ({ ...tier, parts: partsOf(tier, extent), tied: [] }));
  const intervalTiers = tiers.filter(({ mine }) => mine.kind === 'interval');
  const own = versions.map(({ mine }) => mine);
  for (const tier of intervalTiers)
    tier.tied = intervalTiers.filter((other) => other !== tier && !areOfTwoSpeakers(own, tier.mine, other.mine));

  for (let holds: Hold[] = [], margin = FIRST_MARGIN_SECONDS; ; margin *= 2) {
    const choices = choose(tiers, holds, winner);
    const merged = new Map(tiers.map((tier) => [tier, { ...tier.mine, marks: marksOf(tier, choices) }]));
    const faults = tiers.flatMap((tier) => faultsOf(tier, choices, merged));
    if (faults.length > 0 && margin < 4 * (extent.end - extent.start + 1)) {
      const widened = faults.map(({ start, end, tiers }) => ({ start: start - margin, end: end + margin, tiers }));
      holds = joined([...holds, ...widened]);
      continue;
    }
    return [...merged].map(([tier, { marks }]) => ({
      marks,
      conflicts: tier.parts.filter((part) => {
        const isLost = isPersons(part, choices.get(part) === 'mine' ? 'theirs' : 'mine');
        const isJoint = (): boolean =>
          part.kind === 'content' && isPersons(part, winner) && jointText(tier, part.unit) !== undefined;
        return isLost && !part.isAgreed && !isJoint();
      }),
    }));
  }
}
