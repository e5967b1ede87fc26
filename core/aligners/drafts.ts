import type { Draft } from '../annotation/apply-drafts.ts';
import type { Recognised } from '../whisper/drafting.ts';
import { isInvented, type JudgedWord, judgeWords, misheardDoubts } from './misheard.ts';
import { type AlignmentRequest, alignUtterances } from './pipeline.ts';

export interface JudgedDraft extends Draft {
  words: JudgedWord[];
}

/** Aligns what a recogniser made of an utterance, and doubts its words. Words that it invented are dropped. */
export async function alignDraft(
  request: AlignmentRequest,
  recognised: Recognised,
): Promise<JudgedDraft & { guessed: string[] }> {
  const { start, end } = recognised;
  const text = textOf(recognised);
  const unheard = { start, end, text: '', words: [], guessed: [] };
  if (text === '') return unheard;
  let judge = (_: readonly string[]): JudgedWord[] => [];
  const aligned = await alignUtterances({ ...request, utterances: [{ start, end, text }] }, undefined, (alignment) => {
    judge = (guessed) => judgeWords(recognised, alignment, guessed);
  });
  const words = judge(aligned.guessed);
  if (isInvented(recognised, words)) return unheard;
  // The recogniser has chosen the language, and one utterance is too little to say otherwise.
  const known = aligned.doubts.filter(({ reason }) => reason !== 'language');
  const doubts = [...known, ...misheardDoubts(words, known)];
  return { start, end, text, words, guessed: aligned.guessed, aligned: { ...aligned, doubts } };
}

export const textOf = ({ words }: Recognised): string =>
  words
    .map(({ text }) => text)
    .join('')
    .replace(/\s+/g, ' ')
    .trim();
