// Where a merge meets a conflict, the colleague's version of the tier is laid beside one's own, to be settled there.
import { indexAt } from './find.ts';
import { type Mark, type Span, spanOf, type Tier } from './tier.ts';

const SUFFIX = ', conflicts';
/** The method of that version's intervals in which a conflict lies. What one changes elsewhere afterwards is no conflict. */
const CONFLICT = 'conflict';

/** Two people who place a boundary this near each other agree. */
export const AGREED_SECONDS = 0.001;

/** Whose such tiers are. They are one's own but for the conflicts, and so tell nothing of agreement. */
export const conflictsLabeller = (colleague: string): string => colleague + SUFFIX;
export const holdsConflicts = (labeller: string): boolean => labeller.endsWith(SUFFIX);
export const colleagueOf = (labeller: string): string =>
  holdsConflicts(labeller) ? labeller.slice(0, -SUFFIX.length) : labeller;

export function withConflictsAt(marks: readonly Mark[], times: readonly number[]): Mark[] {
  const indices = new Set(times.map((time) => indexAt(marks, time)));
  return marks.map((mark, i) => ({ ...mark, method: indices.has(i) ? CONFLICT : null }));
}

/** Undefined where all of a colleague's tier is to be compared. */
export function spansOfConflicts(grid: Span, theirs: Tier): Span[] | undefined {
  if (theirs.kind === 'point' || !holdsConflicts(theirs.labeller ?? '')) return undefined;
  return theirs.marks.flatMap(({ method }, i) => (method === CONFLICT ? spanOf(grid, theirs, i) : []));
}
