import { type Arc, INNER_PAUSE } from './word-lattice.ts';

export const NEVER = Number.NEGATIVE_INFINITY;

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

/** The scores of a run of frames, which count from its first. */
export interface ScoredFrames {
  firstFrame: number;
  frames: number;
  scoresOf(arc: Arc): ArcScores;
  /** Added on going from one arc to the next at the start of a frame. */
  boundary?: Float32Array;
}

/** The last arc that a path entered, the frame at which it did, and the path before that. */
export interface Backpointer {
  arc: Arc;
  start: number;
  /** The score of the path on entering, before it pays for a gap or a pronunciation. */
  score: number;
  previous: Backpointer | undefined;
}

/** What is the same for every word in one frame of the search. */
export interface FrameContext {
  scored: ScoredFrames;
  frame: number;
  /** The score of a boundary at the frame's start. */
  crossing: number;
  /** The weights of the arcs' `begins` and `ends`. */
  beginWeight: number;
  endWeight: number;
  /** The cost of passing over one phone of a word. */
  elision: number;
  wordBeam: number;
}

/** The tokens of Viterbi's algorithm in one word's lattice. A token is a score and the path that has it. */
export class WordTokens {
  readonly word: number;
  /** The token that waits before the word, at the start of the coming frame. */
  entry = NEVER;
  entryPath: Backpointer | undefined;
  /** The token that has finished the word. */
  exit = NEVER;
  exitPath: Backpointer | undefined;
  /** The best of all in the word and its gaps, and the score at or below which tokens are dropped. */
  best = NEVER;
  threshold = NEVER;
  readonly #arcs: readonly Arc[];
  readonly #states: number;
  readonly #score: Float64Array;
  readonly #paths: (Backpointer | undefined)[];
  /** Per arc: the best of its states, and the score of leaving it after the last frame. */
  readonly #arcBest: Float64Array;
  readonly #leaving: Float64Array;
  readonly #scores: (ArcScores | undefined)[];
  #scored: ScoredFrames | undefined;

  constructor(word: number, arcs: readonly Arc[], states: number) {
    this.word = word;
    this.#arcs = arcs;
    this.#states = states;
    this.#score = new Float64Array(arcs.length * states).fill(NEVER);
    this.#paths = new Array(arcs.length * states).fill(undefined);
    this.#arcBest = new Float64Array(arcs.length).fill(NEVER);
    this.#leaving = new Float64Array(arcs.length).fill(NEVER);
    this.#scores = new Array(arcs.length).fill(undefined);
  }

  copy(): WordTokens {
    const copy = Object.assign(new WordTokens(this.word, this.#arcs, this.#states), this);
    copy.#score.set(this.#score);
    copy.#arcBest.set(this.#arcBest);
    copy.#leaving.set(this.#leaving);
    for (const [state, path] of this.#paths.entries()) copy.#paths[state] = path;
    return copy;
  }

  clear(): void {
    for (const scores of [this.#score, this.#arcBest, this.#leaving]) scores.fill(NEVER);
    this.entry = this.exit = this.best = NEVER;
  }

  offer(score: number, path: Backpointer | undefined): void {
    if (score <= this.entry) return;
    this.entry = score;
    this.entryPath = path;
  }

  /** The path of every token. */
  paths(): (Backpointer | undefined)[] {
    const paths = this.#paths.filter((_, state) => this.#score[state] > NEVER);
    return this.entry > NEVER ? [...paths, this.entryPath] : paths;
  }

  bestPath(): Backpointer | undefined {
    return this.#paths[this.#score.indexOf(this.best)];
  }

  /** Moves the tokens through one frame. Arcs go backwards, so that each still sees the frame before in those it follows. */
  advance({ scored, frame, crossing, beginWeight, endWeight, elision, wordBeam }: FrameContext): void {
    const arcs = this.#arcs;
    const width = this.#states;
    const score = this.#score;
    const paths = this.#paths;
    const leaving = this.#leaving;
    const { entry, entryPath } = this;
    const phoneThreshold = Math.max(this.threshold, this.best - wordBeam);
    if (scored !== this.#scored) this.#scores.fill(undefined);
    this.#scored = scored;
    this.entry = this.exit = this.best = NEVER;
    for (let arcIndex = arcs.length - 1; arcIndex >= 0; arcIndex--) {
      const arc = arcs[arcIndex];
      const at = arcIndex * width;
      const threshold = arc.phone ? phoneThreshold : this.threshold;
      const { index, stride } = arc;
      const isInnerPause = arc.phone === INNER_PAUSE;
      let entering: number;
      let from: Backpointer | undefined;
      if (isInnerPause) {
        entering = leaving[arcIndex - 1] - arc.cost;
        from = paths[at - 1];
      } else {
        entering = index > 1 ? leaving[arcIndex - 2 * stride] - elision : entry - arc.cost - (index > 0 ? elision : 0);
        from = index > 1 ? paths[at - (2 * stride - 1) * width - 1] : entryPath;
        for (let earlier = arcIndex - stride; index > 0 && earlier < arcIndex; earlier++) {
          if (leaving[earlier] <= entering) continue;
          entering = leaving[earlier];
          from = paths[(earlier + 1) * width - 1];
        }
      }
      entering += crossing;
      if (this.#arcBest[arcIndex] <= threshold && entering <= threshold) {
        if (this.#arcBest[arcIndex] > NEVER) for (let state = 0; state < width; state++) score[at + state] = NEVER;
        this.#arcBest[arcIndex] = leaving[arcIndex] = NEVER;
        continue;
      }
      this.#scores[arcIndex] ??= scored.scoresOf(arc);
      const { states, stay, leave, begins, ends } = this.#scores[arcIndex] as ArcScores;
      let most = NEVER;
      for (let state = width - 1; state >= 0; state--) {
        let reached = score[at + state] + (stay ? stay[state] : 0);
        const moved =
          state > 0
            ? score[at + state - 1] + (leave ? leave[state - 1] : 0)
            : entering + (begins ? beginWeight * begins[frame] : 0);
        if (moved > reached) {
          reached = moved;
          paths[at + state] =
            state > 0
              ? paths[at + state - 1]
              : {
                  arc,
                  start: scored.firstFrame + frame,
                  score: moved + (index === 0 ? arc.cost : 0),
                  previous: from,
                };
        }
        reached += states[state][frame];
        score[at + state] = reached;
        if (reached > most) most = reached;
      }
      this.#arcBest[arcIndex] = most;
      if (most > this.best) this.best = most;
      const last = at + width - 1;
      const left = score[last] + (leave ? leave[width - 1] : 0) + (ends ? endWeight * ends[frame] : 0);
      leaving[arcIndex] = left;
      const remaining = arc.phones.length - 1 - index;
      const finished = remaining === 0 ? left : remaining === 1 && !isInnerPause ? left - elision : NEVER;
      if (!arc.phone) this.offer(left, paths[last]);
      else if (finished > this.exit) {
        this.exit = finished;
        this.exitPath = paths[last];
      }
    }
  }
}
