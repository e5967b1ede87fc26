import { confirmDraft, isDraft } from '../../../core/annotation/drafts.ts';
import { setUtteranceText } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { unalignedAmong } from '../../../core/corpus/unaligned.ts';
import { edit } from '../../editor/edit.ts';
import { useEditor } from '../../editor/store.ts';
import { notify } from '../../state/notices.ts';
import { holdDraft, releaseDraft, useOutbox } from '../../state/outbox.ts';
import { useProject } from '../../state/project.ts';
import { alignUtterance } from './align-utterance.ts';
import { STEPS } from './steps.ts';
import { currentUtterance, isArriving, useTranscribing } from './store.ts';

const SAVE_AFTER_MS = 700;

let saving: ReturnType<typeof setTimeout> | undefined;

function saveTyping(): void {
  clearTimeout(saving);
  const [utterance, { typed }] = [currentUtterance(), useTranscribing.getState()];
  if (utterance && typed !== null) edit(STEPS.type, setUtteranceText(utterance, typed), { evenIfPaused: true });
  releaseDraft(saveTyping);
}

export function type(typed: string): void {
  useTranscribing.setState({ typed });
  if (isArriving()) return;
  holdDraft(saveTyping);
  clearTimeout(saving);
  saving = setTimeout(saveTyping, SAVE_AFTER_MS);
}

/** Hands the user back the texts that no utterance could take. */
export function giveBack(texts: readonly string[]): void {
  const quoted = texts.filter(hasText).map((text) => `“${text.trim()}”`);
  if (quoted.length === 0) return;
  notify(`Not saved, since the next utterance has text already or there is none: ${quoted.join(', ')}`, {
    tone: 'warning',
    isLasting: true,
  });
}

/** Saves what was typed, and aligns it. With `always`, a text that has not changed is aligned too. */
export function finishTyping(always = false): void {
  if (isArriving()) return;
  saveTyping();
  const [utterance, { typed }] = [currentUtterance(), useTranscribing.getState()];
  useTranscribing.setState({ typed: null });
  if (!utterance) giveBack([typed ?? '']);
  else if (typed !== null || (always && hasText(utterance.text))) alignUtterance(utterance);
}

/** Takes the text as it stands for the person's own. A draft that has its words is not aligned again. */
export function confirm(): void {
  const [utterance, { grid }, { settings }] = [currentUtterance(), useEditor.getState(), useProject.getState()];
  const isUnchanged = utterance && isDraft(utterance) && useTranscribing.getState().typed === null;
  if (isUnchanged) edit(STEPS.confirm, confirmDraft(grid, utterance, settings), { evenIfPaused: true });
  finishTyping(!isUnchanged || unalignedAmong(grid, [utterance], settings).length > 0);
}

useTranscribing.subscribe(({ ahead, typed }) => {
  const isTypedAhead = ahead !== null && [...ahead, typed ?? ''].some(hasText);
  if (isTypedAhead !== useOutbox.getState().isTypedAhead) useOutbox.setState({ isTypedAhead });
});
