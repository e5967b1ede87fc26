import { wordsAt } from '../annotation/doubts.ts';
import { alignedTiersOf, doubtsOf } from '../annotation/drafts.ts';
import { sharedRuns } from '../annotation/match-labels.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { type Grid, middleOf, type Span } from '../annotation/tier.ts';
import type { TierDoubt } from '../annotation/tier-doubt.ts';
import type { TierUtterance } from '../annotation/utterance-edits.ts';
import { foldWord } from '../phones/spelling.ts';
import { tokensOf } from './utterance-text.ts';

/** A doubt, with the characters of a text that it is about. For speech with no words, that is the place for them. */
export interface DoubtInText {
  doubt: TierDoubt;
  from: number;
  to: number;
}

/** The characters that each word takes in a text, which may have been changed since the words were aligned. */
function placesOf(words: readonly string[], text: string): (Span | undefined)[] {
  const tokens = tokensOf(text);
  const places: (Span | undefined)[] = words.map(() => undefined);
  const [old, fresh] = [words, tokens.map((token) => token.text)].map((each) => each.map(foldWord));
  for (const run of sharedRuns(old, fresh, (i, j) => Math.abs(i - j)))
    for (let i = 0; i < run.length; i++) places[run.old + i] = tokens[run.fresh + i];
  if (2 * tokens.length > words.length) return places;
  // In a script with no spaces, the aligner has cut the text into words.
  let end = 0;
  return words.map((word) => {
    const start = text.indexOf(word, end);
    if (start < 0) return undefined;
    end = start + word.length;
    return { start, end };
  });
}

/** The open doubts of an utterance, in the order of its text. One whose words are no longer in the text is left out. */
export function doubtsInText(
  grid: Grid,
  utterance: TierUtterance,
  names: TierPair,
  text = utterance.text,
): DoubtInText[] {
  const doubts = doubtsOf(grid, utterance, names);
  if (doubts.length === 0) return [];
  const words = wordsAt(grid, alignedTiersOf(grid, utterance, names)[0], utterance);
  const places = placesOf(
    words.map((word) => word.text),
    text,
  );
  return doubts
    .flatMap((doubt): DoubtInText[] => {
      if (doubt.reason === 'untranscribed') {
        const next = words.findIndex((word) => middleOf(word) > middleOf(doubt));
        const at = next < 0 ? text.length : places[next]?.start;
        return at === undefined ? [] : [{ doubt, from: at, to: at }];
      }
      const own = words.flatMap(
        (word, i) => (middleOf(word) >= doubt.start && middleOf(word) <= doubt.end && places[i]) || [],
      );
      return own.length > 0 ? [{ doubt, from: own[0].start, to: own[own.length - 1].end }] : [];
    })
    .sort((a, b) => a.from - b.from || a.to - b.to);
}
