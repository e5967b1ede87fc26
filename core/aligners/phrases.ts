// What is realigned at a time. A pause may hold anything, such as another speaker's turn, so no word is let far into one.

import { COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { applyChanges } from '../annotation/change.ts';
import { indexAt } from '../annotation/find.ts';
import type { FreeRun, Retimed, TimedBoundary } from '../annotation/retiming.ts';
import { applyRetiming, freeRuns, tiersTiedTo } from '../annotation/retiming.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { pairOfTier } from '../annotation/speaker-tiers.ts';
import type { Grid, Span, Tier } from '../annotation/tier.ts';
import { middleOf, sameMark, spanOf, tierNamed } from '../annotation/tier.ts';
import { isPause } from '../phones/notation.ts';
import { TICK_SECONDS } from './search/acoustic-model.ts';

/** A pause this long parts two phrases. */
const PARTING_SECONDS = 0.25;
/** How far a phrase may reach into a pause, and further if its phones have less than the time that they need. */
const MARGIN_SECONDS = 0.25;
const NEEDED_PHONE_SECONDS = 0.05;
/** Margins end on whole tenths of a second, so that a small move leaves the next realignment's question the same. */
const STEPS_PER_SECOND = 10;
const MOST_ROUNDS = 6;

/** Labels to be placed, in order, between two times. A pause at either end may hold other sound. */
export interface Stretch extends Span {
  labels: string[];
  /** The words that the labels make up, each with how many of them it has. Without them, each label is a word. */
  words?: { text: string; labels: number }[];
}

export interface Phrase extends FreeRun {
  stretch: Stretch;
}

function wordsOf(grid: Grid, tier: Tier, wordTier: Tier | undefined, first: number, last: number): Stretch['words'] {
  if (!wordTier || wordTier === tier) return undefined;
  const words: NonNullable<Stretch['words']> = [];
  let previous = -1;
  for (let i = first; i <= last; i++) {
    const word = isPause(tier.marks[i].text) ? -1 : indexAt(wordTier.marks, middleOf(spanOf(grid, tier, i)));
    const text = wordTier.marks[word]?.text ?? '';
    if (text !== '' && word === previous) words[words.length - 1].labels++;
    else words.push({ text, labels: 1 });
    previous = word;
  }
  return words.some(({ text }) => text !== '') ? words : undefined;
}

/** The first and the last boundary that the tiers have within a pause, such as an utterance's edge. */
function limitsWithin(tiers: readonly Tier[], { start, end }: Span): Span | undefined {
  const times = tiers.flatMap(({ marks }) => {
    const [from, to] = [indexAt(marks, start + COINCIDE_SECONDS) + 1, indexAt(marks, end - COINCIDE_SECONDS)];
    return from <= to ? [marks[from].time, marks[to].time] : [];
  });
  return times.length > 0 ? { start: Math.min(...times), end: Math.max(...times) } : undefined;
}

/** The phrases among a tier's intervals from index `from` to `to`: its free runs, cut at pauses and utterances' edges. */
export function phrasesOf(grid: Grid, tier: Tier, names: TierPair, from = 0, to: number = tier.marks.length): Phrase[] {
  const tied = tiersTiedTo(grid, tier).filter(({ kind }) => kind === 'interval');
  const pair = pairOfTier(tier.name, names);
  const wordTier = pair && tierNamed(grid, pair.wordTier);
  const stepped = (round: (steps: number) => number, time: number): number =>
    round(time * STEPS_PER_SECOND) / STEPS_PER_SECOND;

  return freeRuns(grid, tier, from, to).flatMap((run) => {
    const first = indexAt(tier.marks, run.start);
    const last = first + run.labels.length - 1;
    const cuts = [...run.labels.keys()]
      .map((i) => first + i)
      .filter((i) => {
        const span = spanOf(grid, tier, i);
        return (
          i === first ||
          i === last ||
          (isPause(tier.marks[i].text) && (span.end - span.start >= PARTING_SECONDS || limitsWithin(tied, span)))
        );
      });
    return cuts.slice(1).flatMap((end, i) => {
      const start = cuts[i];
      const labels = tier.marks.slice(start, end + 1).map(({ text }) => text);
      const [before, after] = [start, end].map((index) => spanOf(grid, tier, index));
      const margin =
        MARGIN_SECONDS + Math.max(0, NEEDED_PHONE_SECONDS * (labels.length - 2) - (after.start - before.end));
      // Two phrases share a pause at its middle.
      const earliest =
        limitsWithin(tied, before)?.end ?? (start === first ? before.start : stepped(Math.round, middleOf(before)));
      const latest =
        limitsWithin(tied, after)?.start ?? (end === last ? after.end : stepped(Math.round, middleOf(after)));
      const stretch = {
        start: isPause(labels[0]) ? Math.max(earliest, stepped(Math.floor, before.end - margin)) : before.start,
        end: isPause(labels[labels.length - 1])
          ? Math.min(latest, stepped(Math.ceil, after.start + margin))
          : after.end,
        labels,
        words: wordsOf(grid, tier, wordTier, start, end),
      };
      const hasRoom = stretch.end - stretch.start > labels.length * TICK_SECONDS;
      return hasRoom && !labels.every(isPause) ? [{ start: before.start, end: after.end, labels, stretch }] : [];
    });
  });
}

/** Finds the inner boundaries of each stretch. */
export type Retime = (stretches: Stretch[]) => Promise<TimedBoundary[][]>;

/** Each phrase with the boundaries that are found for it. The aligner is not asked if there is no phrase. */
export async function retimedPhrases(phrases: readonly Phrase[], retime: Retime): Promise<Retimed[]> {
  const found = phrases.length > 0 ? await retime(phrases.map(({ stretch }) => stretch)) : [];
  return phrases.map((phrase, i) => ({ ...phrase, boundaries: found[i] }));
}

/**
 * Realigns all of a tier's phrases. A phrase's stretch follows from where it lies, so one that has moved is realigned
 * until it rests, and doing this again changes nothing. One that never rests stays as it was.
 */
export async function settledPhrases(
  given: Grid,
  tierName: string,
  names: TierPair,
  retime: Retime,
): Promise<Retimed[]> {
  const original = tierNamed(given, tierName);
  if (!original) return [];
  const known = new Map<string, TimedBoundary[]>();
  const keyOf = ({ stretch }: Phrase): string => JSON.stringify(stretch);
  let [grid, tier, previous] = [given, original, original];
  for (let round = 0; round < MOST_ROUNDS && (round === 0 || tier !== previous); round++) {
    const phrases = phrasesOf(grid, tier, names);
    const fresh = phrases.filter((phrase) => !known.has(keyOf(phrase)));
    const found = await retime(fresh.map(({ stretch }) => stretch));
    for (const [i, phrase] of fresh.entries()) known.set(keyOf(phrase), found[i]);
    const retimed = phrases.map((phrase) => ({ ...phrase, boundaries: known.get(keyOf(phrase)) ?? [] }));
    grid = applyChanges(grid, applyRetiming(grid, tier, retimed));
    [previous, tier] = [tier, tierNamed(grid, tierName) ?? tier];
  }
  return phrasesOf(given, original, names).flatMap(({ start, end, labels }) => {
    const first = indexAt(original.marks, start) + 1;
    const marks = tier.marks.slice(first, first + labels.length - 1);
    if (marks.some((mark, i) => !sameMark(mark, previous.marks[first + i]))) return [];
    return [
      { start, end, labels, boundaries: marks.map(({ time, confidence }) => ({ time, confidence: confidence ?? 0 })) },
    ];
  });
}
