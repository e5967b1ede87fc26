// How well the search does on a scene whose words and phones are known.

import type { Alignment, Placed } from '../../core/aligners/transcript.ts';
import { joinPauses, phoneIntervals, wordIntervals } from '../../core/aligners/transcript.ts';
import { pronounceText } from '../../core/aligners/transcript-to-phones.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { percent } from '../../core/percent.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import { matchTiers, spoken } from '../support/alignment.ts';
import { isCovered, isSqueezed, placings } from '../support/scenes.ts';
import type { TuningScene } from './tuning-scenes.ts';

export async function caseOf(scene: TuningScene) {
  return {
    ...scene,
    source: sourceOf(scene.signal),
    transcript: (await pronounceText(scene.text, scene.lexicon)).transcript,
  };
}
export type Case = Awaited<ReturnType<typeof caseOf>>;

export const share = (flags: boolean[]) => mean(flags.map(Number));

/** The slivers of unsaid words are no boundaries. */
const withoutUnsaid = (placed: Placed[]) => placed.filter(({ unsaid }) => !unsaid);

export function scoreScene({ transcript, phones, words, unsaid }: Case, { placed, doubts }: Alignment) {
  const aligned = spoken(wordIntervals(placed, transcript));
  const said = aligned.filter((_, i) => !unsaid?.has(i));
  const found = placings(words, said);
  const covered = (some: typeof found) => some.flatMap(({ nearest }) => (nearest ? isCovered(nearest, doubts) : []));
  return {
    f1: strictScores([matchTiers(phones, phoneIntervals(joinPauses(withoutUnsaid(placed))))]).f1,
    hasPhones: spoken(phones).length > 0,
    inPlace: found.map(({ inPlace }) => inPlace),
    unsaidDoubted: aligned.filter((_, i) => unsaid?.has(i)).map((word) => isCovered(word, doubts)),
    squeezed: said.map(isSqueezed),
    unsaid: aligned.filter((_, i) => unsaid?.has(i)).map(isSqueezed),
    far: covered(found.filter(({ seconds }) => seconds > 0.3)),
    right: covered(found.filter(({ inPlace }) => inPlace)),
  };
}

export function line(results: ReturnType<typeof scoreScene>[]): string {
  const pooled = (key: 'inPlace' | 'squeezed' | 'unsaid' | 'unsaidDoubted' | 'far' | 'right') =>
    results.flatMap((result) => result[key]);
  const of = (key: Parameters<typeof pooled>[0]) => percent(share(pooled(key)));
  return `F1 ${(100 * mean(results.filter(({ hasPhones }) => hasPhones).map(({ f1 }) => f1))).toFixed(2)}, in place ${of('inPlace')}, squeezed ${of('squeezed')}, unsaid found ${of('unsaid')}, doubted: ${of('unsaidDoubted')} of the unsaid, ${of('far')} of ${pooled('far').length} far off, ${of('right')} of the right`;
}
