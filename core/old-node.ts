// Node 20 lacks three functions of ES2024. The command line runs itself under a newer Node, which a library cannot do.

function supply(owner: object, name: string, value: (...args: never[]) => unknown): void {
  if (!(name in owner)) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}

type KeyOf = (item: unknown, index: number) => unknown;

supply(Map, 'groupBy', (items: Iterable<unknown>, keyOf: KeyOf) => {
  const groups = new Map<unknown, unknown[]>();
  for (const [index, item] of [...items].entries()) {
    const key = keyOf(item, index);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
});

supply(Object, 'groupBy', (items: Iterable<unknown>, keyOf: KeyOf) =>
  Object.setPrototypeOf(Object.fromEntries(Map.groupBy(items, (item, index) => String(keyOf(item, index)))), null),
);

supply(Promise, 'withResolvers', () => {
  const ends = {};
  const promise = new Promise((resolve, reject) => Object.assign(ends, { resolve, reject }));
  return { promise, ...ends };
});
