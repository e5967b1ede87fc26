// A word that a person types in a tier of words also belongs in the text of its utterance.

import type { Interval } from '../annotation/annotation.ts';
import type { Change } from '../annotation/change.ts';
import { applyChanges, marksChange } from '../annotation/change.ts';
import { spelled, wordsAt } from '../annotation/doubts.ts';
import { boundaryAt, indexAt, spanIndexAt, wordsWithin } from '../annotation/find.ts';
import { segmentsOf } from '../annotation/labelled-words.ts';
import { sharedRuns } from '../annotation/match-labels.ts';
import { pairFor, stemOf, utteranceTiers } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import type { Grid, Mark, Span, Tier } from '../annotation/tier.ts';
import { middleOf, newMark, proposedMark, spanOf, tierNamed } from '../annotation/tier.ts';
import { UNTRANSCRIBED } from '../annotation/utterances.ts';
import { languageOfText } from '../phones/language-marks.ts';
import { foldWord } from '../phones/spelling.ts';
import { tokenise } from '../phones/transcript.ts';

type Word = Pick<Mark, 'text' | 'typed'>;

/** Typed words with a longer pause between them are two utterances. */
const PARTING_SECONDS = 1;

/** The words of a text, each with the characters that it takes there. */
export function tokensOf(text: string): Interval[] {
  let end = 0;
  return tokenise(text).map((token) => {
    const found = text.indexOf(token.text, end);
    const start = found < 0 ? end : found;
    end = found < 0 ? end : found + token.text.length;
    return { text: token.text, start, end };
  });
}

function spliced(text: string, tokens: readonly Span[], from: number, to: number, words: string): string {
  if (to > from) {
    const [before, after] = [text.slice(0, tokens[from].start), text.slice(tokens[to - 1].end)];
    return words === '' ? (before.trimEnd() + after).trim() : before + words + after;
  }
  if (words === '') return text;
  const at = tokens[from]?.start;
  return at === undefined ? `${text} ${words}`.trim() : `${text.slice(0, at)}${words} ${text.slice(at)}`;
}

/** The text, changed only where it differs from its words by one that was typed. Its punctuation stays. */
export function withTypedWords(text: string, labels: readonly Word[]): string {
  if (!labels.some(({ typed }) => typed)) return text;
  const tokens = tokensOf(text);
  const words = labels.flatMap((label) => {
    const parts = tokenise(label.text);
    return parts.length > 1
      ? parts.map((part) => ({ ...label, text: part.text }))
      : label.text !== '' || label.typed
        ? [label]
        : [];
  });
  const [old, fresh] = [tokens, words].map((each) => each.map((word) => foldWord(word.text)));
  const isInStep = old.length === fresh.length && old.every((word, i) => word === fresh[i] || words[i].typed);
  const runs = isInStep
    ? old.flatMap((word, i) => (word === fresh[i] ? [{ old: i, fresh: i, length: 1 }] : []))
    : sharedRuns(old, fresh, (i, j) => Math.abs(i - j));
  const all = [{ old: 0, fresh: 0, length: 0 }, ...runs, { old: old.length, fresh: fresh.length, length: 0 }];
  // From the end, so that the places of the earlier words hold.
  return all.slice(1).reduceRight((patched, next, i) => {
    const own = words.slice(all[i].fresh + all[i].length, next.fresh);
    if (!own.some(({ typed }) => typed)) return patched;
    return spliced(
      patched,
      tokens,
      all[i].old + all[i].length,
      next.old,
      spelled(own.filter((word) => word.text !== '')),
    );
  }, text);
}

/** Utterances for the typed words that lie `within` a span but in none of those given, which are in time order. */
export function utterancesOfTyped(
  words: readonly (Interval & Word)[],
  given: readonly Span[],
  within: Span,
): Interval[] {
  const made: (Interval & { after: number })[] = [];
  for (const word of wordsWithin(words, within).filter(({ typed, text }) => typed && text !== '')) {
    const after = spanIndexAt(given, middleOf(word));
    if (middleOf(word) <= given[after]?.end) continue;
    const [start, end] = [
      Math.max(word.start, given[after]?.end ?? within.start),
      Math.min(word.end, given[after + 1]?.start ?? within.end),
    ];
    const open = made.at(-1);
    if (open?.after === after && start - open.end < PARTING_SECONDS)
      [open.end, open.text] = [end, `${open.text} ${word.text}`];
    else made.push({ start, end, text: word.text, after });
  }
  return made.map(({ start, end, text }) => ({ start, end, text }));
}

