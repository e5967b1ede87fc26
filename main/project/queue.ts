import type { Doubt } from '../../core/corpus/doubt.ts';
import type { Project } from './project.ts';

/** Which part of the corpus a query covers: one recording, or with null all that are not done. */
export type Scope = number | null;

// CROSS JOIN fixes the order of the tables, so that the corpus is read by index, most doubtful first.
function from(table: string, scope: Scope): string {
  return scope === null
    ? `FROM ${table} x CROSS JOIN tiers t ON t.id = x.tier CROSS JOIN recordings r ON r.id = t.recording
       WHERE r.status != 'done' AND r.problem IS NOT 'missing' AND :scope IS NULL`
    : `FROM tiers t CROSS JOIN ${table} x ON x.tier = t.id WHERE t.recording = :scope`;
}

/** The `limit` proposals and likely misses that are most likely to be wrong as they stand. */
export function listDoubts(project: Project, scope: Scope, limit: number): Doubt[] {
  const proposals = project.sql(`
    SELECT 'proposal' AS kind, t.recording, x.tier, x.time, coalesce(x.confidence, 0) AS confidence
    ${from('marks', scope)} AND x.state = 'proposed' ORDER BY x.confidence LIMIT :limit`);
  const misses = project.sql(`
    SELECT 'miss' AS kind, t.recording, x.tier, x.time, x.strength AS confidence
    ${from('candidates', scope)} AND x.missed = 1 ORDER BY x.strength DESC LIMIT :limit`);
  return project.read(() => [...proposals.all({ scope, limit }), ...misses.all({ scope, limit })] as Doubt[]);
}
