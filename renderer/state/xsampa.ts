import { create } from 'zustand';
import { xsampaToIpa } from '../../core/phones/xsampa.ts';

// X-SAMPA becomes IPA in every field that has the attribute `data-phones`, and the style sheet marks those fields.
// The attribute is `pattern` where the field holds a pattern, or a replacement for one.

interface Xsampa {
  isOn: boolean;
  /** Tiers that the user has said hold phones, although their names do not. */
  alsoIn: readonly string[];
}

export const NO_XSAMPA: Xsampa = { isOn: false, alsoIn: [] };

/** It lasts for as long as the project is open. */
export const useXsampa = create<Xsampa>(() => NO_XSAMPA);

type TextField = HTMLInputElement | HTMLTextAreaElement;

/** The X-SAMPA typed since the caret was last moved, and where its IPA begins. */
let run: { field: TextField; at: number; typed: string } | undefined;

/** The end of a text whose last character is part of a pattern's syntax: an operator, an escape, a count or a group. */
const ENDS_IN_SYNTAX = /([\\^$.*+?()[\]{}|]|[\\$].|\(\?.|\{[^}]*)$/;

/** The whole run is converted anew at each key, since `r` and `r\` differ. */
function convert(field: TextField, typed: string): void {
  const end = field.selectionStart ?? 0;
  const caret = end - typed.length;
  const continues = run?.field === field && field.value.slice(run.at, caret) === xsampaToIpa(run.typed);
  run = run && continues ? { ...run, typed: run.typed + typed } : { field, at: caret, typed };
  field.setRangeText(xsampaToIpa(run.typed), run.at, end, 'end');
}

function onInput(event: Event): void {
  const { inputType, data } = event as InputEvent;
  const field = event.target as TextField;
  const { phones } = field.dataset;
  const isSyntax = phones === 'pattern' && ENDS_IN_SYNTAX.test(field.value.slice(0, field.selectionStart ?? 0));
  if (useXsampa.getState().isOn && phones !== undefined && inputType === 'insertText' && data && !isSyntax)
    convert(field, data);
  else run = undefined;
}

/** Converts what is typed before the field's own handler sees it. */
export function followXsampa(): void {
  addEventListener('input', onInput, true);
  useXsampa.subscribe(({ isOn }) => document.documentElement.toggleAttribute('data-xsampa', isOn));
}
