import type { AcousticModel } from './acoustic-model.ts';
import { framesIn } from './acoustic-model.ts';
import type { Rough } from './rough.ts';

/** Boundaries are placed in passages of about this length, cut in a gap if one comes in time. */
const PASSAGE_SECONDS = { wanted: 25, most: 45 };
/** Of a gap this long only the ends are looked at again. */
const LONG_GAP_SECONDS = 5;
const GAP_END_SECONDS = 1;
const LEAST_CUT_GAP_SECONDS = 0.1;

/** Cuts a rough alignment into passages that can be refined one by one. The middle of a long gap is a passage alone. */
export function* passagesOf(pieces: Iterable<Rough[]>, model: AcousticModel): Generator<Rough[]> {
  const [wanted, most, longGap, gapEnd, leastCutGap] = [
    PASSAGE_SECONDS.wanted,
    PASSAGE_SECONDS.most,
    LONG_GAP_SECONDS,
    GAP_END_SECONDS,
    LEAST_CUT_GAP_SECONDS,
  ].map((seconds) => framesIn(model, seconds));
  let passage: Rough[] = [];
  for (const piece of pieces) {
    for (const item of piece) {
      const { start, end } = item;
      const length = start - (passage[0]?.start ?? start);
      if (!item.phone && end - start >= longGap) {
        yield [...passage, { ...item, end: start + gapEnd }];
        yield [{ ...item, start: start + gapEnd, end: end - gapEnd }];
        passage = [{ ...item, start: end - gapEnd }];
      } else if (!item.phone && end - start >= leastCutGap && length > wanted) {
        const middle = Math.round((start + end) / 2);
        yield [...passage, { ...item, end: middle }];
        passage = [{ ...item, start: middle }];
      } else if (length > most && end > start && item.word !== passage.at(-1)?.word) {
        yield passage;
        passage = [item];
      } else passage.push(item);
    }
  }
  yield passage;
}
