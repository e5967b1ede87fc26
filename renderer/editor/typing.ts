import { indexAt } from '../../core/annotation/find.ts';
import { setLabel, shiftLabels } from '../../core/annotation/label-edits.ts';
import { xsampaToIpa } from '../../core/phones/xsampa.ts';
import { useDisplay } from '../state/display.ts';
import { holdDraft, releaseDraft } from '../state/outbox.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { edit } from './edit.ts';
import { stepInterval } from './selection.ts';
import { selectedLabel, selectedTier, useEditor } from './store.ts';

// The label field always has the keys and always holds the selected label, unseen until typing begins.
// That is how the first key of a label, or of an IME's composition, is never lost.

const SAVE_AFTER_MS = 700;

let draft: { tier: number; time: number; text: string } | undefined;
let saving: ReturnType<typeof setTimeout> | undefined;
/** The X-SAMPA typed since the caret was last moved, and where its IPA begins. */
let run: { at: number; typed: string } | undefined;

function field(): HTMLTextAreaElement | null {
  return document.getElementById(EDITOR_INPUT_ID) as HTMLTextAreaElement | null;
}

function saveDraft(): void {
  clearTimeout(saving);
  const saved = draft;
  draft = undefined;
  const tier = useEditor.getState().grid.tiers.find(({ id }) => id === saved?.tier);
  if (saved && tier)
    edit('Type label', setLabel(tier, indexAt(tier.marks, saved.time), saved.text), { evenIfPaused: true });
  releaseDraft(saveDraft);
}

function noteTyping(input: HTMLTextAreaElement, isComposing: boolean): void {
  const tier = selectedTier();
  const mark = tier?.marks[selectedLabel()];
  if (!tier || !mark) {
    input.value = '';
    return;
  }
  draft = { tier: tier.id, time: mark.time, text: input.value };
  holdDraft(saveDraft);
  useEditor.setState({ isTyping: true });
  clearTimeout(saving);
  if (!isComposing) saving = setTimeout(saveDraft, SAVE_AFTER_MS);
}

/** Turns what was just typed into IPA. The whole run is converted anew, since `r` and `r\` differ. */
function convertRun(input: HTMLTextAreaElement, typed: string): void {
  const caret = input.selectionStart - typed.length;
  const continues = run !== undefined && run.at + xsampaToIpa(run.typed).length === caret;
  run = run && continues ? { at: run.at, typed: run.typed + typed } : { at: caret, typed };
  input.setRangeText(xsampaToIpa(run.typed), run.at, input.selectionStart, 'end');
}

export function onLabelInput(input: HTMLTextAreaElement, event: InputEvent): void {
  if (useDisplay.getState().xsampa && event.inputType === 'insertText' && event.data) convertRun(input, event.data);
  else run = undefined;
  noteTyping(input, event.isComposing);
}

export function onCompositionEnd(input: HTMLTextAreaElement): void {
  noteTyping(input, false);
}

/** Makes the unseen field hold the selected label, with the caret after it. */
export function mirrorLabel(): void {
  const input = field();
  if (!input || useEditor.getState().isTyping) return;
  const text = selectedTier()?.marks[selectedLabel()]?.text ?? '';
  run = undefined;
  if (input.value !== text) input.value = text;
  if (input.selectionStart !== text.length) input.setSelectionRange(text.length, text.length);
}

export function startTyping(): void {
  if (selectedLabel() < 0) return;
  useEditor.setState({ isTyping: true });
  field()?.focus();
  field()?.select();
}

export function stopTyping(): void {
  saveDraft();
  useEditor.setState({ isTyping: false });
}

export function finishLabel(): void {
  stopTyping();
  stepInterval(1);
}

/** Types a symbol from the chart at the caret: of the utterance or transcript that is being typed, or else of the label. */
export function insertSymbol(symbol: string): void {
  if (document.activeElement?.matches(`textarea.ipa:not(#${EDITOR_INPUT_ID})`)) {
    document.execCommand('insertText', false, symbol);
    return;
  }
  const input = field();
  if (!input) return;
  input.focus();
  input.setRangeText(symbol, input.selectionStart, input.selectionEnd, 'end');
  run = undefined;
  noteTyping(input, false);
}

export function clearLabel(): void {
  const tier = selectedTier();
  if (tier && selectedLabel() >= 0) edit('Clear label', setLabel(tier, selectedLabel(), ''));
}

export function shiftSelectedLabels(direction: -1 | 1): void {
  const tier = selectedTier();
  if (tier && selectedLabel() >= 0 && edit('Shift labels', shiftLabels(tier, selectedLabel(), direction)))
    stepInterval(direction);
}
