import { quantile } from '../../dsp/statistics.ts';
import { PARTS } from '../../neural/outputs.ts';
import { type PathStep, Search, type SearchCosts, type SearchProblem, stepsOf } from '../search.ts';
import type { Backpointer } from '../word-tokens.ts';
import { type GainedStep, StrayScores, wordsAndStray } from './gains.ts';
import type { Hearing } from './hearing.ts';
import type { PhoneModels } from './phone-model.ts';
import { type SearchScores, searchScores } from './search-scores.ts';
import { Spotter } from './spotting.ts';
import { TUNING } from './tuning.ts';

export interface LocateProblem extends Omit<SearchProblem, 'states'> {
  hearing: Hearing;
  phones: PhoneModels;
  costs: SearchCosts;
  /** How far per frame sound that the script lacks scores below its own transcript. */
  strayMargin: number;
  progress?: (frame: number) => void;
}

/** With this much speech that has no words in a block, the search may have lost its place in the script. */
const LOST_FRAMES = 80;
/** Per frame. The right word gains about 1 over a stray gap. */
const LEAST_GAIN = 0.1;
/** The costs follow the fit of this many words, and a block is searched again if they rise by more than a little. */
const REMEMBERED_WORDS = 100;
const NOTABLE_COST = 5;
/** Rivals are given up once this many words have been placed with no loss. In a text that repeats, they would last for ever. */
const SURE_WORDS = 50;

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
function costsFor(costs: SearchCosts, words: readonly GainedStep[]): SearchCosts {
  const rates = words.map(({ gain, arc }) => gain / arc.phones.length);
  const typical = quantile([...rates, TUNING.clearGain], 0.5);
  const extra = TUNING.skipPerLostGain * Math.max(0, Math.min(TUNING.clearGain, TUNING.clearGain - typical));
  return { ...costs, skip: costs.skip + extra, aheadBeam: costs.aheadBeam + extra / 2 };
}

/**
 * The best path through a script over any number of frames, given as its steps become certain. No step is taken for
 * certain while a rival path lives, so what is heard minutes later can still decide. Where speech fits no word nearby,
 * it is sought further on in the script, and the last two blocks are searched again with leave to leap there.
 */
export function* locate(problem: LocateProblem): Generator<GainedStep[]> {
  const { script, hearing, phones, firstFrame, endFrame } = problem;
  let { costs } = problem;
  let search = new Search({ ...problem, states: PARTS });
  let spotter: Spotter | undefined;
  let recent: Replayable[] = [];
  let words: GainedStep[] = [];
  let sureWords = 0;
  const stray = new StrayScores(firstFrame, endFrame);
  let settled: Backpointer | undefined;

  const landingsFor = (gains: readonly GainedStep[], from: number, to: number): number[] => {
    const lost = gains.filter(({ gain, start, end }) => gain < LEAST_GAIN * (end - start));
    const frames = lost.map(({ start, end }) => hearing.speechFrames(Math.max(from, start), Math.max(from, end)));
    if (!Number.isFinite(costs.leap) || frames.reduce((a, b) => a + b, 0) < LOST_FRAMES) return [];
    spotter ??= new Spotter(script, phones);
    return spotter.landings(hearing.excerpt(recent[0].scored.firstFrame, to), lost, lost[0].arc.word);
  };

  for (let from = firstFrame, to = from; from < endFrame; from = to) {
    to = Math.min(endFrame, hearing.blockEnd(from));
    const scored = searchScores(hearing.excerpt(from, to), phones, problem.strayMargin);
    recent = [...recent.slice(-1), { before: search.copy(), scored, landings: [] }];
    stray.add(from, scored.stray);
    search.advance(scored, sureWords < SURE_WORDS ? costs : { ...costs, rivals: 0 });

    const gains = [...new Set([search.bestPath(), search.hindmostPath()])].map((path) =>
      wordsAndStray(stray.gainsOf(stepsSince(path, recent[0].scored.firstFrame, to))),
    );
    const landings = gains.flatMap((own) => landingsFor(own, from, to));
    const placed = gains[0].filter(({ arc, start }) => arc.phone && start >= from);
    words = [...words, ...placed].slice(-REMEMBERED_WORDS);
    sureWords = landings.length > 0 ? 0 : sureWords + placed.length;
    const used = costs;
    costs = costsFor(problem.costs, words);
    if (landings.length > 0 || costs.skip > used.skip + NOTABLE_COST) {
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
    yield stray.gainsOf(stepsOf(shared, to, settled)).slice(0, -1);
    settled = shared;
    settled.previous = undefined;
  }
  yield stray.gainsOf(stepsOf(search.finalPath(costs), endFrame, settled));
}
