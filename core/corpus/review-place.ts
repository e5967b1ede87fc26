// A review asks once about each place. Doubts about words that touch are one question, and its answer settles them all,
// together with the doubtful boundaries that were on show.
import { acceptMarks, boundariesWithin } from '../annotation/boundary-edits.ts';
import { applyChanges, type Change, marksChange } from '../annotation/change.ts';
import { isChecked } from '../annotation/checked.ts';
import { declareWords, dismissDoubt, isOpen, wordsAt } from '../annotation/doubts.ts';
import { indexAt } from '../annotation/find.ts';
import { tiersTiedTo } from '../annotation/retiming.ts';
import { type Grid, type Mark, type Span, spanOf, type Tier } from '../annotation/tier.ts';
import { doubtKey, isOfVoices, isOfWrongWords, type TierDoubt } from '../annotation/tier-doubt.ts';
import { UnsaidWords } from '../annotation/unsaid.ts';
import { DOUBTFUL_BELOW } from './review-item.ts';

/** Doubts and words this close to each other touch. */
export const TOUCHING_SECONDS = 0.2;
/** No more is asked about at once, and in a longer place the boundaries are too small to be judged. */
const LONGEST_PLACE_SECONDS = 3;

/** More doubtful boundaries than this cannot be judged at a glance, and come up in their turn. */
const MOST_BOUNDARIES = 8;

export interface DoubtfulPlace extends Span {
  /** In time order. */
  doubts: readonly TierDoubt[];
}

export const spanOfAll = (spans: readonly Span[]): Span => ({
  start: Math.min(...spans.map(({ start }) => start)),
  end: Math.max(...spans.map(({ end }) => end)),
});

/** A doubt about a whole text, which has a detail, or about its language or its speaker, is a question of its own. */
function isLocal({ reason, detail }: TierDoubt): boolean {
  return !isOfVoices(reason) && reason !== 'language' && !(reason === 'misfit' && detail !== '');
}

/** A doubt, with the tier's open doubts that touch it or each other. Those that are not `wanted` stay out. */
export function placeAround(
  tier: Tier,
  doubt: TierDoubt,
  isWanted: (other: TierDoubt) => boolean = () => true,
): DoubtfulPlace {
  const others = (tier.doubts ?? []).filter(
    (other) => isOpen(other) && isLocal(other) && doubtKey(other) !== doubtKey(doubt) && isWanted(other),
  );
  const doubts = [doubt];
  const joins = (other: TierDoubt): boolean => {
    const [place, joined] = [spanOfAll(doubts), spanOfAll([...doubts, other])];
    const gap = Math.max(other.start - place.end, place.start - other.end);
    return !doubts.includes(other) && gap <= TOUCHING_SECONDS && joined.end - joined.start <= LONGEST_PLACE_SECONDS;
  };
  for (let next = isLocal(doubt) && others.find(joins); next; next = others.find(joins)) doubts.push(next);
  return { ...spanOfAll(doubts), doubts: doubts.sort((a, b) => a.start - b.start) };
}

/** What is in question at a place: itself, and the edge of a word beside it that may have been cut off. */
function reachOf(grid: Grid, tier: Tier, place: DoubtfulPlace): Span {
  const edges = place.doubts
    .filter(({ reason }) => reason === 'untranscribed')
    .flatMap((speech) => {
      const { from, to } = boundariesWithin(tier, {
        start: speech.start - TOUCHING_SECONDS,
        end: speech.end + TOUCHING_SECONDS,
      });
      const pause = spanOf(grid, tier, Math.max(0, indexAt(tier.marks, (speech.start + speech.end) / 2)));
      return tier.marks.slice(from, to + 1).filter(({ time }) => time === pause.start || time === pause.end);
    });
  return spanOfAll([place, ...edges.map(({ time }) => ({ start: time, end: time }))]);
}

