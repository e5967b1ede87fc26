import { create } from 'zustand';
import type { Interval } from '../../core/annotation/annotation.ts';
import type { Query } from '../../core/corpus/search.ts';
import type { ExportPlan, PickRequest } from '../api/types.ts';

export type LeftTab = 'recordings' | 'transcribe' | 'search' | 'checks' | 'labellers' | 'masks';
export type CentreTab = 'editor' | 'tokens' | 'speakers' | 'plots' | 'evaluate';
export type InspectorTab = 'details' | 'text' | 'display' | 'ipa' | 'model';

/** What a speaker's words are looked up by. */
export interface OwnPronouncing {
  language: string;
  /** That which their file gives. */
  tierLanguage?: string;
  /** The id of their own dictionary. */
  ownDictionary?: string;
}

export interface WordToPronounce extends OwnPronouncing {
  word: string;
  /** That which a mark gives its utterance. */
  marked?: string;
  /** Where it was selected, with the phones that it has there, and with the words on either side. */
  token?: { place: { recording: number; tier: number; time: number }; phones: string; phrase: string };
}

export interface VowelToChoose {
  vowel: Interval;
  /** The formant ceiling at which it was last measured, if that was its smoothest analysis and not the plain one. */
  measuredHz?: number;
  /** Where it is one of several: how far on, and what to do in place of closing. */
  progress?: string;
  onDone?(outcome: { ceilingHz: number; f1: number; f2: number } | 'left out' | 'skipped'): unknown;
}

export type Dialog =
  | {
      name:
        | 'palette'
        | 'shortcuts'
        | 'propose'
        | 'accept'
        | 'utterances'
        | 'draft'
        | 'language'
        | 'letters'
        | 'removed';
    }
  | { name: 'remove'; recording: { id: number; name: string } }
  | ({ name: 'pronunciation' } & WordToPronounce)
  | { name: 'same-speakers'; goOn(): unknown }
  | { name: 'export'; all: boolean }
  | { name: 'replace'; plan: ExportPlan; write(approved: string[]): unknown }
  | { name: 'clips'; of: 'selection' | Query }
  | { name: 'figure' | 'measure' | 'masked-copies' | 'handout' }
  | { name: 'reliability'; labeller: string; tier?: string; theirTier?: string }
  | { name: 'voice-onset'; index: number }
  | { name: 'methods'; markdown: string }
  | ({ name: 'formants' } & VowelToChoose)
  | { name: 'backups' | 'dictionary'; path: string };

export interface Question {
  title: string;
  label: string;
  initial: string;
  action: string;
  /** Said below the field. */
  hint?: string;
  /** Whether the answer is phones, and so may be typed as X-SAMPA. */
  isPhones?: boolean;
  /** A second thing that is asked: one of some options, each a value and its title. */
  choice?: { label: string; options: [string, string][]; initial?: string };
  /** Throws if the answer will not do, which keeps the question open. */
  check?(text: string, chosen?: string): unknown;
}

export type Reply = { text: string; chosen?: string } | null;

interface Shell {
  left: LeftTab;
  centre: CentreTab;
  inspector: InspectorTab;
  dialog: Dialog | null;
  /** These two can open above a dialog. */
  picking: { request: PickRequest; answer(path: string | null): void } | null;
  asking: { question: Question; answer(reply: Reply): void } | null;
}

export const useShell = create<Shell>(() => ({
  left: 'recordings',
  centre: 'editor',
  inspector: 'details',
  dialog: null,
  picking: null,
  asking: null,
}));

export function showDialog(dialog: Dialog): void {
  useShell.setState({ dialog });
}

export function closeDialog(): void {
  useShell.setState({ dialog: null });
}

/** Asks for one line of text, and for the question's choice if it has one; null if the user cancels. */
export function askWithChoice(question: Question): Promise<Reply> {
  return new Promise<Reply>((answer) => useShell.setState({ asking: { question, answer } })).finally(() =>
    useShell.setState({ asking: null }),
  );
}

export async function ask(question: Question): Promise<string | null> {
  return (await askWithChoice(question))?.text ?? null;
}

export const EDITOR_INPUT_ID = 'editor-input';

export const TOKENS_ID = 'tokens';
export const TOKENS_ORDER_ID = 'tokens-order';

/** Hands the keys to the editor, or to the tokens that stand in its place, once whatever is closing has let go of them. */
export function focusEditor(): void {
  const focus = (): void =>
    document.querySelector<HTMLElement>(`#${EDITOR_INPUT_ID}, #${TOKENS_ID}`)?.focus({ preventScroll: true });
  focus();
  requestAnimationFrame(() => {
    if (document.activeElement === document.body) focus();
  });
}
