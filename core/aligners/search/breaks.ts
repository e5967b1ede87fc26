import { framesIn, ticksPerFrameOf } from './acoustic-model.ts';
import { agreementOf, meanAgreement } from './confidence.ts';
import type { LocateProblem } from './locate.ts';
import { locate } from './locate.ts';
import type { PosteriorCache } from './posterior-cache.ts';
import type { Rough } from './rough.ts';
import { roughOf, unsaidWords, withEveryWord } from './rough.ts';
import type { PathStep } from './viterbi.ts';

/** What lies between two words that the search placed: gaps, and the words from `firstWord` up to `endWord`. */
interface Break {
  gaps: PathStep[];
  firstWord: number;
  endWord: number;
  start: number;
  end: number;
}

/** Speech can be that of some words if it is no more than this many times as long as they are, and this much besides. */
const LONGEST = { ratio: 2.5, slackSeconds: 0.6 };

function typicalFrames({ transcript, phones, cache }: LocateProblem, { firstWord, endWord }: Break): number {
  const seconds = unsaidWords(transcript, firstWord, endWord, 0).map(
    ({ phone }) => phones.of(phone?.ipa ?? '').seconds ?? 0.3,
  );
  return seconds.reduce((a, b) => a + b, 0) / cache.model.frameSeconds;
}

function fitOf({ cache, phones }: LocateProblem, rough: readonly Rough[]): number {
  return meanAgreement(
    rough.flatMap(({ phone, start, end }) =>
      phone && end > start
        ? agreementOf(cache.excerpt(start, end), phones.ofPhone(phone), 0, (end - start) * ticksPerFrameOf(cache.model))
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
  const { model } = problem.cache;
  const { tuning } = model;
  const speech = gaps.reduce(
    (sum, gap) => sum + (gap.arc.garbage ? problem.cache.speechFrames(gap.start, gap.end) : 0),
    0,
  );
  const typical = typicalFrames(problem, between);
  if (speech < tuning.leastSpeechShare * typical) return undefined;
  const transcript = problem.transcript.slice(firstWord, endWord);
  const steps = [
    ...locate({
      ...problem,
      transcript,
      span: {
        startsWithPhone: problem.span.startsWithPhone && firstWord === 0,
        endsWithPhone: problem.span.endsWithPhone && endWord === problem.transcript.length,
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
      garbageMargin: tuning.insistentMargin,
      progress: undefined,
    }),
  ].flat();
  const rough = withEveryWord(steps, transcript, 0, transcript.length);
  if (
    steps.length === 0 ||
    (speech > LONGEST.ratio * typical + framesIn(model, LONGEST.slackSeconds) && fitOf(problem, rough) < tuning.misfit)
  )
    return undefined;
  // Gains are told against the usual margin, so that these words are doubted like any others.
  const leniency = tuning.insistentMargin - problem.garbageMargin;
  return rough.map((item) =>
    item.word === undefined
      ? item
      : { ...item, word: firstWord + item.word, gain: (item.gain ?? 0) - leniency * (item.end - item.start) },
  );
}

/** A garbage gap as its stretches of speech and the pauses around them. */
function partGarbage({ speech, from, model }: PosteriorCache, item: Rough): Rough[] {
  if (!item.garbage) return [item];
  const { leastPauseSeconds, partingSeconds } = model.tuning;
  const parts: Rough[] = [];
  const add = (end: number, garbage: boolean): void => {
    const start = parts.at(-1)?.end ?? item.start;
    if (end > start) parts.push({ start, end, garbage });
  };
  for (let start = item.start, end = start; start < item.end; start = end + 1) {
    for (end = start; end < item.end && !speech[end - from]; ) end++;
    if (end - start < framesIn(model, start === item.start || end === item.end ? leastPauseSeconds : partingSeconds))
      continue;
    add(start, true);
    add(end, false);
  }
  add(item.end, true);
  return parts;
}

/** Unsaid words stay with their phrase: after the gap if they begin one, and else before it. */
function withUnsaid({ transcript, span }: LocateProblem, { gaps, firstWord, endWord, start, end }: Break): Rough[] {
  const words = Array.from({ length: endWord - firstWord + 1 }, (_, i) => firstWord + i);
  const phrase =
    words.findLast((word) => word === 0 || word === transcript.length || transcript[word].afterPunctuation) ?? endWord;
  // No gap may come between a word and an edge of the span that is its own.
  const [earliest, latest] = [span.startsWithPhone ? 1 : 0, transcript.length - (span.endsWithPhone ? 1 : 0)];
  const parting = Math.min(endWord, Math.max(firstWord, earliest, Math.min(phrase, latest)));
  return [
    ...unsaidWords(transcript, firstWord, parting, start),
    ...roughOf(gaps),
    ...unsaidWords(transcript, parting, endWord, end),
  ];
}

function roughOfBreak(problem: LocateProblem, between: Break): Rough[] {
  const rough =
    between.endWord > between.firstWord
      ? (insisted(problem, between) ?? withUnsaid(problem, between))
      : roughOf(between.gaps);
  return rough.flatMap((item) => partGarbage(problem.cache, item));
}

/** Every phone of the transcript and every gap with its rough place, a word or a break between words at a time. */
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
  yield roughOfBreak(problem, { ...between, endWord: problem.transcript.length, end: problem.endFrame });
}
