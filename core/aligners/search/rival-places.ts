// The words of a list are often alike. One that stands beside speech with no words may have been said there, and then its
// neighbour may have been said in its place, and so on. Each such word sounds right, so only trying the other place tells.
import { framesIn } from './acoustic-model.ts';
import { type LocateProblem, locate } from './locate.ts';
import { ALONE_SECONDS, standsAlone, type WordFit } from './misfits.ts';

/** Speech with no words, in frames, with the word that follows it. */
export interface Garbage {
  start: number;
  end: number;
  word: number;
}

/** A word is sought in so much of the speech, and so many words are moved along. */
const REACH = { seconds: 5, words: 5 };
/** The words of a gap lie within this of it, and so are placed by the time that the search has gone so far. */
export const RIVAL_SECONDS = 15;

/** What a word gains over the garbage model at its best place in some frames. */
function gainWithin(problem: LocateProblem, word: number, start: number, end: number): number {
  const { transcript, costs, cache } = problem;
  const margin = framesIn(cache.model, ALONE_SECONDS);
  const steps = locate({
    ...problem,
    transcript: [transcript[word]],
    span: {},
    firstFrame: Math.max(problem.firstFrame, start - margin),
    endFrame: Math.min(problem.endFrame, end + margin),
    costs: { ...costs, garbage: costs.punctuation, leap: Number.POSITIVE_INFINITY },
    progress: undefined,
  });
  const own = [...steps].flat().filter(({ arc }) => arc.phone);
  return own.length > 0 ? own.reduce((sum, { gain }) => sum + gain, 0) : Number.NEGATIVE_INFINITY;
}

/** The words on either side of some garbage that would fit nearly as well if they were moved along towards it. */
export function movableWords(problem: LocateProblem, garbage: Garbage, fits: readonly WordFit[]): number[] {
  const { model } = problem.cache;
  const reach = framesIn(model, REACH.seconds);
  const next = fits.findLastIndex(({ word }) => word < garbage.word) + 1;
  const movable: number[] = [];
  for (const [first, step, nearest] of [
    [next - 1, -1, [garbage.start, Math.min(garbage.end, garbage.start + reach)]],
    [next, 1, [Math.max(garbage.start, garbage.end - reach), garbage.end]],
  ] as const) {
    let [start, end] = nearest;
    let loss = 0;
    for (let at = first; Math.abs(at - first) < REACH.words && fits[at]; at += step) {
      if (!standsAlone(fits, at)) break;
      loss += fits[at].gain - gainWithin(problem, fits[at].word, start, end);
      if (loss > model.tuning.rivalLoss) break;
      movable.push(fits[at].word);
      [start, end] = [framesIn(model, fits[at].start), framesIn(model, fits[at].end)];
    }
  }
  return movable;
}
