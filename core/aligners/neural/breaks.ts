import { FRAME_SECONDS } from '../../neural/input.ts';
import { TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { type Rough, roughOf, unsaidWords, withEveryWord } from '../rough.ts';
import type { PathStep } from '../search.ts';
import { agreementOf, meanAgreement } from './confidence.ts';
import type { Hearing } from './hearing.ts';
import { type LocateProblem, locate } from './locate.ts';
import { TUNING } from './tuning.ts';

/** What lies between two words that the search placed: gaps, and the words from `firstWord` up to `endWord`. */
interface Break {
  gaps: PathStep[];
  firstWord: number;
  endWord: number;
  start: number;
  end: number;
}

/** Speech can be that of some words if its length is within these shares of theirs, give or take `SLACK_FRAMES`. */
const LENGTH_RATIO = { least: 0.35, most: 2.5 };
const SLACK_FRAMES = 60;
/** A shorter silence next to stray speech may be a stop's closure. */
const LEAST_PAUSE_FRAMES = 8;
/** A silence this long parts two stretches of stray speech. */
const PARTING_FRAMES = 100;

function typicalFrames({ script, phones }: LocateProblem, { firstWord, endWord }: Break): number {
  const seconds = unsaidWords(script, firstWord, endWord, 0).map(
    ({ phone }) => phones.of(phone?.ipa ?? '').seconds ?? 0.3,
  );
  return seconds.reduce((a, b) => a + b, 0) / FRAME_SECONDS;
}

function fitOf({ hearing, phones }: LocateProblem, rough: readonly Rough[]): number {
  return meanAgreement(
    rough.flatMap(({ phone, start, end }) =>
      phone && end > start
        ? agreementOf(hearing.excerpt(start, end), phones.of(phone.ipa), 0, (end - start) * TICKS_PER_FRAME)
        : [],
    ),
  );
}

/**
 * Words left out beside speech that has no words were probably said there, badly heard or mistyped. They are aligned
 * with it, unless it is too short for them, or much too long and they fit nowhere in it.
 */
function insisted(problem: LocateProblem, between: Break): Rough[] | undefined {
  const { firstWord, endWord, start, end, gaps } = between;
  const speech = gaps.reduce(
    (sum, gap) => sum + (gap.arc.stray ? problem.hearing.speechFrames(gap.start, gap.end) : 0),
    0,
  );
  const typical = typicalFrames(problem, between);
  if (speech < LENGTH_RATIO.least * typical) return undefined;
  const script = problem.script.slice(firstWord, endWord);
  const steps = [
    ...locate({
      ...problem,
      script,
      span: {
        startsWithPhone: problem.span.startsWithPhone && firstWord === 0,
        endsWithPhone: problem.span.endsWithPhone && endWord === problem.script.length,
      },
      firstFrame: start,
      endFrame: end,
      costs: {
        ...problem.costs,
        skip: 2 * problem.costs.skip,
        skipPhone: 3 * problem.costs.skipPhone,
        leap: Number.POSITIVE_INFINITY,
        aheadBeam: problem.costs.beam,
      },
      strayMargin: TUNING.insistentMargin,
      progress: undefined,
    }),
  ].flat();
  const rough = withEveryWord(steps, script, 0, script.length);
  if (
    steps.length === 0 ||
    (speech > LENGTH_RATIO.most * typical + SLACK_FRAMES && fitOf(problem, rough) < TUNING.misfit)
  )
    return undefined;
  // Gains are told against the usual margin, so that these words are doubted like any others.
  const leniency = TUNING.insistentMargin - problem.strayMargin;
  return rough.map((item) =>
    item.word === undefined
      ? item
      : { ...item, word: firstWord + item.word, gain: (item.gain ?? 0) - leniency * (item.end - item.start) },
  );
}

/** A stray gap as its stretches of speech and the pauses around them. */
function partStray({ speech, from }: Hearing, item: Rough): Rough[] {
  if (!item.stray) return [item];
  const parts: Rough[] = [];
  const add = (end: number, stray: boolean): void => {
    const start = parts.at(-1)?.end ?? item.start;
    if (end > start) parts.push({ start, end, stray });
  };
  for (let start = item.start, end = start; start < item.end; start = end + 1) {
    for (end = start; end < item.end && !speech[end - from]; ) end++;
    if (end - start < (start === item.start || end === item.end ? LEAST_PAUSE_FRAMES : PARTING_FRAMES)) continue;
    add(start, true);
    add(end, false);
  }
  add(item.end, true);
  return parts;
}

/** Unsaid words stay with their phrase: after the gap if they begin one, and else before it. */
function withUnsaid({ script, span }: LocateProblem, { gaps, firstWord, endWord, start, end }: Break): Rough[] {
  const words = Array.from({ length: endWord - firstWord + 1 }, (_, i) => firstWord + i);
  const phrase =
    words.findLast((word) => word === 0 || word === script.length || script[word].afterPunctuation) ?? endWord;
  // No gap may come between a word and an edge of the span that is its own.
  const [earliest, latest] = [span.startsWithPhone ? 1 : 0, script.length - (span.endsWithPhone ? 1 : 0)];
  const parting = Math.min(endWord, Math.max(firstWord, earliest, Math.min(phrase, latest)));
  return [
    ...unsaidWords(script, firstWord, parting, start),
    ...roughOf(gaps),
    ...unsaidWords(script, parting, endWord, end),
  ];
}

function roughOfBreak(problem: LocateProblem, between: Break): Rough[] {
  const rough =
    between.endWord > between.firstWord
      ? (insisted(problem, between) ?? withUnsaid(problem, between))
      : roughOf(between.gaps);
  return rough.flatMap((item) => partStray(problem.hearing, item));
}

/** Every phone of the script and every gap with its rough place, a word or a break between words at a time. */
export function* roughAlignment(problem: LocateProblem): Generator<Rough[]> {
  let word: PathStep[] = [];
  let between: Break = { gaps: [], firstWord: 0, endWord: 0, start: problem.firstFrame, end: problem.firstFrame };
  for (const steps of locate(problem)) {
    for (const step of steps) {
      if (word.length > 0 && step.arc.word !== word[0].arc.word) {
        yield roughOf(word);
        between = { ...between, gaps: [], firstWord: word[0].arc.word + 1, start: step.start };
        word = [];
      }
      if (step.arc.phone && word.length === 0)
        yield roughOfBreak(problem, { ...between, endWord: step.arc.word, end: step.start });
      (step.arc.phone ? word : between.gaps).push(step);
    }
  }
  if (word.length > 0) {
    yield roughOf(word);
    between = { ...between, gaps: [], firstWord: word[0].arc.word + 1, start: problem.endFrame };
  }
  yield roughOfBreak(problem, { ...between, endWord: problem.script.length, end: problem.endFrame });
}
