import type { Rough } from '../rough.ts';

/** Boundaries are placed in passages of about this length, cut in a gap if one comes in time. */
const PASSAGE_FRAMES = { wanted: 2500, most: 4500 };
/** Of a gap this long only the ends are looked at again. */
const LONG_GAP_FRAMES = 500;
const GAP_END_FRAMES = 100;
const LEAST_CUT_GAP_FRAMES = 10;

/** Cuts a rough alignment into passages that can be refined one by one. The middle of a long gap is a passage alone. */
export function* passagesOf(pieces: Iterable<Rough[]>): Generator<Rough[]> {
  let passage: Rough[] = [];
  for (const piece of pieces) {
    for (const item of piece) {
      const { start, end } = item;
      const length = start - (passage[0]?.start ?? start);
      if (!item.phone && end - start >= LONG_GAP_FRAMES) {
        yield [...passage, { ...item, end: start + GAP_END_FRAMES }];
        yield [{ ...item, start: start + GAP_END_FRAMES, end: end - GAP_END_FRAMES }];
        passage = [{ ...item, start: end - GAP_END_FRAMES }];
      } else if (!item.phone && end - start >= LEAST_CUT_GAP_FRAMES && length > PASSAGE_FRAMES.wanted) {
        const middle = Math.round((start + end) / 2);
        yield [...passage, { ...item, end: middle }];
        passage = [{ ...item, start: middle }];
      } else if (length > PASSAGE_FRAMES.most && end > start && item.word !== passage.at(-1)?.word) {
        yield passage;
        passage = [item];
      } else passage.push(item);
    }
  }
  yield passage;
}
