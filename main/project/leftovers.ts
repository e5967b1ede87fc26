import { removeAnalysis } from './analyses.ts';
import type { Project } from './project.ts';
import { readSettings } from './settings.ts';

const LEARNED_MODELS_KEPT = 5;

/** The tiers whose analysis serves nothing: they are gone, or their recording is done and they have no open proposal. */
const SPENT_ANALYSES = `
  SELECT a.tier FROM analyses a LEFT JOIN tiers t ON t.id = a.tier LEFT JOIN recordings r ON r.id = t.recording
  WHERE t.id IS NULL
    OR (r.status = 'done' AND NOT EXISTS (SELECT 1 FROM marks WHERE tier = t.id AND state = 'proposed'))`;

/** A model from a file is never among these. Nor is a base, since learning never starts from a learned model. */
const OLD_MODELS = `
  SELECT id FROM (SELECT id FROM models WHERE after IS NOT NULL ORDER BY id DESC LIMIT -1 OFFSET ${LEARNED_MODELS_KEPT})
  WHERE id IS NOT ?`;

function leftovers(project: Project): Record<'analyses' | 'models', number[]> {
  return {
    analyses: project.sql(SPENT_ANALYSES).pluck().all() as number[],
    models: project.sql(OLD_MODELS).pluck().all(readSettings(project).model) as number[],
  };
}

export function hasLeftovers(project: Project): boolean {
  return Object.values(leftovers(project)).some((ids) => ids.length > 0);
}

/** Removes what the machine made and can make again, and nothing of a person's. */
export function clearLeftovers(project: Project): void {
  const clear = (): void => {
    const { analyses, models } = leftovers(project);
    for (const tier of analyses) removeAnalysis(project, tier);
    for (const id of models) {
      project.sql('DELETE FROM models WHERE id = ?').run(id);
      // Undo and redo then leave the model in use as it is.
      project
        .sql(
          "UPDATE steps SET settings = NULL WHERE ? IN (settings ->> '$.before.model', settings ->> '$.after.model')",
        )
        .run(BigInt(id));
    }
  };
  project.write(clear, { incidental: true });
}
