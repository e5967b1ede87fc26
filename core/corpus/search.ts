import { z } from 'zod';
import { isMeasuring } from '../annotation/own-measures.ts';
import { optionSchema } from '../option-schema.ts';
import { MATCH_MODES } from '../options.ts';
import {
  chosenTiers,
  endOf,
  foldText,
  type IndexEntry,
  type LabelIndex,
  labelIdAt,
  type Token,
  tierBeside,
  tokenAt,
} from './label-index.ts';
import { labelMatcher } from './pattern.ts';

const CONTEXT_LABELS = 4;

/** An empty field matches anything, except that an empty `label` does not match blank intervals. */
export const querySchema = z.object({
  label: z.string().default(''),
  before: z.string().default(''),
  after: z.string().default(''),
  word: z.string().default(''),
  mode: z.enum(MATCH_MODES).default('is'),
  tier: z.string().default(''),
  wordTier: z.string().default('words'),
  leastMs: optionSchema('durationMs').nullable().default(null),
  mostMs: optionSchema('durationMs').nullable().default(null),
  speaker: z.string().default(''),
});

export type Query = z.infer<typeof querySchema>;

export interface Hit extends Token {
  before: string[];
  after: string[];
  word: string;
}

/** Calls `visit` for each match, in the order of the corpus. */
export function eachMatch(index: LabelIndex, query: Query, visit: (entry: IndexEntry) => void): void {
  const passing = (text: string): Uint8Array | undefined => {
    const matcher = text === '' ? undefined : labelMatcher(text, query.mode);
    const labels = matcher?.seeksSpace ? index.vocabulary.labels.map(foldText) : index.vocabulary.folded;
    return matcher && Uint8Array.from(labels, (label) => Number(matcher.test(label)));
  };
  const label = passing(query.label) ?? Uint8Array.from(index.vocabulary.folded, (text) => Number(text !== ''));
  const [before, after, word] = [query.before, query.after, query.word].map(passing);
  const least = (query.leastMs ?? 0) / 1000 - 1e-9;
  const most = (query.mostMs ?? Number.POSITIVE_INFINITY) / 1000 + 1e-9;
  for (const recording of index.recordings) {
    for (const tier of chosenTiers(index, recording, query)) {
      const words = word && tierBeside(recording, tier, query.wordTier);
      const { labels, times } = tier;
      for (let i = 0; i < labels.length; i++) {
        if (!label[labels[i]] || (before && !before[labels[i - 1] ?? 0]) || (after && !after[labels[i + 1] ?? 0]))
          continue;
        const seconds = endOf(recording, tier, i) - times[i];
        if (seconds < least || seconds > most || (word && !word[labelIdAt(words, times[i] + seconds / 2)])) continue;
        if (query.tier === '' && isMeasuring(tier, index.vocabulary.labels[labels[i]])) continue;
        visit({ recording, tier, index: i });
      }
    }
  }
}

export function hitAt(index: LabelIndex, entry: IndexEntry, wordTier: string): Hit {
  const { labels } = index.vocabulary;
  const token = tokenAt(index, entry);
  const context = (from: number, to: number): string[] =>
    Array.from(entry.tier.labels.subarray(Math.max(0, from), to), (id) => labels[id]);
  return {
    ...token,
    before: context(entry.index - CONTEXT_LABELS, entry.index),
    after: context(entry.index + 1, entry.index + 1 + CONTEXT_LABELS),
    word: labels[labelIdAt(tierBeside(entry.recording, entry.tier, wordTier), (token.start + token.end) / 2)],
  };
}

/** Counts every match, and gives the first `limit`. */
export function search(
  index: LabelIndex,
  query: Query,
  limit: number,
): { total: number; recordings: number; hits: Hit[] } {
  const hits: Hit[] = [];
  const recordings = new Set<number>();
  let total = 0;
  eachMatch(index, query, (entry) => {
    if (total++ < limit) hits.push(hitAt(index, entry, query.wordTier));
    recordings.add(entry.recording.id);
  });
  return { total, recordings: recordings.size, hits };
}
