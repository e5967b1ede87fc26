import { acceptEdges } from '../../core/annotation/boundary-edits.ts';
import { applyChanges, type Change } from '../../core/annotation/change.ts';
import { indexAt } from '../../core/annotation/find.ts';
import { setLabel, shiftLabels } from '../../core/annotation/label-edits.ts';
import { useDisplay } from '../state/display.ts';
import { holdDraft, releaseDraft } from '../state/outbox.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { edit } from './edit.ts';
import { holdsPhones } from './phone-tiers.ts';
import { stepInterval } from './selection.ts';
import { selectedLabel, selectedTier, useEditor } from './store.ts';
import { reveal } from './view.ts';

// The label field always has the keys and always holds the selected label, unseen until typing begins.
// That is how the first key of a label, or of an IME's composition, is never lost.

const SAVE_AFTER_MS = 700;

let draft: { tier: number; time: number; text: string } | undefined;
let saving: ReturnType<typeof setTimeout> | undefined;

function field(): HTMLTextAreaElement | null {
  return document.getElementById(EDITOR_INPUT_ID) as HTMLTextAreaElement | null;
}

/** The change that the draft makes, which is then no longer held. */
function takeDraft(): Change[] {
  clearTimeout(saving);
  const taken = draft;
  draft = undefined;
  const tier = useEditor.getState().grid.tiers.find(({ id }) => id === taken?.tier);
  return taken && tier ? setLabel(tier, indexAt(tier.marks, taken.time), taken.text) : [];
}

function saveDraft(): void {
  if (draft) edit('Type label', takeDraft(), { evenIfPaused: true });
  releaseDraft(saveDraft);
}

/** No label is changed unseen. One that is partly in view stays where it is. */
function revealLabel(): void {
  const { selection, view } = useEditor.getState();
  if (selection.end < view.start || selection.start > view.end) reveal(selection);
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
  revealLabel();
  clearTimeout(saving);
  if (!isComposing) saving = setTimeout(saveDraft, SAVE_AFTER_MS);
}

export function onLabelInput(input: HTMLTextAreaElement, event: InputEvent): void {
  // The browser has one history for all fields, so an undo in another can reach this one, unseen.
  if (/^history/.test(event.inputType)) mirrorLabel();
  else noteTyping(input, event.isComposing);
}

export function onCompositionEnd(input: HTMLTextAreaElement): void {
  noteTyping(input, false);
}

/** Makes the unseen field hold the selected label, with the caret after it. */
export function mirrorLabel(): void {
  const input = field();
  if (!input || useEditor.getState().isTyping) return;
  const tier = selectedTier();
  const text = tier?.marks[selectedLabel()]?.text ?? '';
  input.toggleAttribute('data-phones', tier !== undefined && holdsPhones(tier.name));
  if (input.value !== text) input.value = text;
  if (input.selectionStart !== text.length) input.setSelectionRange(text.length, text.length);
}

export function startTyping(): void {
  if (selectedLabel() < 0) return;
  revealLabel();
  useEditor.setState({ isTyping: true });
  field()?.focus();
  field()?.select();
}

export function stopTyping(): void {
  saveDraft();
  useEditor.setState({ isTyping: false });
}

/** Whoever labels an interval has looked at it, so its edges are accepted in the same step. */
export function finishLabel(): void {
  const typed = takeDraft();
  const grid = applyChanges(useEditor.getState().grid, typed);
  const tier = grid.tiers.find(({ id }) => id === selectedTier()?.id);
  const accepted = tier ? acceptEdges(grid, tier, selectedLabel(), useDisplay.getState().linked) : [];
  edit('Type label', [...typed, ...accepted], { evenIfPaused: typed.length > 0 });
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
  noteTyping(input, false);
}

export function clearLabel(): void {
  const tier = selectedTier();
  if (tier && selectedLabel() >= 0 && edit('Clear label', setLabel(tier, selectedLabel(), ''))) revealLabel();
}

export function shiftSelectedLabels(direction: -1 | 1): void {
  const tier = selectedTier();
  if (tier && selectedLabel() >= 0 && edit('Shift labels', shiftLabels(tier, selectedLabel(), direction)))
    stepInterval(direction);
}