/** The doubtful proposals of a speaker's tiers within a span. The inside of a word that was not said has none. */
function doubtfulWithin(grid: Grid, tier: Tier, span: Span): Map<Tier, Mark[]> {
  const tied = tiersTiedTo(grid, tier).filter(({ kind }) => kind === 'interval');
  const unsaid = UnsaidWords.of({ ...grid, tiers: tied });
  const within = tied.map((each) => {
    const [{ from, to }, isUnsaid] = [boundariesWithin(each, span), unsaid.testFor(each.name)];
    const isInside = (index: number): boolean => [index - 1, index].every((i) => isUnsaid(spanOf(grid, each, i)));
    return each.marks.slice(from, to + 1).filter((mark, i) => !isChecked(mark) && !isInside(from + i));
  });
  const asked = within.flatMap((marks, i) => (tied[i].role === 'utterances' ? [] : marks));
  const times = new Set(asked.filter(({ confidence }) => (confidence ?? 0) < DOUBTFUL_BELOW).map(({ time }) => time));
  return new Map(tied.map((each, i) => [each, within[i].filter(({ time }) => times.has(time))]));
}

function boundariesOf(grid: Grid, tier: Tier, place: DoubtfulPlace): Map<Tier, Mark[]> {
  const isJudged = place.doubts.every(isLocal) && place.end - place.start <= LONGEST_PLACE_SECONDS;
  const found = isJudged ? doubtfulWithin(grid, tier, reachOf(grid, tier, place)) : new Map<Tier, Mark[]>();
  return [...found.values()].every(({ length }) => length <= MOST_BOUNDARIES) ? found : new Map();
}

/** How many doubtful boundaries an answer accepts with the words. */
export function countBoundariesOf(grid: Grid, tier: Tier, place: DoubtfulPlace): number {
  return new Set([...boundariesOf(grid, tier, place).values()].flat().map(({ time }) => time)).size;
}

/** Some changes, and then the answer that the place is right as it has become. */
export function settlePlace(grid: Grid, { id }: Tier, place: DoubtfulPlace, changes: readonly Change[] = []): Change[] {
  const changed = applyChanges(grid, changes);
  const tier = changed.tiers.find((each) => each.id === id);
  if (!tier) return [...changes];
  const isOfPlace = (doubt: TierDoubt): boolean =>
    place.doubts.some(
      ({ reason, text, start, end }) =>
        reason === doubt.reason && text === doubt.text && start <= doubt.end && end >= doubt.start,
    );
  const dismissals = (tier.doubts ?? [])
    .filter((doubt) => isOpen(doubt) && isOfPlace(doubt))
    .flatMap((doubt) => dismissDoubt(tier, doubt));
  const acceptances = [...boundariesOf(changed, tier, place)].flatMap(([each, marks]) => acceptMarks(each, marks));
  return [...changes, ...dismissals, ...acceptances];
}

/** The doubts whose words "not said" is about: those that were not heard, or failing them those that do not fit. */
export function deniableIn({ doubts }: DoubtfulPlace): TierDoubt[] {
  const unheard = doubts.filter(({ reason }) => reason === 'unsaid');
  return unheard.length > 0 ? unheard : doubts.filter(({ reason }) => isOfWrongWords(reason));
}

/** The proposals in and around words that were not said get no confidence from the aligner, and the review passes over those within. */
function withoutConfidence(grid: Grid, tier: Tier, words: Span): Change[] {
  return tiersTiedTo(grid, tier).flatMap((each) => {
    const { from, to } = boundariesWithin(each, words);
    const inner = each.marks
      .slice(from, to + 1)
      .filter((mark) => !isChecked(mark) && mark.time > words.start && mark.time < words.end);
    return marksChange(
      each,
      inner,
      inner.map((mark) => ({ ...mark, confidence: 0 })),
    );
  });
}

/** Says that the words in doubt were not said. Words that have time keep unchecked edges, so that aligning may take it back. */
export function denyPlace(grid: Grid, tier: Tier, place: DoubtfulPlace): Change[] {
  const denied = deniableIn(place).filter((doubt) => wordsAt(grid, tier, doubt).length > 0);
  const changes: Change[] = [];
  for (const doubt of denied) {
    const now = applyChanges(grid, changes);
    const own = now.tiers.find(({ id }) => id === tier.id) ?? tier;
    const declaration = declareWords(now, own, doubt, 'unsaid');
    changes.push(
      ...declaration,
      ...withoutConfidence(applyChanges(now, declaration), own, spanOfAll(wordsAt(now, own, doubt))),
    );
  }
  const settled = settlePlace(grid, tier, place, changes);
  const hasTime = denied.some(({ reason }) => reason !== 'unsaid');
  return hasTime ? [...changes, ...settled.slice(changes.length).filter(({ kind }) => kind === 'doubts')] : settled;
}
