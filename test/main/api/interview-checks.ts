// What must hold of an interview after each step of the random work, and what is compared from step to step.

import { expect } from 'vitest';
import { confirmedWords, deniedWords } from '../../../core/annotation/answers.ts';
import { isOpen, wordsAt } from '../../../core/annotation/doubts.ts';
import { segmentsOf } from '../../../core/annotation/labelled-words.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { speakersIn } from '../../../core/annotation/speakers.ts';
import { type Grid, middleOf, tierNamed } from '../../../core/annotation/tier.ts';
import { isMaskTier } from '../../../core/corpus/masking/places.ts';
import type { dialogue } from '../../support/dialogue.ts';

/** How far a person's drags and the synthesiser's margins may put a word outside its true turn. */
const SLACK_SECONDS = 0.1;

export type Talk = Awaited<ReturnType<typeof dialogue>>;
export const labelled = (grid: Grid, name: string) => wordsAt(grid, tierNamed(grid, name), grid);
const holds = (span, word, slack = 0) => middleOf(word) >= span.start - slack && middleOf(word) <= span.end + slack;

/** The words that a person has answered for, with the edges of those that are right. */
export function answersOf({ grid }) {
  return grid.tiers.flatMap(({ marks, doubts = [] }) => {
    const words = segmentsOf(marks, grid.end);
    return [
      ...confirmedWords(words, doubts).map(({ text, start, end }) => `${text} is right from ${start} to ${end}`),
      ...deniedWords(words, doubts).map(({ text }) => `${text} was not said`),
    ];
  });
}

/** The texts that a recogniser may write are as blanks. */
export function withoutOpenTexts({ grid }) {
  const blank = (mark) => (mark.text === 'xxx' || mark.drafted ? { ...mark, text: '', typed: false } : mark);
  return { grid: { ...grid, tiers: grid.tiers.map((tier) => ({ ...tier, marks: tier.marks.map(blank) })) } };
}

export function checkCounts(grid: Grid, summary): void {
  const tiers = ownTiers(grid);
  const unsigned = tiers.flatMap(({ marks }) => marks.filter(({ state, checker }) => state === 'accepted' && !checker));
  const misnamed = tiers.flatMap(({ marks }) => marks.filter(({ state, checker }) => state === 'proposed' && checker));
  expect([...unsigned, ...misnamed], 'checks, and nothing else, have a name').toEqual([]);
  const states = tiers.flatMap(({ kind, marks }) => marks.slice(kind === 'point' ? 0 : 1).map(({ state }) => state));
  expect(summary).toMatchObject({
    boundaries: states.length,
    proposals: states.filter((state) => state === 'proposed').length,
    imported: states.filter((state) => state === 'imported').length,
    bulk: states.filter((state) => state === 'bulk').length,
    doubts: tiers.flatMap(({ doubts = [] }) => doubts.filter(isOpen)).length,
  });
}

/** There are two speakers, and each word lies in an utterance of its speaker, and where that person truly talks. */
export function checkWords(grid: Grid, talk: Talk, recording: string): void {
  if (!grid.tiers.some(({ name }) => name.endsWith('words'))) return;
  const speakers = speakersIn(grid.tiers);
  const own = ownTiers(grid).filter(
    (tier) => !isMaskTier(tier) && !/ - (syllables|pitch|vot|formants)$/.test(tier.name),
  );
  expect([speakers.length, own.length], speakers.join()).toEqual([2, 6]);
  for (const speaker of speakers) {
    const tier = tierNamed(grid, `${speaker} - words`);
    const turns = talk.turns.filter((turn) => turn.speaker === (speaker.startsWith('A') ? 0 : 1));
    for (const word of labelled(grid, tier.name)) {
      const place = `“${word.text}” of ${speaker} at ${word.start} in ${recording}`;
      expect(
        labelled(grid, speaker).some((utterance) => holds(utterance, word)),
        `${place} is in an utterance`,
      ).toBe(true);
      if (tier.marks[word.index].unsaid) continue;
      expect(
        turns.some((turn) => holds(turn, word, SLACK_SECONDS)),
        `${place} is in a true turn`,
      ).toBe(true);
    }
  }
}
