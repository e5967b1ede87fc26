/** A run of labels that two sequences share: where it begins in each, and how long it is. */
export interface SharedRun {
  old: number;
  fresh: number;
  length: number;
}

/**
 * The runs that two sequences share, in order: the longest, then likewise on either side of it (Ratcliff and Obershelp).
 * Of runs equally long, the one with the least `distance` between its first labels wins.
 */
export function sharedRuns(
  old: readonly string[],
  fresh: readonly string[],
  distance: (oldIndex: number, freshIndex: number) => number,
): SharedRun[] {
  const places = Map.groupBy(fresh.keys(), (index) => fresh[index]);
  const runs: SharedRun[] = [];
  const open = [[0, old.length, 0, fresh.length]];
  for (const [from, to, freshFrom, freshTo] of open) {
    let best: SharedRun | undefined;
    for (let i = from; i + (best?.length ?? 1) <= to; i++) {
      for (const j of places.get(old[i]) ?? []) {
        if (j < freshFrom || j >= freshTo || (i > from && j > freshFrom && old[i - 1] === fresh[j - 1])) continue;
        let length = 1;
        while (i + length < to && j + length < freshTo && old[i + length] === fresh[j + length]) length++;
        if (
          !best ||
          length > best.length ||
          (length === best.length && distance(i, j) < distance(best.old, best.fresh))
        )
          best = { old: i, fresh: j, length };
      }
    }
    if (!best) continue;
    runs.push(best);
    open.push([from, best.old, freshFrom, best.fresh], [best.old + best.length, to, best.fresh + best.length, freshTo]);
  }
  return runs.sort((a, b) => a.old - b.old);
}
