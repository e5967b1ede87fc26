import type { Rough } from '../search/rough.ts';
import { withEveryWord } from '../search/rough.ts';
import type { PathStep, SearchCosts } from '../search/viterbi.ts';
import { Search, stepsOf } from '../search/viterbi.ts';
import type { ScoredFrames } from '../search/word-tokens.ts';
import type { AlignmentSpan, PronouncedWord } from '../transcript.ts';

/**
 * Features lose their mean over a window, so a long recording is searched a window at a time. Only the first part of
 * each is kept: the rest is look-ahead.
 */
const WINDOW_SECONDS = 60;
const KEPT_SECONDS = 42;

/** What an aligner does with each window. */
export interface WindowAligner<Window extends ScoredFrames> {
  frameSeconds: number;
  states: number;
  costs: SearchCosts;
  /** The frames of the recording from `from` to `to`, which in the window count from 0. */
  open(from: number, to: number): Window;
  /** Takes the part of the window that is settled. Its words count from `firstWord`. */
  keep(window: Window, rough: Rough[], firstWord: number): void;
}

/** Cuts a path in its last gap before `limit`, or failing that between words; returns the word that comes next. */
function settle(steps: readonly PathStep[], limit: number): { kept: PathStep[]; nextWord: number } {
  const late = (step: PathStep): boolean => step.start < limit && step.end > limit / 2 + 2;
  const gap = steps.findLastIndex((step) => late(step) && !step.arc.phone);
  if (gap >= 0) {
    const { arc, start, end } = steps[gap];
    const middle = Math.min(limit, Math.max(limit / 2, (start + end) / 2));
    return { kept: [...steps.slice(0, gap), { ...steps[gap], end: Math.ceil(middle) }], nextWord: arc.word };
  }
  const next = steps.findLastIndex((step, i) => i > 0 && step.start < limit && step.arc.word !== steps[i - 1].arc.word);
  if (next > 0) return { kept: steps.slice(0, next), nextWord: steps[next].arc.word };
  const last = steps[steps.length - 1].arc;
  return { kept: [...steps], nextWord: last.word + (last.phone ? 1 : 0) };
}

/** Aligns a transcript with a span, a window at a time, so that memory does not grow with their length. */
export function alignInWindows<Window extends ScoredFrames>(
  aligner: WindowAligner<Window>,
  whole: readonly PronouncedWord[],
  span: AlignmentSpan,
  progress?: (fraction: number) => void,
): void {
  const { frameSeconds, states, costs } = aligner;
  const from = Math.round(span.start / frameSeconds);
  const to = Math.max(from + 1, Math.round(span.end / frameSeconds));
  for (let start = from, word = 0; start < to; ) {
    const end = Math.min(to, start + Math.round(WINDOW_SECONDS / frameSeconds));
    const window = aligner.open(start, end);
    const transcript = whole.slice(word);
    const edges = { startsWithPhone: span.startsWithPhone && word === 0, endsWithPhone: span.endsWithPhone };
    const search = new Search({ transcript, span: edges, states, firstFrame: 0, endFrame: window.frames });
    search.advance(window, costs);
    const steps = stepsOf(end < to ? search.bestPath() : search.finalPath(costs), window.frames);
    const { kept, nextWord } =
      end < to ? settle(steps, KEPT_SECONDS / frameSeconds) : { kept: steps, nextWord: transcript.length };
    aligner.keep(window, withEveryWord(kept, transcript, 0, nextWord), word);
    start += kept.at(-1)?.end ?? window.frames;
    word += nextWord;
    if (start < to) progress?.((start - from) / (to - from));
  }
}
