import type { TierDoubt } from '../../core/annotation/tier-doubt.ts';
import {
  type BoundaryItem,
  DOUBTFUL_BELOW,
  type DoubtItem,
  type Place,
  placeOf,
  type QueueSize,
} from '../../core/corpus/review-item.ts';
import type { Project } from './project.ts';

/** Which part of the corpus a query covers. */
export interface Scope {
  /** With null, all that are not done. */
  recording: number | null;
  /** Only these, if given. */
  tiers?: number[];
}

function parametersOf({ recording, tiers }: Scope, limit: number): object {
  return { scope: recording, tiers: tiers ? JSON.stringify(tiers) : null, limit };
}

// CROSS JOIN fixes the order of the tables, so that the corpus is read by index, most doubtful first.
function from(table: string, { recording }: Scope): string {
  const rows =
    recording === null
      ? `FROM ${table} x CROSS JOIN tiers t ON t.id = x.tier CROSS JOIN recordings r ON r.id = t.recording
       WHERE r.removed IS NULL AND r.status != 'done' AND r.problem IS NOT 'missing' AND :scope IS NULL`
      : `FROM tiers t CROSS JOIN ${table} x ON x.tier = t.id
       WHERE t.recording = (SELECT id FROM recordings WHERE id = :scope AND removed IS NULL)`;
  return `${rows} AND t.labeller IS NULL AND (:tiers IS NULL OR +t.id IN (SELECT value FROM json_each(:tiers)))`;
}

/** A sliver's phones have no boundaries to check. The aligner gives them no confidence. */
const IS_WITHIN_UNSAID_WORD = `x.confidence = 0 AND EXISTS (
  SELECT 1 FROM tiers w CROSS JOIN marks m ON m.tier = w.id
  WHERE w.recording = t.recording AND m.unsaid = 1
    AND m.time = (SELECT max(time) FROM marks WHERE tier = w.id AND time <= x.time)
    AND (m.time < x.time OR (SELECT unsaid FROM marks WHERE tier = w.id AND time < x.time ORDER BY time DESC LIMIT 1)))`;

/** An utterance's edges lie anywhere in the pauses around it, and are not asked about. */
const IS_TO_BE_CHECKED = `x.state = 'proposed' AND t.role IS NOT 'utterances' AND x.method IS NOT 'syllables' AND (${IS_WITHIN_UNSAID_WORD}) IS NOT TRUE`;

/** The rows that are each kind of item, as the end of a query. */
function rowsOf(kind: Place['kind'], scope: Scope): string {
  if (kind === 'doubt') return `${from('doubts', scope)} AND x.verdict = 'open'`;
  if (kind === 'miss') return `${from('candidates', scope)} AND x.missed = 1`;
  return `${from('marks', scope)} AND ${IS_TO_BE_CHECKED}`;
}

/** The first `limit` open doubts, by recording and time. */
export function listDoubts(project: Project, scope: Scope, limit: number): DoubtItem[] {
  const doubts = project.sql(`
    SELECT 'doubt' AS kind, t.recording, x.tier, x.start AS time, 0 AS confidence, x.start, x.end, x.reason, x.text, x.detail, x.verdict
    ${rowsOf('doubt', scope)}
    ORDER BY (SELECT name FROM recordings WHERE id = t.recording), x.start, x.tier LIMIT :limit`);
  return doubts.all(parametersOf(scope, limit)) as DoubtItem[];
}

/** The `limit` least confident proposals. */
export function listProposals(project: Project, scope: Scope, limit: number): BoundaryItem[] {
  const proposals = project.sql(`
    SELECT 'proposal' AS kind, t.recording, x.tier, x.time, coalesce(x.confidence, 0) AS confidence
    ${rowsOf('proposal', scope)} ORDER BY x.confidence LIMIT :limit`);
  return proposals.all(parametersOf(scope, limit)) as BoundaryItem[];
}

/** The `limit` proposals and likely misses that are most likely to be wrong as they stand. */
export function listBoundaries(project: Project, scope: Scope, limit: number): BoundaryItem[] {
  const misses = project.sql(`
    SELECT 'miss' AS kind, t.recording, x.tier, x.time, x.strength AS confidence
    ${rowsOf('miss', scope)} ORDER BY x.strength DESC LIMIT :limit`);
  return project.read(() => [
    ...listProposals(project, scope, limit),
    ...(misses.all(parametersOf(scope, limit)) as BoundaryItem[]),
  ]);
}

/** Counts rows of confidences. A doubt and a likely miss stand as 0, since they are always doubtful. */
const SELECT_SIZE = `SELECT count(*) AS "all", count(*) FILTER (WHERE confidence < ${DOUBTFUL_BELOW}) AS doubtful`;

/** What a place adds to the size of the queue: nothing once it is settled, or out of the scope. */
function sizeAt(project: Project, scope: Scope, { kind, recording, tier, time }: Place): QueueSize {
  const rows = {
    proposal: `SELECT min(coalesce(x.confidence, 0)) AS confidence ${rowsOf(kind, scope)} AND x.time = :time
      AND x.tier IN (SELECT id FROM tiers WHERE recording = :recording) GROUP BY x.time`,
    miss: `SELECT 0 AS confidence ${rowsOf(kind, scope)} AND x.tier = :tier AND x.time = :time`,
    doubt: `SELECT 0 AS confidence ${rowsOf(kind, scope)} AND x.tier = :tier AND x.start = :time`,
  }[kind];
  const size = project.sql(`${SELECT_SIZE} FROM (${rows})`);
  return size.get({ ...parametersOf(scope, 0), recording, tier, time }) as QueueSize;
}

export interface Counted extends Scope {
  /** Places that are not to be counted. */
  skipped?: readonly Place[];
  /** Proposals count only below this confidence, as if the others had been accepted. */
  below?: number;
}

/** How much `listDoubts` and `listBoundaries` have to give, with a boundary that several tiers share counted once. */
export function countQueue(project: Project, { skipped = [], below, ...scope }: Counted): QueueSize {
  const whole = project.sql(`
    ${SELECT_SIZE} FROM (
      SELECT min(coalesce(x.confidence, 0)) AS confidence ${rowsOf('proposal', scope)}
        AND (:below IS NULL OR coalesce(x.confidence, 0) < :below)
      GROUP BY t.recording, x.time
      UNION ALL SELECT 0 ${rowsOf('miss', scope)}
      UNION ALL SELECT 0 ${rowsOf('doubt', scope)})`);
  return project.read(() => {
    const size = whole.get({ ...parametersOf(scope, 0), below: below ?? null }) as QueueSize;
    for (const place of new Map(skipped.map((each) => [placeOf(each), each])).values()) {
      const { all, doubtful } = sizeAt(project, scope, place);
      size.all -= all;
      size.doubtful -= doubtful;
    }
    return size;
  });
}

/** Every open doubt of the project, by the name of its recording. */
export function listAllDoubts(project: Project): (TierDoubt & { recording: number; file: string; tierName: string })[] {
  const doubts = project.sql(`
    SELECT t.recording, r.name AS file, t.name AS tierName, x.* FROM doubts x JOIN tiers t ON t.id = x.tier JOIN recordings r ON r.id = t.recording
    WHERE x.verdict = 'open' AND r.removed IS NULL ORDER BY r.name, t.position`);
  return doubts.all() as ReturnType<typeof listAllDoubts>;
}
