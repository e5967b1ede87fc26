import { acceptMarks } from '../../../core/annotation/boundary-edits.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { applyReplacements, type Replacement } from '../../../core/corpus/replace.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { Project } from '../../project/project.ts';
import type { Scope } from '../../project/queue.ts';
import { listRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

function storeAcceptance(
  project: Project,
  { assignment, least }: { assignment: Assignment; least: number },
): Committed & { accepted: number } {
  const times = new Set<number>();
  const committed = commitAutomatic(project, assignment, (grid) =>
    grid.tiers.flatMap((tier) => {
      const sure = tier.marks.filter((mark) => !isChecked(mark) && (mark.confidence ?? 0) >= least);
      for (const { time } of sure) times.add(time);
      return acceptMarks(tier, sure, 'bulk');
    }),
  );
  return { ...committed, accepted: times.size };
}

/** Accepts, unseen, every proposal whose confidence is at least `least`. */
export async function acceptAbove(open: OpenProject, job: Job, scope: Scope, least: number): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Accept in bulk', { corpusWide: scope === null });
  let accepted = 0;
  await job.each(
    step.select(scope === null ? undefined : [scope]).filter(({ proposals }) => proposals > 0),
    (recording) => {
      const stored = storeAcceptance(open.project, { assignment: step.assign(recording), least });
      step.note(stored);
      accepted += stored.accepted;
    },
  );
  return step.outcome(`Accepted ${count(accepted, 'boundary', 'boundaries')} in bulk.`);
}

function storeReplacements(
  project: Project,
  { assignment, found }: { assignment: Assignment; found: Replacement[] },
): Committed {
  return commitAutomatic(project, assignment, (grid) => applyReplacements(grid, found));
}

/** Replaces in every hit that the search shows, also in recordings that were done by then. */
export async function replaceLabels(open: OpenProject, job: Job, query: Query, replacement: string): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Replace labels', { corpusWide: true, editsCheckedWork: true });
  const listed = listRecordings(open.project);
  const found = Map.groupBy(await open.ask('replacements', query, replacement), ({ recording }) => recording);
  await job.each(
    listed.filter(({ id }) => found.has(id)),
    (recording) => {
      step.note(
        storeReplacements(open.project, { assignment: step.assign(recording), found: found.get(recording.id) ?? [] }),
      );
    },
  );
  return step.outcome(`Replaced ${count(step.marks, 'label')} in ${count(step.recordings, 'recording')}.`);
}
