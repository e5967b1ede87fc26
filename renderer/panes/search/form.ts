import { create } from 'zustand';
import type { Query } from '../../../core/corpus/search.ts';
import { useProject } from '../../state/project.ts';

export type Form = Omit<Query, 'wordTier'> & { replacement: string | null; pages: number };

/** Kept outside the pane, so that a search outlasts a look at another tab. */
export const useForm = create<Form>(() => ({
  label: '',
  before: '',
  after: '',
  word: '',
  mode: 'is',
  tier: '',
  speaker: '',
  leastMs: null,
  mostMs: null,
  replacement: null,
  pages: 1,
}));

export function currentQuery(): Query {
  const { replacement: _, pages: __, ...asked } = useForm.getState();
  return { ...asked, wordTier: useProject.getState().settings.wordTier };
}

export function asksAnything({ label, before, after, word, speaker, leastMs, mostMs }: Query): boolean {
  return [label, before, after, word, speaker].some(Boolean) || leastMs !== null || mostMs !== null;
}
