import type { Grid, Span, Tier } from '../../core/annotation/tier.ts';
import type { TierDoubt } from '../../core/annotation/tier-doubt.ts';
import { readMarksWithin, readTierInfos } from './grids.ts';
import type { Project } from './project.ts';
import { type Recording, readEvenIfRemoved } from './recordings.ts';

/** An edit at the edge of a span needs this many marks beyond it. */
const MARKS_BEYOND = 3;
/** A longer doubt is left out, and so stays open whatever is done in the excerpt. */
const LONGEST_DOUBT_SECONDS = 5;

const beyond = (comparison: string, order: string): string =>
  `SELECT time FROM marks WHERE tier = ? AND time ${comparison} ? ORDER BY time ${order} LIMIT 1 OFFSET ${MARKS_BEYOND - 1}`;

function readTierExcerpt(
  project: Project,
  tier: number,
  span: Span,
  whole: Span,
): Pick<Tier, 'marks' | 'rejected' | 'doubts'> {
  const doubts = project
    .sql(`SELECT start, end, reason, text, detail, verdict FROM doubts
      WHERE tier = :tier AND start BETWEEN :start - :longest AND :end AND end > :start AND end - start < :longest ORDER BY start`)
    .all({ tier, start: span.start, end: span.end, longest: LONGEST_DOUBT_SECONDS }) as TierDoubt[];
  // A doubt is settled by what lies in all of it.
  const [from, to] = [
    Math.min(span.start, ...doubts.map(({ start }) => start)),
    Math.max(span.end, ...doubts.map(({ end }) => end)),
  ];
  const start = (project.sql(beyond('<', 'DESC')).pluck().get(tier, from) as number | undefined) ?? whole.start;
  const end = (project.sql(beyond('>', 'ASC')).pluck().get(tier, to) as number | undefined) ?? whole.end;
  return {
    marks: readMarksWithin(project, tier, { start, end }),
    rejected: project
      .sql('SELECT time FROM rejections WHERE tier = ? AND time BETWEEN ? AND ? ORDER BY time')
      .pluck()
      .all(tier, start, end) as number[],
    ...(doubts.length > 0 && { doubts }),
  };
}

export interface Excerpt {
  /** Without its texts, which may be long. */
  recording: Omit<Recording, 'transcript' | 'fileTranscript' | 'notes' | 'warnings'>;
  grid: Grid;
}

/**
 * The user's own tiers with only what lies in and just around a span, so it costs the same in an hour as in a second.
 * A recording that has been removed has none.
 */
export function readExcerpt(project: Project, id: number, span: Span): Excerpt {
  const { transcript, fileTranscript, notes, warnings, ...recording } = readEvenIfRemoved(project, id);
  const whole = { start: recording.start, end: recording.end };
  const own = recording.removed ? [] : readTierInfos(project, id).filter(({ labeller }) => labeller === null);
  const tiers = own.map((info) => ({ ...info, ...readTierExcerpt(project, info.id, span, whole) }));
  return { recording, grid: { ...whole, tiers } };
}
