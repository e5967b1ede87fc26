import { buildGraph, type GapCosts, type Graph } from './graph.ts';
import type { AlignmentSpan, ScriptPhone, ScriptWord } from './script.ts';
import type { PathStep } from './search.ts';

/** A phone or a gap with its rough place, in frames from the start of a window. */
export interface Rough {
  start: number;
  end: number;
  phone?: ScriptPhone;
  word?: number;
  /** The script and the sound disagree here: a word that was not heard, or speech that is not in the script. */
  doubted: boolean;
}

/** A window of a long recording is searched whole, but only its first part is kept: the rest is look-ahead. */
const WINDOW_SECONDS = 60;
const KEPT_SECONDS = 42;
/** Several times what a window can hold, so that a passage that was not spoken can be passed over. */
const WINDOW_ARCS = 12000;

/** What an aligner does with each window. Frames count from the start of the recording. */
export interface WindowAligner<Window> {
  frameSeconds: number;
  costs: GapCosts;
  span: AlignmentSpan;
  open(from: number, to: number, earlier: Window | undefined): Window;
  search(window: Window, graph: Graph, open: boolean): PathStep[];
  /** Takes the part of the window that is settled. */
  keep(window: Window, rough: Rough[]): void;
  /** Whether to stop before the end. */
  satisfied?(): boolean;
}

/** A path that stops inside a word did not hear that word. */
function withoutBrokenWord(steps: PathStep[], graph: Graph): PathStep[] {
  const { arc, end } = steps[steps.length - 1];
  if (graph.wordJunctions.includes(arc.to)) return steps;
  const first = steps.findIndex((step) => step.arc.phone && step.arc.word === arc.word);
  return [...steps.slice(0, first), { arc: { ...arc, phone: undefined, stray: true }, start: steps[first].start, end }];
}

/** Cuts a path in its last gap before `limit`, or failing that between words; returns the word that comes next. */
function settle(steps: readonly PathStep[], limit: number): { kept: PathStep[]; nextWord: number } {
  const late = (step: PathStep): boolean => step.start < limit && step.end > limit / 2 + 2;
  const gap = steps.findLastIndex((step) => late(step) && !step.arc.phone);
  if (gap >= 0) {
    const { arc, start, end } = steps[gap];
    const middle = Math.min(limit, Math.max(limit / 2, (start + end) / 2));
    return { kept: [...steps.slice(0, gap), { arc, start, end: Math.ceil(middle) }], nextWord: arc.word };
  }
  const next = steps.findLastIndex((step, i) => i > 0 && step.start < limit && step.arc.word !== steps[i - 1].arc.word);
  if (next > 0) return { kept: steps.slice(0, next), nextWord: steps[next].arc.word };
  const last = steps[steps.length - 1].arc;
  return { kept: [...steps], nextWord: last.word + (last.phone ? 1 : 0) };
}

/**
 * Puts back the words that a path left out, since the tiers must hold the whole script. They take the place of stray
 * speech next to them, which is what a wrong word looks like, or else no time at all.
 */
function withEveryWord(
  steps: readonly PathStep[],
  script: readonly ScriptWord[],
  firstWord: number,
  nextWord: number,
): Rough[] {
  const rough: Rough[] = [];
  let due = firstWord;
  const restore = (upTo: number, start: number, end: number): void => {
    const phones = script
      .slice(due, upTo)
      .flatMap(({ pronunciations }, i) => pronunciations[0].phones.map((phone) => ({ phone, word: due + i })));
    const edge = (i: number): number => start + ((end - start) * i) / phones.length;
    for (const [i, phone] of phones.entries())
      rough.push({ ...phone, start: edge(i), end: edge(i + 1), doubted: true });
    due = upTo;
  };
  for (const [index, { arc, start, end }] of steps.entries()) {
    const following = steps[index + 1]?.arc.word ?? nextWord;
    if (arc.stray && following > due) restore(following, start, end);
    else {
      if (arc.word > due) restore(arc.word, start, start);
      rough.push({ start, end, phone: arc.phone, word: arc.phone && arc.word, doubted: arc.stray });
      if (arc.phone) due = arc.word + 1;
    }
  }
  const end = steps.at(-1)?.end ?? 0;
  if (nextWord > due) restore(nextWord, end, end);
  return rough;
}

/** Aligns a script with frames `from` to `to`, a window at a time, so that memory does not grow with their length. */
export function alignInWindows<Window>(
  aligner: WindowAligner<Window>,
  script: readonly ScriptWord[],
  from: number,
  to: number,
  progress?: (fraction: number) => void,
): void {
  let window: Window | undefined;
  for (let start = from, word = 0; start < to && !aligner.satisfied?.(); ) {
    const end = Math.min(to, start + Math.round(WINDOW_SECONDS / aligner.frameSeconds));
    window = aligner.open(start, end, window);
    const graph = buildGraph(script, word, WINDOW_ARCS, aligner.costs, aligner.span);
    const steps = withoutBrokenWord(aligner.search(window, graph, end < to), graph);
    const { kept, nextWord } =
      end < to ? settle(steps, KEPT_SECONDS / aligner.frameSeconds) : { kept: steps, nextWord: script.length };
    aligner.keep(window, withEveryWord(kept, script, word, nextWord));
    start += kept[kept.length - 1].end;
    word = nextWord;
    if (start < to) progress?.((start - from) / (to - from));
  }
}
