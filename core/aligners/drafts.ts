import type { Draft } from '../annotation/apply-drafts.ts';
import { UNTRANSCRIBED } from '../annotation/utterances.ts';
import type { Recognised } from '../whisper/drafting.ts';
import { holdsNoSpeech } from '../whisper/recognise.ts';
import type { CheckedAlignment } from './around-checks.ts';
import { isInvented, type JudgedWord, judgeWords, misheardDoubts } from './misheard.ts';
import { type AlignmentRequest, alignUtterances } from './pipeline.ts';

export interface JudgedDraft extends Draft {
  words: JudgedWord[];
  /** Those that were pronounced by rule. */
  guessed: string[];
}

/** The draft as the recogniser alone would have it. */
export function unalignedDraft(recognised: Recognised): JudgedDraft {
  const { start, end, words } = recognised;
  const spelled = words.map(({ text }) => text).join('');
  const text = holdsNoSpeech(recognised) ? '' : spelled.replace(/\s+/g, ' ').trim() || UNTRANSCRIBED;
  return { start, end, text, words: [], guessed: [] };
}

/** Aligns what a recogniser made of an utterance, and doubts its words. Words that it invented are dropped. */
export async function alignDraft(request: AlignmentRequest, recognised: Recognised): Promise<JudgedDraft> {
  if (recognised.words.length === 0) return unalignedDraft(recognised);
  const { start, end, text } = unalignedDraft({ ...recognised, noSpeech: 0 });
  const observed: CheckedAlignment[] = [];
  const aligned = await alignUtterances({ ...request, utterances: [{ start, end, text }] }, undefined, (alignment) =>
    observed.push(alignment),
  );
  if (isInvented(recognised, observed[0])) return unalignedDraft({ ...recognised, words: [] });
  const words = judgeWords(recognised, observed[0]);
  // The recogniser has chosen the language, and one utterance is too little to say otherwise.
  const known = aligned.doubts.filter(({ reason }) => reason !== 'language');
  const doubts = [...known, ...misheardDoubts(words, known)];
  return { start, end, text, words, guessed: aligned.guessed, aligned: { ...aligned, doubts } };
}
