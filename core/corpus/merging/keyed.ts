// Merging what has no times: a value, a list of things that have names, and a text.
import type { Versions } from './units.ts';

export const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** Theirs if only they have changed it, and otherwise mine. */
export function mergedValue<Value>({ base, mine, theirs }: Versions<Value>): Value {
  return isSame(base, mine) ? theirs : mine;
}

/** Whether each side has changed it, to something else. */
export function isDisputed<Value>({ base, mine, theirs }: Versions<Value>): boolean {
  return !isSame(base, mine) && !isSame(base, theirs) && !isSame(mine, theirs);
}

export function versionsOf<Whole, Value>(all: Versions<Whole>, of: (whole: Whole) => Value): Versions<Value> {
  return { base: of(all.base), mine: of(all.mine), theirs: of(all.theirs) };
}

/** The items in my order, followed by those that they have added, with the keys of those that are disputed. */
export function mergedItems<Item, Key>(
  lists: Versions<readonly Item[]>,
  keyOf: (item: Item) => Key,
): { items: Item[]; disputed: Key[] } {
  const byKey = versionsOf(lists, (items) => new Map(items.map((item) => [keyOf(item), item])));
  const keys = [...new Set([...byKey.mine.keys(), ...byKey.theirs.keys()])];
  const itemOf = (key: Key): Versions<Item | undefined> => versionsOf(byKey, (items) => items.get(key));
  return {
    items: keys.map((key) => mergedValue(itemOf(key))).filter((item) => item !== undefined),
    disputed: keys.filter((key) => isDisputed(itemOf(key))),
  };
}

/** A text with both sides' changes; undefined unless all of one side's come before all of the other's. */
export function mergedWords(texts: Versions<string>): string | undefined {
  const { base, mine, theirs } = versionsOf(texts, (text) => text.split(/(?<=\s)/));
  const [first, second] = [mine, theirs]
    .map((words) => {
      const most = Math.min(base.length, words.length);
      let [from, kept] = [0, 0];
      while (from < most && base[from] === words[from]) from++;
      while (from + kept < most && base.at(-1 - kept) === words.at(-1 - kept)) kept++;
      return { from, to: base.length - kept, words: words.slice(from, words.length - kept) };
    })
    .sort((a, b) => a.from - b.from);
  if (first.to > second.from || first.from === second.from) return undefined;
  return [
    ...base.slice(0, first.from),
    ...first.words,
    ...base.slice(first.to, second.from),
    ...second.words,
    ...base.slice(second.to),
  ].join('');
}
