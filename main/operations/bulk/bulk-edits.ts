import { acceptMarks } from '../../../core/annotation/boundary-edits.ts';
import { applyReplacements } from '../../../core/corpus/replace.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { editGrid, newUndoStep } from '../../project/history.ts';
import type { Scope } from '../../project/queue.ts';
import { readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

/** Accepts, unseen, every proposal whose confidence is at least `least`. */
export async function acceptAbove(open: OpenProject, job: Job, scope: Scope, least: number): Promise<Outcome> {
  const { accepted, recordings } = await open.ask('previewBulk', scope, least);
  const step = newUndoStep('Accept in bulk');
  await job.each(readRecordings(open.project, recordings), ({ id }) => {
    editGrid(open.project, id, step, (grid) =>
      grid.tiers.flatMap((tier) => {
        const sure = tier.marks.filter((mark) => mark.state === 'proposed' && (mark.confidence ?? 0) >= least);
        return acceptMarks(tier, sure, 'bulk');
      }),
    );
  });
  return { summary: `Accepted ${count(accepted, 'boundary', 'boundaries')} in bulk.`, step: step.id };
}

export async function replaceLabels(open: OpenProject, job: Job, query: Query, replacement: string): Promise<Outcome> {
  const found = Map.groupBy(await open.ask('replacements', query, replacement), ({ recording }) => recording);
  const step = newUndoStep('Replace labels');
  let replaced = 0;
  await job.each(readRecordings(open.project, [...found.keys()]), ({ id }) => {
    const applied = editGrid(open.project, id, step, (grid) => applyReplacements(grid, found.get(id) ?? []));
    for (const change of applied?.changes ?? []) if (change.kind === 'marks') replaced += change.add.length;
  });
  return { summary: `Replaced ${count(replaced, 'label')} in ${count(found.size, 'recording')}.`, step: step.id };
}
