import type { Change, MarksChange, RejectionsChange, TierChange } from '../../core/annotation/change.ts';
import { isTouched } from '../../core/annotation/checked.ts';
import { SAME_BOUNDARY_SECONDS } from '../../core/annotation/proposals.ts';
import { type Mark, type Span, sameMark, type TierInfo } from '../../core/annotation/tier.ts';
import { InputError } from '../../core/errors.ts';
import { refreshMisses } from './analyses.ts';
import { readExtent, readMark, readTierInfos } from './grids.ts';
import { Conflict, type Project } from './project.ts';
import { projectRevision } from './recordings.ts';
import { changesTiers, type StateChange, writeStateChange } from './state-changes.ts';

export type RecordingChange = Change | StateChange;

/** Changes to one recording, as they were really made. */
export interface Applied {
  recording: number;
  changes: RecordingChange[];
}

/** How far a job may have moved a labelled proposal for it still to count as the same. */
const MOVED_LABEL_SECONDS = 0.1;

function overtaken(what: string): never {
  throw new Conflict(`${what} was changed in another window, so this edit was not made.`);
}

/** Nothing of a person's work is in such a mark, so a person's edit may override it. */
function isUntouched(mark: Mark | undefined): boolean {
  return mark === undefined || !isTouched(mark);
}

/** Whether `stored` is the mark that an edit expects to replace, give or take automatic work. */
function isAsExpected(stored: Mark | undefined, expected: Mark): boolean {
  if (isUntouched(stored) && isUntouched(expected)) return true;
  return stored !== undefined && sameMark(stored.typed ? stored : { ...stored, text: expected.text }, expected);
}

/** Where a job has just put the proposal that an edit was made to, so that the edit replaces it and does not double it. */
function movedProposal(project: Project, tier: number, { time, text }: Mark): number | undefined {
  return project
    .sql(`SELECT time FROM marks WHERE tier = :tier AND time BETWEEN :time - :reach AND :time + :reach
      AND state = 'proposed' AND NOT typed AND text = :text ORDER BY abs(time - :time) LIMIT 1`)
    .pluck()
    .get({ tier, time, text, reach: text === '' ? SAME_BOUNDARY_SECONDS : MOVED_LABEL_SECONDS }) as number | undefined;
}

function writeTier(project: Project, recording: number, change: TierChange, stored: TierInfo | undefined): Change {
  const { before, after } = change;
  if (before?.name !== stored?.name || before?.position !== stored?.position)
    overtaken(`Tier "${(before ?? after)?.name}"`);
  if (!after) {
    if (project.sql('SELECT 1 FROM marks WHERE tier = ?').get(change.tier)) overtaken(`Tier "${before?.name}"`);
    project.sql('DELETE FROM tiers WHERE id = ?').run(change.tier);
  } else if (stored)
    project.sql('UPDATE tiers SET name = ?, position = ? WHERE id = ?').run(after.name, after.position, change.tier);
  else {
    project
      .sql('INSERT INTO tiers VALUES (?, ?, ?, ?, ?, ?)')
      .run(change.tier, recording, after.name, after.kind, after.position, after.labeller);
  }
  return change;
}

