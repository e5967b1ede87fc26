import type { TierWord } from '../../../core/annotation/doubts.ts';
import { wordsAt } from '../../../core/annotation/doubts.ts';
import { stemOf } from '../../../core/annotation/speaker-edits.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import type { TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { setUtteranceText, utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { textInLanguage, wordsInLanguage } from '../../../core/phones/language-marks.ts';
import { reloadRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { selectedPair } from '../../editor/speaker.ts';
import { selectedTier, useEditor } from '../../editor/store.ts';
import { middleOf } from '../../editor/view.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { alignUtterance } from './align-utterance.ts';
import { STEPS } from './steps.ts';
import { utteranceAt } from './store.ts';

/** The word and the utterance of the selected speaker that the selection lies in. */
export function selectedSpeech(): { word?: TierWord & { tier: number }; utterance?: TierUtterance } {
  const { grid, selection } = useEditor.getState();
  const { settings } = useProject.getState();
  const { wordTier, stem } = selectedPair();
  const holds = ({ start, end }: Span): boolean => start <= middleOf(selection) && middleOf(selection) < end;
  const words = tierNamed(grid, wordTier);
  const word = words && selectedTier()?.role !== 'utterances' ? wordsAt(grid, words, grid).find(holds) : undefined;
  return {
    word: word && words && { ...word, tier: words.id },
    utterance: utterancesOf(grid, settings).find(
      (each) => holds(each) && hasText(each.text) && stemOf(grid, each.tier, settings) === stem,
    ),
  };
}

export function chooseLanguageHere(): void {
  const { word, utterance } = selectedSpeech();
  if (word || utterance) showDialog({ name: 'language' });
  else notify('Select a word, or an utterance that has its text.');
}

export async function setLanguageOfWord(
  { tier, start, end, text }: TierWord & { tier: number },
  language?: string,
): Promise<void> {
  const { recording } = useEditor.getState();
  if (!recording) return;
  await runJob('retype', { recording: recording.id, tier, start, end, text: wordsInLanguage(text, language) });
  await reloadRecording();
}

export function setLanguageOfUtterance(utterance: TierUtterance, language?: string): void {
  if (!edit(STEPS.type, setUtteranceText(utterance, textInLanguage(utterance.text, language)))) return;
  const marked = utteranceAt({ tier: utterance.tier.id, time: middleOf(utterance) });
  if (marked) alignUtterance(marked);
}
