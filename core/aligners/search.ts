import { Backpointers, NONE } from './backpointers.ts';
import type { Arc, Graph } from './graph.ts';

/** Log scores per frame of an arc's left-to-right states. */
export interface ArcScores {
  states: Float32Array[];
  /** Per state, for staying another frame and for moving on; zero when absent. */
  stay?: readonly number[];
  leave?: readonly number[];
  /** For beginning and for ending at a frame. */
  begins?: Float32Array;
  ends?: Float32Array;
}

/** The costs of leaving out words: to begin, and for each. */
export interface SkipCosts {
  begin: number;
  word: number;
}

export interface SearchProblem {
  graph: Graph;
  frames: number;
  scoresOf(arc: Arc): ArcScores;
  /** The most states in an arc. */
  states: number;
  /** Added on going from one arc to the next at the start of a frame. */
  boundary?: Float32Array;
  skip: SkipCosts;
  /** A second way to leave out words, open from a given frame. */
  leap?: SkipCosts & { fromFrame: number };
  /** Paths that fall this far below the best are dropped. */
  beam: number;
  /** Whether the speech goes on after the last frame, so that a path may end anywhere. */
  open: boolean;
}

/** An arc on the best path, with its frames. Words that the path left out have no steps. */
export interface PathStep {
  arc: Arc;
  start: number;
  end: number;
}

const NEVER = Number.NEGATIVE_INFINITY;

/** Viterbi's algorithm by token passing. A token is a score and the history of the path that has it. */
class Search {
  readonly #problem: SearchProblem;
  readonly #history = new Backpointers();
  readonly #scores: (ArcScores | undefined)[];
  readonly #stateScore: Float64Array;
  readonly #stateHistory: Int32Array;
  /** The best of each arc's states. */
  readonly #arcScore: Float64Array;
  readonly #junctionScore: Float64Array;
  readonly #junctionHistory: Int32Array;
  /** The arc by which a junction's token came, until that is entered in the history. */
  readonly #junctionArc: Int32Array;
  /** Only arcs from `#firstArc` on, and junctions up to `#lastJunction`, hold tokens. */
  #firstArc = 0;
  #lastJunction = 0;
  #best = 0;

  constructor(problem: SearchProblem) {
    const { arcs, junctions } = problem.graph;
    this.#problem = problem;
    this.#scores = new Array(arcs.length).fill(undefined);
    this.#stateScore = new Float64Array(arcs.length * problem.states).fill(NEVER);
    this.#stateHistory = new Int32Array(arcs.length * problem.states).fill(NONE);
    this.#arcScore = new Float64Array(arcs.length).fill(NEVER);
    this.#junctionScore = new Float64Array(junctions).fill(NEVER).fill(0, 0, 1);
    this.#junctionHistory = new Int32Array(junctions).fill(NONE);
    this.#junctionArc = new Int32Array(junctions).fill(NONE);
  }

