import type { AlignmentSpan, PronouncedWord } from '../transcript.ts';
import type { Arc, LatticeCosts } from './word-lattice.ts';
import { wordLattice } from './word-lattice.ts';
import type { Backpointer, FrameContext, ScoredFrames } from './word-tokens.ts';
import { NEVER, WordTokens } from './word-tokens.ts';

/** In nats. An infinite cost rules the thing out. */
export interface SearchCosts extends LatticeCosts {
  /** Of leaving out words: to begin, and for each word and each of its phones. */
  skip: number;
  skipWord: number;
  skipPhone: number;
  /**
   * Gained for each phone of a word that is placed. Unlike a cost on garbage frames, it favours placing words without
   * favouring any place for them.
   */
  phoneBonus: number;
  /** Of leaving out a short passage that ends the transcript, or that a landing follows. A long one costs little more. */
  leap: number;
  /** Of passing over one phone of a word that was said. */
  elision: number;
  /** The weight of the scores for an arc's beginning and ending. */
  sides: number;
  /** Paths that fall this far below the best in their part of the transcript are dropped. */
  beam: number;
  /** So are those that fall this far below one that has used no more of the transcript, and could still do what they did. */
  aheadBeam: number;
  /** And those in a word's phones that fall this far below the best in that word and the gaps before it. */
  wordBeam: number;
  /** How many parts of the transcript go on into the next run of frames, besides the best and the hindmost; all when absent. */
  rivals?: number;
}

export interface SearchProblem {
  transcript: readonly PronouncedWord[];
  span: Pick<AlignmentSpan, 'startsWithPhone' | 'endsWithPhone'>;
  /** The number of states in every arc. */
  states: number;
  firstFrame: number;
  endFrame: number;
}

/** An arc on a path, with its frames. Words and phones that the path left out have no steps. */
export interface PathStep {
  arc: Arc;
  start: number;
  end: number;
  /** The score of the path at `start`. */
  score: number;
}

/** A part of the transcript that a leap left behind, or led to, is given up only when it is this many beams worse. */
const RIVAL_BEAMS = 8;
const NEIGHBOURHOOD_WORDS = 12;
/** A word of any length, such as a number that was read otherwise, can be left out within the beam. */
const MOST_SKIPPED_PHONES = 12;

/** Passages of any length go unspoken, but of two that sound alike the nearer is the likelier. */
function leapCost(words: number, { leap }: SearchCosts): number {
  return leap * (1 + Math.log(1 + words / 10));
}

function bestPathOf(words: readonly WordTokens[]): Backpointer | undefined {
  return words.reduce((a, b) => (b.best > a.best ? b : a)).bestPath();
}

/** The steps of a path that come after `after`, which is itself the first. */
export function stepsOf(path: Backpointer | undefined, end: number, after?: Backpointer): PathStep[] {
  const steps: PathStep[] = [];
  for (let at = path; at; at = at === after ? undefined : at.previous)
    steps.push({ arc: at.arc, start: at.start, end: steps.at(-1)?.start ?? end, score: at.score });
  return steps.reverse();
}

/**
 * Viterbi's algorithm by token passing, fed a run of frames at a time. Only the words within the beam exist, so a frame
 * costs the same in a transcript of any length.
 */
export class Search {
  readonly #problem: SearchProblem;
  /** The words that hold tokens, in order. */
  #active: WordTokens[] = [];
  /** Words that left the beam, which often come back. */
  readonly #idle = new Map<number, WordTokens>();
  #frame: number;

  constructor(problem: SearchProblem) {
    this.#problem = problem;
    this.#frame = problem.firstFrame;
  }

