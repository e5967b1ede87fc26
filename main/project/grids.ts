import type { Interval } from '../../core/annotation/annotation.ts';
import {
  type Grid,
  infoOf,
  type Mark,
  type MarkState,
  type Span,
  type Tier,
  type TierInfo,
} from '../../core/annotation/tier.ts';
import { inTimeOrder, type TierDoubt } from '../../core/annotation/tier-doubt.ts';
import { UnsaidWords } from '../../core/annotation/unsaid.ts';
import { notFound, type Project } from './project.ts';

type MarkRow = [
  number,
  string,
  number,
  MarkState,
  number | null,
  string | null,
  number | null,
  number,
  number,
  string | null,
];

const SELECT_MARKS =
  'SELECT time, text, typed, state, confidence, method, proposedTime, unsaid, drafted, checker FROM marks WHERE tier = ?';

const SELECT_TIERS =
  'SELECT id, name, kind, position, labeller, role, speaker, channel, formerSpeakers, language FROM tiers WHERE recording = ?';

function markOf(row: unknown): Mark {
  const [time, text, typed, state, confidence, method, proposedTime, unsaid, drafted, checker] = row as MarkRow;
  const mark: Mark = { time, text, typed: typed === 1, state, confidence, method, proposedTime };
  if (unsaid === 1) mark.unsaid = true;
  if (drafted === 1) mark.drafted = true;
  if (checker !== null) mark.checker = checker;
  return mark;
}

export function tierInfoOf(row: unknown): TierInfo {
  const { formerSpeakers, ...info } = row as Omit<TierInfo, 'formerSpeakers'> & { formerSpeakers: string | null };
  return infoOf({ ...info, formerSpeakers: formerSpeakers === null ? undefined : JSON.parse(formerSpeakers) });
}

export function readMark(project: Project, tier: number, time: number): Mark | undefined {
  const row = project.sql(`${SELECT_MARKS} AND time = ?`).raw().get(tier, time);
  return row === undefined ? undefined : markOf(row);
}

export function readMarksWithin(project: Project, tier: number, { start, end }: Span): Mark[] {
  return project.sql(`${SELECT_MARKS} AND time BETWEEN ? AND ? ORDER BY time`).raw().all(tier, start, end).map(markOf);
}

export function readExtent(project: Project, recording: number): Span {
  return (project.sql('SELECT start, end FROM recordings WHERE id = ?').get(recording) ??
    notFound('recording')) as Span;
}

export function readTierInfo(project: Project, recording: number, id: number): TierInfo | undefined {
  const row = project.sql(`${SELECT_TIERS} AND id = ?`).get(recording, id);
  return row === undefined ? undefined : tierInfoOf(row);
}

export function readTierInfos(project: Project, recording: number): TierInfo[] {
  return project.sql(`${SELECT_TIERS} ORDER BY position, id`).all(recording).map(tierInfoOf);
}

function doubtsOf(project: Project, tier: number): Pick<Tier, 'doubts'> {
  const rows = project.sql('SELECT start, end, reason, text, detail, verdict FROM doubts WHERE tier = ?').all(tier);
  return rows.length > 0 ? { doubts: inTimeOrder(rows as TierDoubt[]) } : {};
}

/** As `UnsaidWords.of`, without reading the tiers. */
export function readUnsaidWords(project: Project, recording: number): UnsaidWords {
  const words = project.sql(`
    SELECT t.name AS tier, m.text, m.time AS start,
      coalesce((SELECT min(time) FROM marks WHERE tier = t.id AND time > m.time), r.end) AS end
    FROM recordings r CROSS JOIN tiers t ON t.recording = r.id CROSS JOIN marks m INDEXED BY unsaidMarks ON m.tier = t.id
    WHERE r.id = ? AND t.labeller IS NULL AND t.kind = 'interval' AND m.unsaid = 1 AND m.text != ''`);
  return new UnsaidWords(words.all(recording) as (Interval & { tier: string })[]);
}

export function readGrid(project: Project, recording: number): Grid {
  return project.read(() => ({
    ...readExtent(project, recording),
    tiers: readTierInfos(project, recording).map((info) => ({
      ...info,
      marks: project.sql(`${SELECT_MARKS} ORDER BY time`).raw().all(info.id).map(markOf),
      rejected: project
        .sql('SELECT time FROM rejections WHERE tier = ? ORDER BY time')
        .pluck()
        .all(info.id) as number[],
      ...doubtsOf(project, info.id),
    })),
  }));
}

/** Each mark's time, label and, for a proposal, confidence: all that a search needs. */
export function readLabels(project: Project, tier: number): [number, string, number | null][] {
  return project
    .sql(
      "SELECT time, text, iif(state = 'proposed', coalesce(confidence, 0), NULL) FROM marks WHERE tier = ? ORDER BY time",
    )
    .raw()
    .all(tier) as [number, string, number | null][];
}

export interface TierName {
  name: string;
  kind: TierInfo['kind'];
  labeller: string | null;
  recordings: number;
}

export function listTierNames(project: Project): TierName[] {
  return project
    .sql(
      'SELECT name, kind, labeller, count(DISTINCT recording) AS recordings FROM tiers WHERE recording IN (SELECT id FROM recordings WHERE removed IS NULL) GROUP BY 1, 2, 3 ORDER BY 4 DESC, 1',
    )
    .all() as TierName[];
}
