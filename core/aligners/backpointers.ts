export const NONE = -1;

const FIELDS = 3;
const PREVIOUS = 2;
/** From this many entries, those that no path needs any more are worth clearing out. */
const CROWDED_ENTRIES = 2 ** 19;

/** The arcs that a search's paths have finished: for each, the arc, the frame after it, and the entry before it. */
export class Backpointers {
  #entries = new Int32Array(FIELDS * 4096);
  #count = 0;
  #limit = CROWDED_ENTRIES;

  get crowded(): boolean {
    return this.#count > this.#limit;
  }

  add(arc: number, end: number, previous: number): number {
    const at = FIELDS * this.#count;
    if (at === this.#entries.length) {
      const grown = new Int32Array(2 * at);
      grown.set(this.#entries);
      this.#entries = grown;
    }
    this.#entries[at] = arc;
    this.#entries[at + 1] = end;
    this.#entries[at + PREVIOUS] = previous;
    return this.#count++;
  }

  /** Keeps only the entries that `holders` lead to, and renumbers those in place. */
  compact(holders: readonly Int32Array[]): void {
    const entries = this.#entries;
    const needed = new Uint8Array(this.#count);
    for (const holder of holders) {
      for (let entry of holder)
        for (; entry !== NONE && !needed[entry]; entry = entries[FIELDS * entry + PREVIOUS]) needed[entry] = 1;
    }
    const moved = new Int32Array(needed.length);
    const renumber = (entry: number): number => (entry === NONE ? NONE : moved[entry]);
    this.#count = 0;
    for (let entry = 0, at = 0; entry < needed.length; entry++, at += FIELDS) {
      if (needed[entry]) moved[entry] = this.add(entries[at], entries[at + 1], renumber(entries[at + PREVIOUS]));
    }
    for (const holder of holders) holder.set(holder.map(renumber));
    this.#limit = this.#count + CROWDED_ENTRIES;
  }

  /** The path that ends in an entry, from its start. */
  trace(last: number): { arc: number; end: number }[] {
    const path: { arc: number; end: number }[] = [];
    for (let entry = last; entry !== NONE; entry = this.#entries[FIELDS * entry + PREVIOUS]) {
      path.push({ arc: this.#entries[FIELDS * entry], end: this.#entries[FIELDS * entry + 1] });
    }
    return path.reverse();
  }
}
