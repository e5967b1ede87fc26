import type { Span } from './tier.ts';

/** Words that are aligned anew may take time from a pause up to this long, or else from the word beyond it. */
const REACH_SECONDS = 0.6;

export interface Neighbourhood<Word> extends Span {
  /** The neighbours that lie within it, at its very edges. */
  before?: Word;
  after?: Word;
}

/** The stretch in which the words of `span` are aligned anew: with each neighbour that is near and `mayMove`. */
export function neighbourhoodOf<Word extends Span>(
  span: Span,
  [previous, next]: readonly (Word | undefined)[],
  whole: Span,
  mayMove: (word: Word) => boolean,
): Neighbourhood<Word> {
  const before = previous && mayMove(previous) && previous.end > span.start - REACH_SECONDS ? previous : undefined;
  const after = next && mayMove(next) && next.start < span.end + REACH_SECONDS ? next : undefined;
  return {
    start: before?.start ?? Math.max(previous?.end ?? whole.start, span.start - REACH_SECONDS),
    end: after?.end ?? Math.min(next?.start ?? whole.end, span.end + REACH_SECONDS),
    before,
    after,
  };
}
