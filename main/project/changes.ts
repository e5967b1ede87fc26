import { isDeepStrictEqual } from 'node:util';
import type { Change, DoubtsChange, MarksChange, RejectionsChange, TierChange } from '../../core/annotation/change.ts';
import { isChecked, isTouched } from '../../core/annotation/checked.ts';
import { infoOf, type Mark, type Span, sameMark, type TierInfo } from '../../core/annotation/tier.ts';
import { Conflict, InputError } from '../../core/errors.ts';
import { refreshMisses } from './analyses.ts';
import { readExtent, readMark, readTierInfo, readTierInfos } from './grids.ts';
import type { Project } from './project.ts';
import { projectRevision } from './recordings.ts';
import { changesTiers, type StateChange, writeStateChange } from './state-changes.ts';

export type RecordingChange = Change | StateChange;

/** Changes to one recording, as they were really made. */
export interface Applied {
  recording: number;
  changes: RecordingChange[];
}

function overtaken(what: string): never {
  throw new Conflict(`${what} was changed in another window or by a job, so this edit was not made.`);
}

function writeTier(project: Project, recording: number, change: TierChange, stored: TierInfo | undefined): Change {
  const { before, after } = change;
  if (before?.name !== stored?.name || before?.position !== stored?.position)
    overtaken(`Tier "${(before ?? after)?.name}"`);
  if (!after) {
    if (project.sql('SELECT 1 FROM marks WHERE tier = ?').get(change.tier)) overtaken(`Tier "${before?.name}"`);
    project.sql('DELETE FROM tiers WHERE id = ?').run(change.tier);
    return { ...change, before: stored ?? null };
  }
  // Only what the change alters is written, so that a channel which a job has found meanwhile stays.
  const altered = <Key extends keyof TierInfo>(key: Key): TierInfo[Key] =>
    (stored && isDeepStrictEqual(before?.[key], after[key]) ? stored : after)[key];
  const made = infoOf({
    ...after,
    role: altered('role'),
    speaker: altered('speaker'),
    channel: altered('channel'),
    language: altered('language'),
    formerSpeakers: altered('formerSpeakers'),
  });
  const formerSpeakers = made.formerSpeakers ? JSON.stringify(made.formerSpeakers) : null;
  project
    .sql(`INSERT INTO tiers VALUES (:id, :recording, :name, :kind, :position, :labeller, :role, :speaker, :channel, :formerSpeakers, :language)
      ON CONFLICT (id) DO UPDATE SET (name, position, role, speaker, channel, formerSpeakers, language)
        = (:name, :position, :role, :speaker, :channel, :formerSpeakers, :language)
      WHERE recording = :recording`)
    .run({
      role: null,
      speaker: null,
      channel: null,
      language: null,
      ...made,
      formerSpeakers,
      id: change.tier,
      recording,
    });
  return { ...change, before: stored ?? null, after: made };
}

export function overtakenAt({ name }: TierInfo, time: number): never {
  overtaken(`The boundary at ${time.toFixed(3)} s of tier "${name}"`);
}

function writeMarks(project: Project, extent: Span, tier: TierInfo, change: MarksChange): MarksChange {
  const remove: Mark[] = [];
  const clear = (time: number, expected?: Mark): void => {
    const stored = readMark(project, tier.id, time);
    const isAsExpected = stored && expected ? sameMark(stored, expected) : stored === expected;
    if (!isAsExpected && [stored, expected].some((mark) => mark && isTouched(mark))) overtakenAt(tier, time);
    if (!stored) return;
    project.sql('DELETE FROM marks WHERE tier = ? AND time = ?').run(tier.id, time);
    remove.push(stored);
  };
  const [deleteSame, insert] = [
    'DELETE FROM marks WHERE tier = ? AND (time, text, typed, state) = (?, ?, ?, ?) AND (confidence, method, proposedTime, unsaid, drafted, checker) IS (?, ?, ?, ?, ?, ?)',
    'INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING',
  ].map((sql) => project.sql(sql));
  // Nearly always the tier is as the change expects, and then one statement does for a mark.
  const done = (
    statement: typeof insert,
    { time, text, typed, state, confidence, method, proposedTime, unsaid, drafted, checker }: Mark,
  ): boolean =>
    statement.run(
      tier.id,
      time,
      text,
      Number(typed),
      state,
      confidence,
      method,
      proposedTime,
      unsaid ? 1 : 0,
      drafted ? 1 : 0,
      checker ?? null,
    ).changes > 0;
  for (const mark of change.remove) {
    if (done(deleteSame, mark)) remove.push(mark);
    else clear(mark.time, mark);
  }
  for (const [index, mark] of change.add.entries()) {
    const { time } = mark;
    if (tier.kind === 'interval' && !(time >= extent.start && time < extent.end)) {
      throw new InputError(
        `A boundary must lie from ${extent.start} to ${extent.end} s, and this one is at ${time} s.`,
      );
    }
    if (done(insert, mark)) continue;
    if (change.add.findIndex((other) => other.time === time) < index)
      throw new InputError(`Tier "${tier.name}" cannot have two boundaries at ${time} s.`);
    clear(time);
    done(insert, mark);
  }
  return { ...change, remove };
}

function writeRejections(project: Project, change: RejectionsChange): RejectionsChange {
  const done = (sql: string, times: readonly number[]): number[] =>
    times.filter((time) => project.sql(sql).run(change.tier, time).changes > 0);
  const remove = done('DELETE FROM rejections WHERE tier = ? AND time = ?', change.remove);
  return { ...change, remove, add: done('INSERT OR IGNORE INTO rejections VALUES (?, ?)', change.add) };
}

function writeDoubts(project: Project, change: DoubtsChange): DoubtsChange {
  const values = '(:tier, :start, :end, :reason, :text, :detail, :verdict)';
  const done = (sql: string, doubts: DoubtsChange['add']): DoubtsChange['add'] =>
    doubts.filter((doubt) => project.sql(sql).run({ ...doubt, tier: change.tier }).changes > 0);
  const remove = done(
    `DELETE FROM doubts WHERE (tier, start, end, reason, text, detail, verdict) = ${values}`,
    change.remove,
  );
  return { ...change, remove, add: done(`INSERT OR IGNORE INTO doubts VALUES ${values}`, change.add) };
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
      'UPDATE recordings SET boundaries = boundaries + ?, proposals = proposals + ?, bulk = bulk + ?, imported = imported + ?, confidenceSum = confidenceSum + ? WHERE id = ?',
    )
    .run(
      difference(() => 1),
      difference((mark) => Number(!isChecked(mark))),
      difference((mark) => Number(mark.state === 'bulk')),
      difference((mark) => Number(mark.state === 'imported')),
      difference((mark) => (isChecked(mark) ? 0 : (mark.confidence ?? 0))),
      recording,
    );
}

function writeChange(project: Project, recording: number, change: Change): Change {
  const extent = readExtent(project, recording);
  const tier = readTierInfo(project, recording, change.tier);
  if (change.kind === 'tier') return writeTier(project, recording, change, tier);
  if (!tier) overtaken('The tier');
  if (change.kind === 'doubts') return writeDoubts(project, change);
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
