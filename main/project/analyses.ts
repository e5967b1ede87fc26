import { SAME_BOUNDARY_SECONDS, SAME_PROPOSAL_SECONDS } from '../../core/annotation/proposals.ts';
import type { Candidate } from '../../core/annotation/segmentation.ts';
import type { Span } from '../../core/annotation/tier.ts';
import type { ByteTrack } from '../../core/dsp/byte-track.ts';
import type { Project } from './project.ts';
import type { Settings } from './settings.ts';

/** A spare candidate counts as a likely miss from this share of the method's threshold. */
const MISS_SHARE = 0.55;

/** What a text-free method found for a tier, kept for the curve, the sensitivity slider and the review queue. */
export interface Analysis {
  method: string;
  options: Settings['options'];
  threshold: number;
  candidates: Candidate[];
  curve: ByteTrack;
  classes: ByteTrack | null;
}

export function writeAnalysis(project: Project, tier: number, analysis: Analysis): void {
  const { method, options, threshold, curve, classes } = analysis;
  project.write(() => {
    project
      .sql('INSERT OR REPLACE INTO analyses VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        tier,
        method,
        JSON.stringify(options),
        threshold,
        curve.start,
        curve.step,
        curve.values,
        classes?.start,
        classes?.step,
        classes?.values,
      );
    project.sql('DELETE FROM candidates WHERE tier = ?').run(tier);
    const insert = project.sql('INSERT OR IGNORE INTO candidates (tier, time, strength) VALUES (?, ?, ?)');
    for (const { time, strength } of analysis.candidates) insert.run(tier, time, strength);
    refreshMisses(project, tier, { start: -Number.MAX_VALUE, end: Number.MAX_VALUE });
  });
}

export function removeAnalysis(project: Project, tier: number): void {
  project.write(() => {
    project.sql('DELETE FROM analyses WHERE tier = ?').run(tier);
    project.sql('DELETE FROM candidates WHERE tier = ?').run(tier);
  });
}

export function writeThreshold(project: Project, tier: number, threshold: number): void {
  project.write(() => {
    project.sql('UPDATE analyses SET threshold = ? WHERE tier = ?').run(threshold, tier);
    refreshMisses(project, tier, { start: -Number.MAX_VALUE, end: Number.MAX_VALUE });
  });
}

interface Row extends Pick<Analysis, 'method' | 'threshold'> {
  options: string;
  curveStart: number;
  curveStep: number;
  curve: Uint8Array;
  classesStart: number;
  classesStep: number;
  classes: Uint8Array | null;
}

export function readAnalysis(project: Project, tier: number): Analysis | undefined {
  const row = project.sql('SELECT * FROM analyses WHERE tier = ?').get(tier) as Row | undefined;
  if (!row) return undefined;
  return {
    method: row.method,
    options: JSON.parse(row.options),
    threshold: row.threshold,
    candidates: project
      .sql('SELECT time, strength FROM candidates WHERE tier = ? ORDER BY time')
      .all(tier) as Candidate[],
    curve: { start: row.curveStart, step: row.curveStep, values: row.curve },
    classes: row.classes && { start: row.classesStart, step: row.classesStep, values: row.classes },
  };
}

/**
 * Flags the likely misses that a change within `span` may have made or settled: candidates a little too weak to be
 * proposed, in an unlabelled interval, with no boundary near, that no one has turned down.
 */
export function refreshMisses(project: Project, tier: number, span: Span): void {
  const threshold = project.sql('SELECT threshold FROM analyses WHERE tier = ?').pluck().get(tier) as
    | number
    | undefined;
  if (threshold === undefined) return;
  project
    .sql(`
      UPDATE candidates AS c SET missed = NOT missed
      WHERE tier = :tier
        AND time BETWEEN :start - :near AND coalesce((SELECT min(time) FROM marks WHERE tier = :tier AND time > :end), 1e300) + :near
        AND missed != (
          strength < :threshold AND strength >= :threshold * ${MISS_SHARE}
          AND NOT EXISTS (SELECT 1 FROM marks WHERE tier = :tier AND time BETWEEN c.time - :near AND c.time + :near)
          AND NOT EXISTS (SELECT 1 FROM rejections WHERE tier = :tier AND time BETWEEN c.time - :same AND c.time + :same)
          AND (SELECT text FROM marks WHERE tier = :tier AND time < c.time ORDER BY time DESC LIMIT 1) IS '')`)
    .run({
      tier,
      threshold,
      start: span.start,
      end: span.end,
      near: SAME_BOUNDARY_SECONDS,
      same: SAME_PROPOSAL_SECONDS,
    });
}
