import type { Change, MarksChange } from '../../core/annotation/change.ts';
import { isTouched } from '../../core/annotation/checked.ts';
import { SAME_BOUNDARY_SECONDS } from '../../core/annotation/proposals.ts';
import { type Mark, sameMark, type TierInfo } from '../../core/annotation/tier.ts';
import { overtakenAt } from './changes.ts';
import { readMark, readMarksWithin, readTierInfos } from './grids.ts';
import type { Project } from './project.ts';

/** How far a job may have moved a labelled proposal for it still to count as the same. */
const MOVED_LABEL_SECONDS = 0.1;

/** Whether a person has removed a proposal that was made within `reach` of `time`, or has it somewhere else now. */
function isDealtWith(project: Project, tier: number, time: number, reach: number): boolean {
  const near = 'BETWEEN :time - :reach AND :time + :reach';
  return Boolean(
    project
      .sql(`SELECT EXISTS (SELECT 1 FROM rejections WHERE tier = :tier AND time ${near})
        OR EXISTS (SELECT 1 FROM marks WHERE tier = :tier AND proposedTime ${near} AND (state != 'proposed' OR typed OR time != proposedTime))`)
      .pluck()
      .get({ tier, time, reach }),
  );
}

/**
 * What a job has put in place of a proposal that is gone: the mark, or none if it merely dropped a blank one.
 * If a person has been at it instead, or its label is lost, the edit is refused.
 */
function successorOf(project: Project, tier: TierInfo, gone: Mark, types: boolean): Mark[] {
  const { time, text, proposedTime } = gone;
  if (isDealtWith(project, tier.id, proposedTime ?? time, 0)) overtakenAt(tier, time);
  const reach = text === '' ? SAME_BOUNDARY_SECONDS : MOVED_LABEL_SECONDS;
  const [successor] = readMarksWithin(project, tier.id, { start: time - reach, end: time + reach })
    .filter((mark) => !isTouched(mark) && mark.text === text)
    .sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  if (successor) return [successor];
  if ((text !== '' && !types) || isDealtWith(project, tier.id, time, SAME_BOUNDARY_SECONDS)) overtakenAt(tier, time);
  return [];
}

/** The marks that stand, in the project, for one that an edit removes. */
function counterparts(project: Project, tier: TierInfo, seen: Mark, types: boolean): Mark[] {
  const stored = readMark(project, tier.id, seen.time);
  if (!stored) return isTouched(seen) ? overtakenAt(tier, seen.time) : successorOf(project, tier, seen, types);
  // A label that a job has changed meanwhile may be typed over, but not put back unseen.
  const isSame =
    isTouched(stored) || isTouched(seen)
      ? sameMark(stored, { ...seen, text: stored.text, drafted: stored.drafted, checker: stored.checker })
      : true;
  if (!isSame || (stored.text !== seen.text && (stored.typed || !types))) overtakenAt(tier, seen.time);
  return [stored];
}

/** `own` are the times that the same edit has changed already, where the project is no guide. */
function rebasedMarks(project: Project, tier: TierInfo, change: MarksChange, own: ReadonlySet<number>): MarksChange {
  const seen = new Set(change.remove.filter(({ typed }) => typed).map(({ text }) => text));
  const types = change.add.some(({ typed, text }) => typed && !seen.has(text));
  const found = change.remove.flatMap((mark) =>
    own.has(mark.time) ? [mark] : counterparts(project, tier, mark, types),
  );
  const remove = [...new Map(found.map((mark) => [mark.time, mark])).values()];
  const [[from], [to]] = [remove, change.add];
  const isMove = remove.length === 1 && change.add.length === 1 && from.text === to.text && from.time !== to.time;
  if (isMove && own.size === 0 && tier.kind === 'interval') {
    // No window lets a boundary pass another, so one in the way has come there since. Their labels would change places.
    const span = { start: Math.min(from.time, to.time), end: Math.max(from.time, to.time) };
    const passed = readMarksWithin(project, tier.id, span).find(
      (mark) => mark.time !== from.time && mark.text !== from.text,
    );
    if (passed) overtakenAt(tier, passed.time);
  }
  return { ...change, remove };
}

/**
 * An edit that a window made to the tiers as it last saw them, made to fit them as they are. A person's edit wins over
 * what a job has done meanwhile, so far as it can be told which proposal it meant; against another person's it is refused.
 */
export function rebased(project: Project, recording: number, changes: readonly Change[]): Change[] {
  const tiers = new Map(readTierInfos(project, recording).map((tier) => [tier.id, { tier, own: new Set<number>() }]));
  return changes.map((change) => {
    const known = tiers.get(change.tier);
    if (change.kind !== 'marks' || !known) return change;
    const fitted = rebasedMarks(project, known.tier, change, known.own);
    for (const { time } of [...change.remove, ...change.add]) known.own.add(time);
    return fitted;
  });
}
