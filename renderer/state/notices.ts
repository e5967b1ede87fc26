import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import { ApiError } from '../api/client.ts';
import { useProject } from './project.ts';

export interface Notice {
  id: number;
  tone: 'plain' | 'warning' | 'error';
  text: string;
  details?: string[];
  /** The title of the job that it tells of. */
  job?: string;
  /** Whether it stays until it is dismissed, whatever is done next. */
  isLasting?: boolean;
  /** Whether it tells of work that the user did not ask for. It then takes the place of no other notice. */
  isUnasked?: boolean;
  action?: { title: string; run(): unknown };
}

const PLAIN_MS = 6000;
const MOST_SHOWN = 3;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

let lastId = 0;

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** A job that starts outdates the errors before it, and what its own last run had to say. */
export function clearOutdated(job: string): void {
  const isOutdated = (notice: Notice): boolean =>
    !notice.isLasting && (notice.tone === 'error' || (notice.tone === 'warning' && notice.job === job));
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => !isOutdated(notice)) }));
}

/** Takes back the warnings of a job, once what they tell of has changed. */
export function withdrawWarnings(job: string): void {
  useNotices.setState(({ notices }) => ({
    notices: notices.filter((one) => one.tone !== 'warning' || one.job !== job),
  }));
}

/** A plain notice fades by itself; a warning or an error waits to be read. */
export function notify(text: string, more: Partial<Omit<Notice, 'id' | 'text'>> = {}): void {
  const notice: Notice = { id: ++lastId, tone: 'plain', text, ...more };
  useNotices.setState(({ notices }) => {
    const others = notices.filter((other) => other.text !== text);
    const kept = notice.isUnasked ? others : others.filter(({ tone }) => tone !== 'plain').slice(1 - MOST_SHOWN);
    return { notices: [...kept, notice] };
  });
  if (notice.tone === 'plain') setTimeout(() => dismiss(notice.id), notice.action ? 2 * PLAIN_MS : PLAIN_MS);
}

export function report(error: unknown): void {
  // The answer to a request of a project that this window has left.
  if (error instanceof ApiError && error.closed && useProject.getState().key !== error.closed) return;
  notify(messageOf(error), { tone: 'error' });
}

/** Runs something that the user asked for, and shows its failure. */
export function attempt(work: () => unknown): void {
  try {
    Promise.resolve(work()).catch(report);
  } catch (error) {
    report(error);
  }
}
