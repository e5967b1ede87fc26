// What each side has done to a unit. Its boundary and its content are two parts, which are merged apart.
import { isChecked, isVouchedFor } from '../../annotation/checked.ts';
import { AGREED_SECONDS } from '../../annotation/conflicts.ts';
import { isOpen } from '../../annotation/doubts.ts';
import { type Mark, type Span, sameMark, type Tier, withChecker } from '../../annotation/tier.ts';
import { doubtKey } from '../../annotation/tier-doubt.ts';
import { type Side, type Unit, unitsOf, type Versions } from './units.ts';

/** Of two changes to one part, the greater is kept. Only two of `person` are a conflict. */
export const CHANGE = { none: 0, retimed: 1, relabelled: 2, bulk: 3, person: 4 };

/** The span is all that the part covers on either side. */
export interface Part extends Span {
  kind: 'boundary' | 'content';
  unit: Unit;
  change: Record<Side, number>;
  /** Whether the sides have the same times and labels. */
  isAgreed: boolean;
}

/** A boundary with the label of another mark. */
export function withLabelOf({ time, state, confidence, method, proposedTime, checker }: Mark, labelled: Mark): Mark {
  return withChecker({ ...labelled, time, state, confidence, method, proposedTime }, checker);
}

function boundaryChange(base: Mark | undefined, mark: Mark): number {
  if (base && sameMark(base, withLabelOf(mark, base))) return CHANGE.none;
  if (base?.time === mark.time && base.state === mark.state) return CHANGE.retimed;
  if (isChecked(mark)) return isVouchedFor(mark) ? CHANGE.person : CHANGE.bulk;
  return base && isChecked(base) ? CHANGE.relabelled : CHANGE.retimed;
}

const labelsOf = (marks: readonly Mark[]): string => JSON.stringify(marks.map(({ text }) => text));

/** What a person has done in a tier that its marks do not show. */
interface Decisions {
  rejected: ReadonlySet<number | null>;
  answers: readonly Span[];
}

function decisionsSince(base: Tier, tier: Tier): Decisions {
  const known = new Set(base.doubts?.map(doubtKey));
  const rejected = new Set(base.rejected);
  return {
    rejected: new Set(tier.rejected.filter((time) => !rejected.has(time))),
    answers: (tier.doubts ?? []).filter((doubt) => !isOpen(doubt) && !known.has(doubtKey(doubt))),
  };
}

function contentChange(base: readonly Mark[], marks: readonly Mark[], end: number, decisions: Decisions): number {
  const isSame = (mark: Mark, i: number): boolean => sameMark(base[i], i === 0 ? withLabelOf(base[0], mark) : mark);
  if (base.length === marks.length && marks.every(isSame)) return CHANGE.none;
  const hasSameLabels = labelsOf(base) === labelsOf(marks);
  const [oldTyped, typed] = [base, marks].map((all) => all.filter((mark) => mark.typed));
  const [oldChecks, checks] = [base, marks].map((all) =>
    all
      .slice(1)
      .filter(isVouchedFor)
      .map(({ time, state }) => `${time} ${state}`),
  );
  const isPersons =
    (hasSameLabels
      ? typed.length > oldTyped.length || checks.some((check) => !oldChecks.includes(check))
      : labelsOf(typed) !== labelsOf(oldTyped) || checks.join() !== oldChecks.join()) ||
    base.slice(1).some(({ proposedTime }) => decisions.rejected.has(proposedTime)) ||
    decisions.answers.some((answer) => answer.start < end && answer.end > marks[0].time);
  if (isPersons) return CHANGE.person;
  const isRetimed = hasSameLabels && marks.every(({ unsaid }, i) => unsaid === base[i].unsaid);
  return isRetimed ? CHANGE.retimed : CHANGE.relabelled;
}

/** For each unit of a tier, its boundary and then its content. */
export function partsOf(tier: Versions<Tier>, extent: Span): Part[] {
  const marks = { base: tier.base.marks, mine: tier.mine.marks, theirs: tier.theirs.marks };
  const decisions = { mine: decisionsSince(tier.base, tier.mine), theirs: decisionsSince(tier.base, tier.theirs) };
  const isNear = (one: Mark, other: Mark): boolean => Math.abs(one.time - other.time) <= AGREED_SECONDS;
  return unitsOf(marks, tier.mine.kind, extent.start).flatMap((unit, i, units): Part[] => {
    const { base, mine, theirs } = unit;
    const endOf = (side: Side): number => units[i + 1]?.[side][0].time ?? extent.end;
    const content = (side: Side): number => contentChange(base, unit[side], endOf(side), decisions[side]);
    const start = Math.min(mine[0].time, theirs[0].time);
    return [
      {
        kind: 'boundary',
        unit,
        start,
        end: Math.max(mine[0].time, theirs[0].time),
        change: { mine: boundaryChange(base[0], mine[0]), theirs: boundaryChange(base[0], theirs[0]) },
        isAgreed: isNear(mine[0], theirs[0]),
      },
      {
        kind: 'content',
        unit,
        start,
        end: Math.max(endOf('mine'), endOf('theirs')),
        change: { mine: content('mine'), theirs: content('theirs') },
        isAgreed: labelsOf(mine) === labelsOf(theirs) && mine.every((mark, j) => j === 0 || isNear(mark, theirs[j])),
      },
    ];
  });
}
