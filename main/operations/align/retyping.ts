import type { Aligned } from '../../../core/aligners/pipeline.ts';
import type { Utterance } from '../../../core/aligners/utterances.ts';
import { hasImportedLabels, speakerChanges, type Targets } from '../../../core/annotation/alignment-changes.ts';
import { uncheckWithin } from '../../../core/annotation/boundary-edits.ts';
import { applyChanges, type Change, marksChange } from '../../../core/annotation/change.ts';
import { brokenChecks } from '../../../core/annotation/checked.ts';
import {
  dismissDoubt,
  doubtsChange,
  isMostlyWithin,
  spelled,
  type TierWord,
  wordsAt,
} from '../../../core/annotation/doubts.ts';
import { neighbourhoodOf } from '../../../core/annotation/neighbourhood.ts';
import type { TierPair } from '../../../core/annotation/speaker-tiers.ts';
import { pairOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { type Grid, type Span, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { withUnsaid } from '../../../core/annotation/unsaid.ts';
import { spanOfAll } from '../../../core/corpus/review-place.ts';
import { languageFinder, newUtterances, withUtterancesRetyped } from '../../../core/corpus/utterance-text.ts';
import { InputError } from '../../../core/errors.ts';
import { textInLanguage } from '../../../core/phones/language-marks.ts';
import { PHONES } from '../../../core/phones/phonetic-words.ts';
import type { Derived } from '../../project/automatic-work.ts';
import type { Settings } from '../../project/settings.ts';

/** What a person says was spoken in a span of a speaker's tier, in place of the words that it has there, if any. */
export interface Retyping extends Span {
  recording: number;
  tier: number;
  text: string;
  /** The tier whose doubt this answers. If that is another speaker's, the speech there is not theirs. */
  askedIn?: number;
}

export interface RetypingPlan {
  targets: Targets;
  /** The tier that holds the text. */
  tier: Tier;
  /** Of the old words. */
  span: Span;
  /** The new words, between the neighbours that are aligned with them. */
  utterance: Utterance & Span;
  before?: TierWord;
  after?: TierWord;
  /** They hand the old words back to the aligner, and end the doubts about them. */
  releases: Change[];
}

/** Dismisses the doubt that another speaker has about this speech. */
function disowned(grid: Grid, retyping: Retyping): Change[] {
  const other = grid.tiers.find(({ id }) => id === retyping.askedIn && id !== retyping.tier);
  const doubt = other?.doubts?.find((each) => each.reason === 'untranscribed' && isMostlyWithin(each, retyping));
  return other && doubt ? dismissDoubt(other, doubt) : [];
}

export function planRetyping(grid: Grid, retyping: Retyping, settings: Settings): RetypingPlan {
  const targets = pairOfTier(grid.tiers.find(({ id }) => id === retyping.tier)?.name ?? '', settings);
  const tier = targets && tierNamed(grid, settings.language === PHONES ? targets.phoneTier : targets.wordTier);
  if (!targets || !tier) {
    throw new InputError(
      `Words can be retyped only in the tiers that are aligned into: "${settings.wordTier}" and "${settings.phoneTier}", or a speaker's.`,
    );
  }
  if (!(retyping.start < retyping.end && retyping.start < grid.end && retyping.end > grid.start))
    throw new InputError(`There is no stretch of this recording from ${retyping.start} to ${retyping.end} s.`);
  const old = wordsAt(grid, tier, retyping);
  const span = { start: old[0]?.start ?? retyping.start, end: old.at(-1)?.end ?? retyping.end };
  const isSaid = (word: TierWord): boolean => !tier.marks[word.index].unsaid;
  const others = wordsAt(grid, tier, grid).filter((word) => !old.some(({ index }) => index === word.index));
  const previous = others.findLast(({ start }) => start < span.start);
  const next = others.find(({ start }) => start >= span.start);
  const { before, after, ...stretch } = neighbourhoodOf(spanOfAll([span, retyping]), [previous, next], grid, isSaid);
  const said = spelled([before, retyping, after].filter((word) => word !== undefined));
  const utterance = { ...stretch, text: textInLanguage(said, languageFinder(grid, targets, settings)(span)) };
  const pair = grid.tiers.filter((each) => each === tier || each === tierNamed(grid, targets.phoneTier));
  const imported = pair.find((each) => hasImportedLabels(each, utterance));
  if (imported) throw new InputError(`Tier "${imported.name}" has labels from a file here, which are left alone.`);
  const answered = (tier.doubts ?? []).filter(
    (doubt) => isMostlyWithin(doubt, span) || isMostlyWithin(doubt, retyping),
  );
  const releases = [
    ...(old.length > 0 ? pair.flatMap((each) => uncheckWithin(grid, each, span)) : []),
    ...doubtsChange(tier, answered, []),
    ...disowned(grid, retyping),
  ];
  return { targets, tier, span, utterance, before, after, releases };
}

/** Puts the aligned words in as typed ones, which later alignments keep, and writes them into their utterance. */
export function retypingChanges(
  grid: Grid,
  plan: RetypingPlan,
  retyping: Retyping,
  aligned: Aligned,
  names: TierPair,
): Derived {
  const { targets, utterance, before, after, releases } = plan;
  const filling = speakerChanges(applyChanges(grid, releases), { aligned, targets }).changes;
  const changes = [...releases, ...filling.filter(({ kind }) => kind !== 'doubts')];
  const { tiers } = applyChanges(grid, changes);
  const tier = tiers.find(({ id }) => id === plan.tier.id) ?? plan.tier;
  const own = wordsAt(grid, tier, utterance)
    .slice(before ? 1 : 0, after ? -1 : undefined)
    .map(({ index }) => tier.marks[index]);
  if (own.length === 0) throw new InputError(`There is no word to align in "${retyping.text}".`);
  const typed = own.map((mark) => withUnsaid({ ...mark, typed: true }, false));
  const retyped = withUtterancesRetyped(grid, [...changes, ...marksChange(tier, own, typed)], names);
  const result = applyChanges(grid, retyped);
  return {
    changes: [...retyped, ...newUtterances(result, tierNamed(result, tier.name) ?? tier, utterance, names)],
    lapsed: grid.tiers.flatMap((old) => brokenChecks(old, tiers.find(({ id }) => id === old.id)?.marks ?? [])),
  };
}
