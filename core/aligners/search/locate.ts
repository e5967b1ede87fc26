import { quantile } from '../../dsp/statistics.ts';
import { framesIn, THIRDS } from './acoustic-model.ts';
import type { GainedStep } from './gains.ts';
import { GarbageScores, wordsAndGarbage } from './gains.ts';
import type { PhoneModels } from './phone-model.ts';
import type { PosteriorCache } from './posterior-cache.ts';
import type { SearchScores } from './search-scores.ts';
import { searchScores } from './search-scores.ts';
import { Spotter } from './spotting.ts';
import type { SearchTuning } from './tuning.ts';
import type { PathStep, SearchCosts, SearchProblem } from './viterbi.ts';
import { Search, stepsOf } from './viterbi.ts';
import type { Backpointer } from './word-tokens.ts';

export interface LocateProblem extends Omit<SearchProblem, 'states'> {
  cache: PosteriorCache;
  phones: PhoneModels;
  costs: SearchCosts;
  /** How far per frame sound that the transcript lacks scores below its own transcript. */
  garbageMargin: number;
  progress?: (frame: number) => void;
}

/** The beams are wide, since the path through a word that is badly heard falls far behind for a while. */
export const NO_SKIPPING: Partial<SearchCosts> = {
  skip: 1e4,
  leap: Number.POSITIVE_INFINITY,
  beam: 1e3,
  wordBeam: 1e3,
  aheadBeam: 1e3,
};

/** With this much speech that has no words in a block, the search may have lost its place in the transcript. */
const LOST_SECONDS = 0.8;
/** Per frame. The right word gains about 1 over a garbage gap. */
const LEAST_GAIN = 0.1;
/** The costs follow the fit of this many words. */
const REMEMBERED_WORDS = 100;

/** A block that may be searched again, with the search as it stood before. */
interface Replayable {
  before: Search;
  scored: SearchScores;
  landings: number[];
}

/** The steps of a path that end after a frame. */
function stepsSince(path: Backpointer | undefined, frame: number, end: number): PathStep[] {
  let first = path;
  while (first && first.start > frame) first = first.previous;
  return stepsOf(path, end, first);
}

/** The worse the words of a recording fit it, the less a word's bad fit says that it was not said. */
function costsFor(costs: SearchCosts, words: readonly GainedStep[], tuning: SearchTuning): SearchCosts {
  const rates = words.map(({ gain, arc }) => gain / arc.phones.length);
  const typical = quantile([...rates, tuning.clearGain], 0.5);
  const extra = tuning.skipPerLostGain * Math.max(0, Math.min(tuning.clearGain, tuning.clearGain - typical));
  return { ...costs, skip: costs.skip + extra, aheadBeam: costs.aheadBeam + extra / 2 };
}

/**
 * The best path through a transcript over any number of frames, given as its steps become certain. No step is taken for
 * certain while a rival path lives, so what is heard minutes later can still decide. Where speech fits no word nearby,
 * it is sought further on in the transcript, and the last two blocks are searched again with leave to leap there.
 */
export function* locate(problem: LocateProblem): Generator<GainedStep[]> {
  const { transcript, cache, phones, firstFrame, endFrame } = problem;
  const { tuning } = cache.model;
  let { costs } = problem;
  let search = new Search({ ...problem, states: THIRDS });
  let spotter: Spotter | undefined;
  let recent: Replayable[] = [];
  let words: GainedStep[] = [];
  let sureWords = 0;
  const garbage = new GarbageScores(firstFrame, endFrame);
  let settled: Backpointer | undefined;

  const landingsFor = (gains: readonly GainedStep[], from: number, to: number): number[] => {
    const lost = gains.filter(({ gain, start, end }) => gain < LEAST_GAIN * (end - start));
    const frames = lost.map(({ start, end }) => cache.speechFrames(Math.max(from, start), Math.max(from, end)));
    if (!Number.isFinite(costs.leap) || frames.reduce((a, b) => a + b, 0) < framesIn(cache.model, LOST_SECONDS))
      return [];
    spotter ??= new Spotter(transcript, phones);
    return spotter.landings(cache.excerpt(recent[0].scored.firstFrame, to), lost, lost[0].arc.word);
  };

  for (let from = firstFrame, to = from; from < endFrame; from = to) {
    to = Math.min(endFrame, cache.blockEnd(from));
    const scored = searchScores(cache.excerpt(from, to), phones, problem.garbageMargin);
    recent = [...recent.slice(-1), { before: search.copy(), scored, landings: [] }];
    garbage.add(from, scored.garbage);
    search.advance(scored, sureWords < tuning.sureWords ? costs : { ...costs, rivals: 0 });

    const gains = [...new Set([search.bestPath(), search.hindmostPath()])].map((path) =>
      wordsAndGarbage(garbage.gainsOf(stepsSince(path, recent[0].scored.firstFrame, to))),
    );
    const landings = gains.flatMap((own) => landingsFor(own, from, to));
    const placed = gains[0].filter(({ arc, start }) => arc.phone && start >= from);
    words = [...words, ...placed].slice(-REMEMBERED_WORDS);
    sureWords = landings.length > 0 ? 0 : sureWords + placed.length;
    const used = costs;
    costs = costsFor(problem.costs, words, tuning);
    if (landings.length > 0 || costs.skip > used.skip + tuning.notableCost) {
      search = recent[0].before;
      for (const block of recent) {
        block.before = search.copy();
        block.landings = [...new Set([...block.landings, ...landings])].sort((a, b) => a - b);
        search.advance(block.scored, costs, block.landings);
      }
    }

    if (to === endFrame) break;
    problem.progress?.(to);
    const shared = recent[recent.length - 1].before.sharedPath();
    if (!shared || shared === settled) continue;
    yield garbage.gainsOf(stepsOf(shared, to, settled)).slice(0, -1);
    settled = shared;
    settled.previous = undefined;
  }
  yield garbage.gainsOf(stepsOf(search.finalPath(costs), endFrame, settled));
}