/** The tier of utterances that a tier of words was aligned from. */
export function utteranceTierOf(grid: Grid, wordTier: Tier, names: TierPair): Tier | undefined {
  const { stem, ...pair } = pairFor(grid, wordTier, names);
  if (tierNamed(grid, pair.wordTier) !== wordTier || pair.wordTier === pair.phoneTier) return undefined;
  return utteranceTiers(grid, names).find((tier) => stemOf(grid, tier, names) === stem);
}

/** A tier of tones or notes may lie over the same words, and is not their text. */
function isTextOf(text: string, words: readonly Word[]): boolean {
  const spellings = new Set(tokenise(text).map((token) => foldWord(token.text)));
  const said = words.flatMap((word) => tokenise(word.text));
  return said.length > 0 && 2 * said.filter((word) => spellings.has(foldWord(word.text))).length >= said.length;
}

const typedLabels = (marks: readonly Mark[]): string =>
  JSON.stringify(marks.filter(({ typed }) => typed).map(({ text }) => text));

/** The changes, with each word that they type also written into its utterance. */
export function withUtterancesRetyped(grid: Grid, changes: readonly Change[], names: TierPair): Change[] {
  const typing = changes
    .filter((change) => change.kind === 'marks')
    .filter(({ add, remove }) => add.some(({ typed }) => typed) && typedLabels(add) !== typedLabels(remove));
  if (typing.length === 0) return [...changes];
  const after = applyChanges(grid, changes);
  const following = [...Map.groupBy(typing, ({ tier }) => tier)].flatMap(([id, own]) => {
    const [old, tier] = [grid, after].map(({ tiers }) => tiers.find((each) => each.id === id));
    const spoken = old && tier && utteranceTierOf(after, tier, names);
    if (!old || !tier || !spoken) return [];
    const [before, words] = [old, tier].map(({ marks }) => segmentsOf(marks, grid.end));
    const typed = own
      .flatMap(({ add }) => add.filter((mark) => mark.typed))
      .map(({ time }) => words[indexAt(tier.marks, time)]);
    const indices = [...new Set(typed.map((word) => indexAt(spoken.marks, middleOf(word))))];
    const marks = indices.map((index) => spoken.marks[index]);
    const retyped = marks.map((mark, i) => {
      const span = spanOf(grid, spoken, indices[i]);
      if (!isTextOf(mark.text, wordsWithin(before, span))) return mark;
      const text = withTypedWords(mark.text, wordsWithin(words, span));
      return { ...mark, text: tokenise(text).length > 0 ? text : UNTRANSCRIBED };
    });
    return marksChange(spoken, marks, retyped);
  });
  return [...changes, ...following];
}

/** Words that were typed outside all of a speaker's utterances get one. */
export function newUtterances(grid: Grid, words: Tier, span: Span, names: TierPair): Change[] {
  const tier = utteranceTierOf(grid, words, names);
  if (!tier) return [];
  const segments = segmentsOf(words.marks, grid.end);
  const made = utterancesOfTyped(wordsWithin(segments, span), wordsAt(grid, tier, grid), grid);
  // Among the turns of a transcript it is one more proposal, so that the transcript is still what is aligned.
  const isTyped = tier.marks.some(({ typed }) => typed);
  if (!isTyped && !tier.marks.some(({ method }) => method === 'aligner')) return [];
  if (
    isTyped &&
    tier.role !== 'utterances' &&
    !tier.marks.some(({ text }, i) => isTextOf(text, wordsWithin(segments, spanOf(grid, tier, i))))
  )
    return [];
  const markAt = (time: number, text = ''): Mark => {
    const old = boundaryAt(tier, time) ?? (time === grid.start ? tier.marks[0] : undefined);
    return {
      ...(old ?? (isTyped ? newMark(time, 'manual') : proposedMark(time, null, 'aligner'))),
      text,
      typed: isTyped && text !== '',
    };
  };
  const marks = made.flatMap(({ start, end, text }) => [
    markAt(start, text),
    ...(end < grid.end && !boundaryAt(tier, end) ? [markAt(end)] : []),
  ]);
  return marksChange(
    tier,
    tier.marks.filter(({ time }) => marks.some((mark) => mark.time === time)),
    marks,
  );
}

/** Gives, for a time, the language that a mark gives to the utterance which a tier's words are in there. */
export function languageFinder(
  grid: Grid,
  { wordTier }: TierPair,
  names: TierPair,
): (span: Span) => string | undefined {
  const words = tierNamed(grid, wordTier);
  const marks = (words && utteranceTierOf(grid, words, names)?.marks) ?? [];
  return (span) => languageOfText(marks[indexAt(marks, middleOf(span))]?.text ?? '');
}
