// Who checked each boundary.
import type { Change } from './change.ts';
import { type Mark, withChecker } from './tier.ts';

const isPersons = ({ state }: Mark): boolean => state !== 'proposed' && state !== 'imported';
const checkOf = ({ time, state }: Mark): string => `${time} ${state}`;

/**
 * An edit with the checker's name on each boundary that it places, moves or accepts. A boundary that it only labels
 * anew, or takes to another tier, keeps the name that it had, and so do those of a tier that it makes whole.
 */
export function signed(changes: readonly Change[], checker: string): Change[] {
  const earlier = new Map<string, string | undefined>();
  const added = new Set<string>();
  const colleagues = new Set(
    changes.flatMap((change) => (change.kind === 'tier' && change.before?.labeller ? change.tier : [])),
  );
  for (const change of changes) {
    if (change.kind !== 'marks' || colleagues.has(change.tier)) continue;
    for (const mark of change.remove)
      if (!added.has(`${change.tier} ${checkOf(mark)}`)) earlier.set(checkOf(mark), mark.checker);
    for (const mark of change.add) added.add(`${change.tier} ${checkOf(mark)}`);
  }
  const named = new Map<string, string | undefined>();
  return changes.map((change, index) => {
    const previous = changes[index - 1];
    if (change.kind !== 'marks' || (previous?.kind === 'tier' && previous.before === null)) return change;
    const keyOf = (mark: Mark): string => `${change.tier} ${checkOf(mark)}`;
    const remove = change.remove.map((mark) =>
      named.has(keyOf(mark)) ? withChecker(mark, named.get(keyOf(mark))) : mark,
    );
    const add = change.add.map((mark) => {
      const name = earlier.has(checkOf(mark)) ? earlier.get(checkOf(mark)) : checker;
      named.set(keyOf(mark), isPersons(mark) ? name : undefined);
      return withChecker(mark, named.get(keyOf(mark)));
    });
    return { ...change, remove, add };
  });
}
