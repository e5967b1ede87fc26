/** Runs `work` on every item, `width` at a time, and starts no more once `signal` aborts or one has thrown. */
export async function eachAtOnce<Item>(
  items: readonly Item[],
  width: number,
  work: (item: Item, index: number) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  let next = 0;
  const faults: unknown[] = [];
  const lane = async (): Promise<void> => {
    while (next < items.length && !signal?.aborted && faults.length === 0) {
      const index = next++;
      await work(items[index], index).catch((error: unknown) => faults.push(error));
    }
  };
  await Promise.all(Array.from({ length: width }, lane));
  signal?.throwIfAborted();
  if (faults.length > 0) throw faults[0];
}

/** Gives a function that runs each piece of work once those before it have ended. */
export function oneAtATime(): <Result>(work: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}
