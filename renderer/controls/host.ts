import { type Context, createContext } from 'react';

/** What the controls ask of the application that shows them. */
export interface HostServices {
  /** Runs something that the user asked for, and shows its failure. */
  attempt(work: () => unknown): void;
  /** Hands the keys back to where the user works. */
  returnFocus(): void;
  /** Notes that a field holds unsaved typing, and how to save it, until `releaseDraft`. */
  holdDraft(flush: () => void): void;
  releaseDraft(flush: () => void): void;
}

const nothing = (): void => undefined;

export const Host: Context<HostServices> = createContext<HostServices>({
  attempt: (work) => void work(),
  returnFocus: nothing,
  holdDraft: nothing,
  releaseDraft: nothing,
});