  run(): PathStep[] {
    const { frames, beam, graph, skip, leap } = this.#problem;
    for (let frame = 0; frame < frames; frame++) {
      this.#skipWords(skip, this.#best - beam);
      if (leap && frame >= leap.fromFrame) this.#skipWords(leap, this.#best - beam);
      const lastArc = this.#advance(frame);
      this.#finishArcs(frame + 1, lastArc, frame + 1 < frames ? this.#best - beam : NEVER);
      if (this.#history.crowded) this.#history.compact([this.#stateHistory, this.#junctionHistory]);
    }
    const path = this.#history.trace(this.#lastEntry());
    return path.map(({ arc, end }, i) => ({ arc: graph.arcs[arc], start: path[i - 1]?.end ?? 0, end }));
  }

  /** The end of the path that finishes the script if it must and can, and else of the best. */
  #lastEntry(): number {
    const { frames, open, graph, states, skip } = this.#problem;
    if (!open) this.#skipWords(skip, NEVER);
    if (!open && this.#junctionScore[graph.junctions - 1] > NEVER) return this.#junctionHistory[graph.junctions - 1];
    const state = this.#stateScore.indexOf(this.#best);
    return this.#history.add(Math.floor(state / states), frames, this.#stateHistory[state]);
  }

  #skipWords(skip: SkipCosts, threshold: number): void {
    const { graph } = this.#problem;
    const scores = this.#junctionScore;
    let score = NEVER;
    let history = NONE;
    for (let word = graph.arcs[this.#firstArc].word - graph.firstWord; word < graph.wordJunctions.length; word++) {
      const junction = graph.wordJunctions[word];
      score -= skip.word;
      if (score <= threshold && junction > this.#lastJunction) break;
      if (score > scores[junction] && score > threshold) {
        scores[junction] = score;
        this.#junctionHistory[junction] = history;
        this.#lastJunction = Math.max(this.#lastJunction, junction);
      } else if (scores[junction] - skip.begin > score) {
        score = scores[junction] - skip.begin;
        history = this.#junctionHistory[junction];
      }
    }
  }

  /** Moves the tokens through one frame, and returns the last arc that holds any. */
  #advance(frame: number): number {
    const { graph, states: width, beam } = this.#problem;
    const { arcs } = graph;
    const score = this.#stateScore;
    const history = this.#stateHistory;
    const threshold = this.#best - beam;
    let best = NEVER;
    let first = NONE;
    let last = NONE;
    for (let index = this.#firstArc; index < arcs.length && arcs[index].from <= this.#lastJunction; index++) {
      const arc = arcs[index];
      const entering = this.#junctionScore[arc.from] - arc.cost;
      const at = index * width;
      if (this.#arcScore[index] <= threshold && entering <= threshold) {
        if (this.#arcScore[index] > NEVER) for (let state = 0; state < width; state++) score[at + state] = NEVER;
        this.#arcScore[index] = NEVER;
        continue;
      }
      this.#scores[index] ??= this.#problem.scoresOf(arc);
      const { states, stay, leave, begins } = this.#scores[index] as ArcScores;
      let most = NEVER;
      for (let state = states.length - 1; state >= 0; state--) {
        const stayed = score[at + state] + (stay ? stay[state] : 0);
        const moved =
          state > 0
            ? score[at + state - 1] + (leave ? leave[state - 1] : 0)
            : entering + (begins && frame > 0 ? begins[frame] : 0);
        let reached = stayed;
        if (moved > stayed) {
          reached = moved;
          history[at + state] = state > 0 ? history[at + state - 1] : this.#junctionHistory[arc.from];
        }
        reached += states[state][frame];
        score[at + state] = reached;
        if (reached > most) most = reached;
      }
      this.#arcScore[index] = most;
      if (first === NONE) first = index;
      if (most > best) best = most;
      last = index;
    }
    this.#junctionScore.fill(NEVER, arcs[this.#firstArc].from, this.#lastJunction + 1);
    while (first > 0 && arcs[first - 1].from === arcs[first].from) first--;
    this.#firstArc = first;
    this.#best = best;
    return last;
  }

  /** Passes the tokens that leave their arcs before frame `end` to the junctions. */
  #finishArcs(end: number, lastArc: number, threshold: number): void {
    const { graph, states: width, frames, boundary } = this.#problem;
    const crossing = boundary && end < frames ? boundary[end] : 0;
    this.#lastJunction = 0;
    for (let index = this.#firstArc; index <= lastArc; index++) {
      if (this.#arcScore[index] === NEVER) continue;
      const { to } = graph.arcs[index];
      const { states, leave, ends } = this.#scores[index] as ArcScores;
      const state = states.length - 1;
      const score =
        this.#stateScore[index * width + state] +
        (leave ? leave[state] : 0) +
        crossing +
        (ends && end < frames ? ends[end - 1] : 0);
      if (to > this.#lastJunction) this.#lastJunction = to;
      if (score <= threshold || score <= this.#junctionScore[to]) continue;
      this.#junctionScore[to] = score;
      this.#junctionArc[to] = index;
      this.#junctionHistory[to] = this.#stateHistory[index * width + state];
    }
    for (let junction = graph.arcs[this.#firstArc].from; junction <= this.#lastJunction; junction++) {
      if (this.#junctionArc[junction] === NONE) continue;
      this.#junctionHistory[junction] = this.#history.add(
        this.#junctionArc[junction],
        end,
        this.#junctionHistory[junction],
      );
      this.#junctionArc[junction] = NONE;
    }
  }
}

/** The best path through a graph. */
export function search(problem: SearchProblem): PathStep[] {
  return new Search(problem).run();
}
