import { create } from 'zustand';
import type { Change } from '../../core/annotation/change.ts';
import { messageOf } from '../../core/errors.ts';
import { ApiError, bridge } from '../api/client.ts';
import { type Notice, notify } from './notices.ts';

/** A change on its way to the project. Sending it twice must do no harm. */
export interface PendingWrite {
  send(): Promise<unknown>;
  /** Called when the project refuses it for good. */
  onRefused?(): void;
  /** Offered with the refusal. */
  remedy?: Notice['action'];
  /** Whether it holds only settings, which the window shows before they are saved. */
  isSetting?: boolean;
  edit?: { recording: number; changes: readonly Change[] };
}

interface Outbox {
  pending: readonly PendingWrite[];
  /** How many fields hold typing that is not yet a pending write. */
  drafts: number;
  /** Whether something was typed for a place that has yet to open. */
  isTypedAhead: boolean;
  /** Why the first write cannot be saved just now. */
  fault: string | null;
}

const RETRY_MS = 1000;
const TYPED_AHEAD_POLL_MS = 50;

export const useOutbox = create<Outbox>(() => ({ pending: [], drafts: 0, isTypedAhead: false, fault: null }));

let refusals = 0;

async function deliver(write: PendingWrite): Promise<void> {
  for (;;) {
    try {
      await write.send();
      return;
    } catch (error) {
      if (error instanceof ApiError && !error.isPassing) {
        notify(`Not saved. ${error.message}`, { tone: 'error', action: write.remedy, isLasting: true });
        refusals++;
        write.onRefused?.();
        return;
      }
      useOutbox.setState({ fault: messageOf(error) });
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
}

let sending: Promise<void> = Promise.resolve();

/** Sends the write after those before it, and keeps trying for as long as the fault may pass. */
export function post(write: PendingWrite): void {
  useOutbox.setState(({ pending }) => ({ pending: [...pending, write] }));
  sending = sending.then(async () => {
    await deliver(write);
    useOutbox.setState(({ pending }) => ({ pending: pending.slice(1), fault: null }));
  });
}

const flushers = new Set<() => void>();

/** Notes that a field holds unsent typing, and how to send it; `releaseDraft` ends that. */
export function holdDraft(flush: () => void): void {
  useOutbox.setState({ drafts: flushers.add(flush).size });
}

export function releaseDraft(flush: () => void): void {
  if (flushers.delete(flush)) useOutbox.setState({ drafts: flushers.size });
}

export function flushDrafts(): void {
  for (const flush of [...flushers]) flush();
}

/** Resolves once all that was done so far is in the project. It throws rather than wait out a fault. */
export function allSaved(): Promise<void> {
  flushDrafts();
  return new Promise((resolve, reject) => {
    const check = ({ pending, fault }: Outbox): void => {
      if (pending.length > 0 && fault === null) return;
      stop();
      if (fault === null) resolve();
      else reject(new Error(`This has to wait until your last edit is saved. ${fault}`));
    };
    const stop = useOutbox.subscribe(check);
    check(useOutbox.getState());
  });
}

/** Waits out any fault until nothing is left to send, and tells whether the project took it all. */
async function allSettled(): Promise<boolean> {
  const before = refusals;
  while (useOutbox.getState().isTypedAhead) await new Promise((resume) => setTimeout(resume, TYPED_AHEAD_POLL_MS));
  for (flushDrafts(); useOutbox.getState().pending.length > 0; flushDrafts()) await sending;
  return refusals === before;
}

/** Makes the browser ask, and Electron wait, before a window with unsaved edits closes. */
export function guardUnload(): void {
  bridge()?.onLeaving(allSettled);
  addEventListener('beforeunload', (event) => {
    flushDrafts();
    const { pending, isTypedAhead } = useOutbox.getState();
    if (pending.length > 0 || isTypedAhead) event.preventDefault();
  });
}