function writeMarks(project: Project, extent: Span, tier: TierInfo, change: MarksChange): MarksChange {
  const remove: Mark[] = [];
  const clear = (time: number, mayGo: (stored: Mark | undefined) => boolean): void => {
    const stored = readMark(project, tier.id, time);
    if (!mayGo(stored)) overtaken(`The boundary at ${time.toFixed(3)} s of tier "${tier.name}"`);
    if (!stored) return;
    project.sql('DELETE FROM marks WHERE tier = ? AND time = ?').run(tier.id, time);
    remove.push(stored);
  };
  const lost = change.remove.filter(({ time }) => !readMark(project, tier.id, time));
  for (const mark of change.remove) clear(mark.time, (stored) => isAsExpected(stored, mark));
  for (const mark of lost) {
    const successor = movedProposal(project, tier.id, mark);
    if (successor !== undefined) clear(successor, isUntouched);
  }
  for (const { time } of change.add) clear(time, isUntouched);
  const insert = project.sql('INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
  for (const { time, text, typed, state, confidence, method, proposedTime } of change.add) {
    if (tier.kind === 'interval' && !(time >= extent.start && time < extent.end)) {
      throw new InputError(
        `A boundary must lie from ${extent.start} to ${extent.end} s, and this one is at ${time} s.`,
      );
    }
    insert.run(tier.id, time, text, Number(typed), state, confidence, method, proposedTime);
  }
  return { ...change, remove };
}

function writeRejections(project: Project, change: RejectionsChange): RejectionsChange {
  const done = (sql: string, times: readonly number[]): number[] =>
    times.filter((time) => project.sql(sql).run(change.tier, time).changes > 0);
  const remove = done('DELETE FROM rejections WHERE tier = ? AND time = ?', change.remove);
  return { ...change, remove, add: done('INSERT OR IGNORE INTO rejections VALUES (?, ?)', change.add) };
}

/** Keeps the corpus list's counts current without counting the recording again. */
function tally(project: Project, recording: number, extent: Span, tier: TierInfo, change: MarksChange): void {
  if (tier.labeller !== null) return;
  const difference = (worth: (mark: Mark) => number): number => {
    const sum = (marks: readonly Mark[]): number =>
      marks.reduce(
        (total, mark) => (tier.kind === 'interval' && mark.time === extent.start ? total : total + worth(mark)),
        0,
      );
    return sum(change.add) - sum(change.remove);
  };
  project
    .sql(
      'UPDATE recordings SET boundaries = boundaries + ?, proposals = proposals + ?, bulk = bulk + ?, confidenceSum = confidenceSum + ? WHERE id = ?',
    )
    .run(
      difference(() => 1),
      difference((mark) => Number(mark.state === 'proposed')),
      difference((mark) => Number(mark.state === 'bulk')),
      difference((mark) => (mark.state === 'proposed' ? (mark.confidence ?? 0) : 0)),
      recording,
    );
}

function writeChange(project: Project, recording: number, change: Change): Change {
  const extent = readExtent(project, recording);
  const tier = readTierInfos(project, recording).find(({ id }) => id === change.tier);
  if (change.kind === 'tier') return writeTier(project, recording, change, tier);
  if (!tier) overtaken('The tier');
  const made = change.kind === 'marks' ? writeMarks(project, extent, tier, change) : writeRejections(project, change);
  if (made.kind === 'marks') tally(project, recording, extent, tier, made);
  const times = [...made.remove, ...made.add].map((item) => (typeof item === 'number' ? item : item.time));
  if (times.length > 0) {
    refreshMisses(project, tier.id, {
      start: times.reduce((a, b) => Math.min(a, b)),
      end: times.reduce((a, b) => Math.max(a, b)),
    });
  }
  return made;
}

/**
 * Makes the changes, or throws `Conflict` and makes none. Each change says what it expects to replace,
 * which is why two windows cannot overwrite each other, yet can work on one recording at once.
 */
export function writeChanges(project: Project, recording: number, changes: readonly RecordingChange[]): Applied {
  return project.write(() => {
    const made = changes.map((change) =>
      changesTiers(change) ? writeChange(project, recording, change) : writeStateChange(project, recording, change),
    );
    const extent = readExtent(project, recording);
    for (const tier of readTierInfos(project, recording)) {
      if (tier.kind === 'interval' && !readMark(project, tier.id, extent.start)) {
        throw new InputError(`Tier "${tier.name}" must begin where the recording does, at ${extent.start} s.`);
      }
    }
    const revision = projectRevision(project) + 1;
    project
      .sql('UPDATE recordings SET revision = ?, annotated = annotated OR ? WHERE id = ?')
      .run(revision, Number(changes.some(changesTiers)), recording);
    return { recording, changes: made };
  });
}