  /** A search that can go on from here on its own. */
  copy(): Search {
    const copy = new Search(this.#problem);
    copy.#active = this.#active.map((tokens) => tokens.copy());
    copy.#frame = this.#frame;
    return copy;
  }

  /** `landings` are words, in order, to which a path may leap from any earlier word. */
  advance(scored: ScoredFrames, costs: SearchCosts, landings: readonly number[] = []): void {
    const { firstFrame, endFrame } = this.#problem;
    if (this.#frame === firstFrame) {
      this.#active = [this.#tokensOf(0, costs, -costs.aheadBeam)];
      this.#active[0].offer(0, undefined);
    }
    if (costs.rivals !== undefined) this.#keepRivals(costs.rivals);
    const context: FrameContext = {
      scored,
      frame: 0,
      crossing: 0,
      beginWeight: 0,
      endWeight: 0,
      elision: costs.elision,
      wordBeam: costs.wordBeam,
    };
    for (let frame = 0; frame < scored.frames; frame++, this.#frame++) {
      context.frame = frame;
      context.crossing = scored.boundary && this.#frame > firstFrame ? scored.boundary[frame] : 0;
      context.beginWeight = this.#frame > firstFrame ? costs.sides : 0;
      context.endWeight = this.#frame + 1 < endFrame ? costs.sides : 0;
      this.#leap(landings, costs);
      this.#skipWords(costs);
      for (const tokens of this.#active) tokens.advance(context);
      this.#passOn(costs);
      if (this.#frame + 1 < endFrame) this.#prune(costs, landings);
    }
    this.#idle.clear();
  }

  /** The best path so far, wherever it has got to. */
  bestPath(): Backpointer | undefined {
    return bestPathOf(this.#active);
  }

  /** The same in the earliest neighbourhood of the transcript that a path is still in. */
  hindmostPath(): Backpointer | undefined {
    return bestPathOf(this.#active.slice(0, this.#neighbourhoodEnd(0)));
  }

  /** The best path that ends between words, paying for those that it has not reached. None if the frames are too few. */
  finalPath(costs: SearchCosts): Backpointer | undefined {
    const { length } = this.#problem.transcript;
    let [best, path]: [number, Backpointer | undefined] = [NEVER, undefined];
    for (const { word, entry, entryPath } of this.#active) {
      const leap = leapCost(length - word, costs);
      let cost = word < length ? costs.skip : 0;
      for (let unsaid = word; unsaid < length && cost < leap; unsaid++) cost += this.#skipCost(unsaid, costs);
      const score = entry - Math.min(cost, leap);
      if (score > best) [best, path] = [score, entryPath];
    }
    return path;
  }

  /** The latest step that all paths share, and which nothing that is still to be heard can undo. */
  sharedPath(): Backpointer | undefined {
    const paths = new Set(this.#active.flatMap((tokens) => tokens.paths()));
    while (paths.size > 1 && !paths.has(undefined)) {
      const latest = Math.max(...Array.from(paths, (path) => path?.start ?? 0));
      for (const path of [...paths]) if (path?.start === latest && paths.delete(path)) paths.add(path.previous);
    }
    return paths.size === 1 ? [...paths][0] : undefined;
  }

  #tokensOf(word: number, costs: SearchCosts, threshold: number): WordTokens {
    const { transcript, span, states } = this.#problem;
    const tokens = this.#idle.get(word) ?? new WordTokens(word, wordLattice(transcript, word, costs, span), states);
    this.#idle.delete(word);
    tokens.threshold = threshold;
    return tokens;
  }

  /** The tokens of the word after that at `index`, which are brought into the beam if they are not. */
  #following(index: number, costs: SearchCosts): WordTokens {
    const { word, threshold } = this.#active[index];
    if (this.#active[index + 1]?.word !== word + 1)
      this.#active.splice(index + 1, 0, this.#tokensOf(word + 1, costs, threshold));
    return this.#active[index + 1];
  }

  #skipCost(word: number, costs: SearchCosts): number {
    const { transcript, span } = this.#problem;
    // A person has placed the edge of such a word.
    const pinned = (word === 0 && span.startsWithPhone) || (word === transcript.length - 1 && span.endsWithPhone);
    return (
      costs.skipWord + costs.skipPhone * Math.min(MOST_SKIPPED_PHONES, this.#phonesOf(word)) + (pinned ? costs.beam : 0)
    );
  }

  #phonesOf(word: number): number {
    return this.#problem.transcript[word].pronunciations[0].phones.length;
  }

  #skipWords(costs: SearchCosts): void {
    let score = NEVER;
    let path: Backpointer | undefined;
    for (let index = 0; index < this.#active.length; index++) {
      const tokens = this.#active[index];
      if (tokens.entry - costs.skip > score) {
        score = tokens.entry - costs.skip;
        path = tokens.entryPath;
      }
      if (tokens.word === this.#problem.transcript.length) break;
      score -= this.#skipCost(tokens.word, costs);
      if (score > tokens.threshold) this.#following(index, costs).offer(score, path);
      else score = NEVER;
    }
  }

  #leap(landings: readonly number[], costs: SearchCosts): void {
    let from: WordTokens | undefined;
    let index = 0;
    for (const word of landings) {
      for (; index < this.#active.length && this.#active[index].word < word; index++)
        if (this.#active[index].entry > (from?.entry ?? NEVER)) from = this.#active[index];
      if (!from) continue;
      const score = from.entry - leapCost(word - from.word, costs);
      if (this.#active[index]?.word !== word)
        this.#active.splice(index, 0, this.#tokensOf(word, costs, score - costs.aheadBeam));
      this.#active[index].offer(score, from.entryPath);
    }
  }

  #passOn(costs: SearchCosts): void {
    const last = this.#frame + 1 === this.#problem.endFrame;
    for (let index = 0; index < this.#active.length; index++) {
      const { word, exit, exitPath, threshold } = this.#active[index];
      if (exit > (last ? NEVER : threshold))
        this.#following(index, costs).offer(exit + costs.phoneBonus * this.#phonesOf(word), exitPath);
    }
  }

  /** A run of landings begins a neighbourhood however near it is, since a leap costs more than the beam allows. */
  #neighbourhoodEnd(first: number, landings: readonly number[] = []): number {
    const active = this.#active;
    let end = first + 1;
    for (; end < active.length; end++) {
      const { word } = active[end];
      if (
        word > active[end - 1].word + NEIGHBOURHOOD_WORDS ||
        (landings.includes(word) && !landings.includes(word - 1))
      )
        break;
    }
    return end;
  }

  /** Over speech that the transcript lacks all neighbourhoods gain alike, so the beam drops none, while leaps add more. */
  #keepRivals(count: number): void {
    const neighbourhoods: WordTokens[][] = [];
    for (let first = 0, end = 0; first < this.#active.length; first = end) {
      end = this.#neighbourhoodEnd(first);
      neighbourhoods.push(this.#active.slice(first, end));
    }
    const bestOf = (words: readonly WordTokens[]): number => Math.max(...words.map(({ best }) => best));
    const [, ...others] = neighbourhoods.toSorted((a, b) => bestOf(b) - bestOf(a));
    const dropped = new Set(others.filter((words) => words !== neighbourhoods[0]).slice(count));
    this.#active = neighbourhoods.filter((words) => !dropped.has(words)).flat();
  }

  /** Each neighbourhood of the transcript is pruned against its own best, so that a wrong leap can be taken back. */
  #prune({ beam, aheadBeam }: SearchCosts, landings: readonly number[]): void {
    const active = this.#active;
    let overall = NEVER;
    for (const { best } of active) if (best > overall) overall = best;
    let kept = 0;
    for (let first = 0, end = 0; first < active.length; first = end) {
      end = this.#neighbourhoodEnd(first, landings);
      let best = NEVER;
      for (let index = first; index < end; index++) best = Math.max(best, active[index].best);
      let threshold = Math.max(best - (best === overall ? beam : aheadBeam), overall - RIVAL_BEAMS * beam);
      for (let index = first; index < end; index++) {
        const tokens = active[index];
        threshold = Math.max(threshold, tokens.best - aheadBeam);
        tokens.threshold = threshold;
        if (tokens.best > threshold || tokens.entry > threshold) active[kept++] = tokens;
        else {
          tokens.clear();
          this.#idle.set(tokens.word, tokens);
        }
      }
    }
    active.length = kept;
  }
}
