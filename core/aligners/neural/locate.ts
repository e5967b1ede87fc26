import { PARTS } from '../../neural/outputs.ts';
import { type PathStep, Search, type SearchCosts, type SearchProblem, stepsOf } from '../search.ts';
import type { Backpointer } from '../word-tokens.ts';
import type { Hearing } from './hearing.ts';
import type { PhoneModels } from './phone-model.ts';
import { type SearchScores, searchScores } from './search-scores.ts';
import { Spotter } from './spotting.ts';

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

/** The stray gaps of a path, and the words on it that explain their sound little better than a stray gap would. */
function unexplained(steps: readonly PathStep[], blocks: readonly Replayable[]): PathStep[] {
  const found: PathStep[] = [];
  for (let first = 0, end = 1; first < steps.length; first = end++) {
    const { arc, start, score } = steps[first];
    while (arc.phone && steps[end]?.arc.word === arc.word) end++;
    const step = { ...steps[first], end: steps[end - 1].end };
    let gain = (steps[end]?.score ?? Number.POSITIVE_INFINITY) - score;
    for (const { firstFrame, stray } of blocks.map(({ scored }) => scored))
      gain -= stray
        .subarray(Math.max(0, start - firstFrame), Math.max(0, step.end - firstFrame))
        .reduce((a, b) => a + b, 0);
    if (arc.stray || (arc.phone && start >= blocks[0].scored.firstFrame && gain < LEAST_GAIN * (step.end - start)))
      found.push(step);
  }
  return found;
}

/**
 * The best path through a script over any number of frames, given as its steps become certain. No step is taken for
 * certain while a rival path lives, so what is heard minutes later can still decide. Where speech fits no word nearby,
 * it is sought further on in the script, and the last two blocks are searched again with leave to leap there.
 */
export function* locate(problem: LocateProblem): Generator<PathStep[]> {
  const { script, hearing, phones, costs, firstFrame, endFrame } = problem;
  let search = new Search({ ...problem, states: PARTS });
  let spotter: Spotter | undefined;
  let recent: Replayable[] = [];
  let settled: Backpointer | undefined;
  for (let from = firstFrame, to = from; from < endFrame; from = to) {
    to = Math.min(endFrame, hearing.blockEnd(from));
    const scored = searchScores(hearing.excerpt(from, to), phones, problem.strayMargin);
    recent = [...recent.slice(-1), { before: search.copy(), scored, landings: [] }];
    search.advance(scored, costs);

    const since = recent[0].scored.firstFrame;
    const paths = new Set(Number.isFinite(costs.leap) ? [search.bestPath(), search.hindmostPath()] : []);
    const landings = [...paths].flatMap((path) => {
      const stray = unexplained(stepsSince(path, since, to), recent);
      const lost = stray.map(({ start, end }) => hearing.speechFrames(Math.max(from, start), Math.max(from, end)));
      if (lost.reduce((a, b) => a + b, 0) < LOST_FRAMES) return [];
      spotter ??= new Spotter(script, phones);
      return spotter.landings(hearing.excerpt(since, to), stray, stray[0].arc.word);
    });
    if (landings.length > 0) {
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
    yield stepsOf(shared, to, settled).slice(0, -1);
    settled = shared;
    settled.previous = undefined;
  }
  yield stepsOf(search.finalPath(costs), endFrame, settled);
}
