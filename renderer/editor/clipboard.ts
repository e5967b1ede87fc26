import { boundariesWithin } from '../../core/annotation/boundary-edits.ts';
import { indexAt } from '../../core/annotation/find.ts';
import { setLabels } from '../../core/annotation/label-edits.ts';
import { LEAST_INTERVAL_SECONDS, type Tier } from '../../core/annotation/tier.ts';
import { bridge } from '../api/client.ts';
import { copyText } from '../controls/clipboard.ts';
import { attempt, notify } from '../state/notices.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { edit } from './edit.ts';
import { selectedLabel, selectedTier, useEditor } from './store.ts';

// Several labels go onto the clipboard with tabs between them, as a spreadsheet's row does.

/** What this window last copied, for as long as that is known to be on the clipboard. */
let copied: string[] | undefined;

/** The intervals that the selection reaches into, or the points within it. */
function selectedRange(): { tier: Tier; from: number; to: number } | undefined {
  const [tier, { selection }] = [selectedTier(), useEditor.getState()];
  if (!tier) return undefined;
  const from = selectedLabel();
  const range =
    tier.kind === 'point'
      ? boundariesWithin(tier, selection)
      : { from, to: Math.max(from, indexAt(tier.marks, selection.end - LEAST_INTERVAL_SECONDS / 2)) };
  return range.to >= range.from ? { tier, ...range } : undefined;
}

export const hasSelectedLabels = (): boolean => selectedRange() !== undefined;

export function copyLabels(): void {
  const range = selectedRange();
  if (!range) return;
  copied = range.tier.marks.slice(range.from, range.to + 1).map(({ text }) => text);
  const [text, desktop] = [copied.join('\t'), bridge()];
  if (desktop) attempt(() => desktop.writeClipboard(text));
  else copyText(text);
}

export function cutLabels(): void {
  const range = selectedRange();
  copyLabels();
  if (range) edit('Cut labels', setLabels(range.tier, range.from, new Array(range.to - range.from + 1).fill('')));
}

function paste(labels: readonly string[]): void {
  const range = selectedRange();
  if (range) edit(labels.length > 1 ? 'Paste labels' : 'Paste label', setLabels(range.tier, range.from, labels));
}

/** A row or a column of a spreadsheet is a label per cell. */
function labelsIn(text: string): string[] {
  return text === copied?.join('\t') ? copied : text.replace(/\r?\n$/, '').split(/\t|\r?\n/);
}

/** From a menu, where a browser gives the page no clipboard unless it may read it. */
export async function pasteLabels(): Promise<void> {
  const text =
    (await bridge()?.readClipboard()) ??
    copied?.join('\t') ??
    (await navigator.clipboard?.readText().catch(() => undefined));
  if (text === undefined) notify('To paste from another program, press Ctrl+V, or ⌘V on a Mac.');
  else paste(labelsIn(text));
}

/** Takes the system's paste, in the editor and while no label is being typed. */
export function followClipboard(): void {
  const forget = (): void => {
    copied = undefined;
  };
  addEventListener('blur', forget);
  // Copying labels stops its own event short of this.
  for (const name of ['copy', 'cut']) addEventListener(name, forget);
  addEventListener('paste', (event) => {
    if ((event.target as Element).id !== EDITOR_INPUT_ID || useEditor.getState().isTyping) return;
    event.preventDefault();
    const data = event.clipboardData;
    if (data?.types.includes('text/plain') || copied) attempt(() => paste(labelsIn(data?.getData('text/plain') ?? '')));
  });
}
