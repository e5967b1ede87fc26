import { maximum } from '../../dsp/statistics.ts';
import type { PronouncedWord } from '../transcript.ts';
import { THIRDS } from './acoustic-model.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import type { PhoneModel, PhoneModels } from './phone-model.ts';
import { boundaryScores, isLikelyBoundary } from './search-scores.ts';
import type { PathStep } from './viterbi.ts';

/** How far ahead in the transcript a passage is sought: about half an hour of speech. */
const HORIZON_PHONES = 20000;
/** In nats: the costs of a heard segment with no phone and of a phone with no segment, and what a match must reach. */
const INSERTION = 1.8;
const DELETION = 1.8;
const LEAST_SCORE = 3;
/** The cost of a match makes the three moves a distribution, so that chance matches do not grow without end. */
const MATCH = -Math.log(1 - Math.exp(-INSERTION) - Math.exp(-DELETION));
/** Keeps one wrong phone from breaking a match. */
const DOUBT_SHARE = 0.15;
/** `LEAST_SCORE` holds for speech of up to so many segments. */
const FEW_SEGMENTS = 8;
const MOST_MATCHES = 3;
/** A match may begin a little after or before its passage does. */
const LANDING_WORDS = { before: 5, after: 1 };

/** Takes one more segment, with the odds of each kind of phone, into the best matches that end at each phone. */
function advance(
  kindAt: Int32Array,
  odds: Float64Array,
  score: Float32Array,
  origin: Int32Array,
  reached: Float32Array,
): void {
  for (let at = 0, diagonal = 0, diagonalOrigin = 0; at < kindAt.length; at++) {
    let best = diagonal + odds[kindAt[at]];
    let from = diagonal > 0 ? diagonalOrigin : at;
    diagonal = score[at];
    diagonalOrigin = origin[at];
    if (diagonal - INSERTION > best) {
      best = diagonal - INSERTION;
      from = diagonalOrigin;
    }
    if (at > 0 && score[at - 1] - DELETION > best) {
      best = score[at - 1] - DELETION;
      from = origin[at - 1];
    }
    score[at] = Math.max(0, best);
    origin[at] = from;
    if (best > reached[from]) reached[from] = best;
  }
}

/**
 * Finds the passages of a transcript that sound like speech to which the search gave no words. It is Smith and Waterman's
 * local alignment, of the segments that the model finds with the transcript's phones.
 */
export class Spotter {
  readonly #kinds: PhoneModel[];
  /** The share of the transcript's phones that each kind has. */
  readonly #shares: Float64Array;
  /** Per phone of the transcript, its kind and its word. */
  readonly #kindAt: Int32Array;
  readonly #wordAt: Int32Array;

  constructor(transcript: readonly PronouncedWord[], phones: PhoneModels) {
    const models = transcript.map(({ pronunciations }) => pronunciations[0].phones.map(({ ipa }) => phones.of(ipa)));
    const all = models.flat();
    this.#kinds = [...new Set(all)];
    this.#kindAt = Int32Array.from(all, (model) => this.#kinds.indexOf(model));
    this.#wordAt = Int32Array.from(models.flatMap((own, word) => own.map(() => word)));
    this.#shares = new Float64Array(this.#kinds.length);
    for (const kind of this.#kindAt) this.#shares[kind] += 1 / all.length;
  }

  /** The words, in order and after `firstWord`, at which the speech of the `garbage` steps may begin. */
  landings(posteriors: FramePosteriors, garbage: readonly PathStep[], firstWord: number): number[] {
    const first = this.#wordAt.indexOf(firstWord);
    if (first < 0) return [];
    const kindAt = this.#kindAt.subarray(first, first + HORIZON_PHONES);
    const score = new Float32Array(kindAt.length);
    const origin = new Int32Array(kindAt.length);
    // By the phone at which a match begins, the best score that it reached.
    const reached = new Float32Array(kindAt.length);
    const segments = [...this.#segments(posteriors, garbage)];
    for (const odds of segments) advance(kindAt, odds, score, origin, reached);
    // Chance matches grow with the logarithms of both lengths, so one that is far, or among much speech, must be better.
    const chance = Math.log(Math.max(1, segments.length / FEW_SEGMENTS));
    const matches = [...reached.keys()]
      .filter((at) => reached[at] > LEAST_SCORE)
      .map((at) => ({ word: this.#wordAt[first + at], merit: reached[at] - Math.log(at + 100) - chance }))
      .filter(({ merit }) => merit > LEAST_SCORE)
      .sort((a, b) => b.merit - a.merit)
      .slice(0, MOST_MATCHES);
    const { before, after } = LANDING_WORDS;
    const words = matches.flatMap(({ word }) =>
      Array.from({ length: before + 1 + after }, (_, i) => word - before + i),
    );
    const last = this.#wordAt[this.#wordAt.length - 1];
    return [...new Set(words)].filter((word) => word > firstWord && word <= last).sort((a, b) => a - b);
  }

  /** After each run of frames in turn, the score so far of the best match of any of the speech with any passage. */
  *bestMatches(runs: Iterable<FramePosteriors>): Generator<number> {
    const { length } = this.#kindAt;
    const [score, origin, reached] = [new Float32Array(length), new Int32Array(length), new Float32Array(length)];
    for (const posteriors of runs) {
      const whole = { start: posteriors.firstFrame, end: posteriors.firstFrame + posteriors.frames };
      for (const odds of this.#segments(posteriors, [whole])) advance(this.#kindAt, odds, score, origin, reached);
      yield maximum(reached);
    }
  }

  /** For each stretch of speech between two likely boundaries, the log odds of each kind of phone. */
  *#segments(
    posteriors: FramePosteriors,
    garbage: readonly Pick<PathStep, 'start' | 'end'>[],
  ): Generator<Float64Array> {
    const boundary = boundaryScores(posteriors);
    const parts = this.#kinds.map((kind) => Array.from({ length: THIRDS }, (_, part) => posteriors.part(kind, part)));
    for (const step of garbage) {
      const end = Math.min(posteriors.frames, step.end - posteriors.firstFrame);
      for (let start = Math.max(0, step.start - posteriors.firstFrame), frame = start + 1; frame <= end; frame++) {
        if (frame < end && !isLikelyBoundary(boundary, frame, posteriors.model)) continue;
        const frames = Array.from(
          { length: THIRDS },
          (_, part) => start + Math.floor(((part + 0.5) * (frame - start)) / THIRDS),
        );
        start = frame;
        if (!posteriors.isSpeech(frames[1])) continue;
        const chances = Float64Array.from(parts, (own) =>
          own.reduce((sum, scores, part) => sum + Math.exp(scores[frames[part]]), 0),
        );
        const usual = chances.reduce((sum, chance, kind) => sum + chance * this.#shares[kind], 0);
        yield chances.map((chance) => Math.log(DOUBT_SHARE + ((1 - DOUBT_SHARE) * chance) / usual) - MATCH);
      }
    }
  }
}
