// In a file, a point tier `draft` or `SPEAKER - draft` says which utterances are drafts, and which of their words are doubtful.
import type { Annotation, AnnotationTier, Interval, PointTier } from './annotation.ts';
import { isMisheard } from './drafts.ts';
import { spanIndexAt } from './find.ts';
import { ownTiers } from './speaker-edits.ts';
import { speakerOfTier, tierOfSpeaker } from './speaker-tiers.ts';
import { holdsAlignment, isNamedAfter } from './speakers.ts';
import { type Grid, type Mark, middleOf, type Span, spanOf, type Tier } from './tier.ts';
import { inTimeOrder, type TierDoubt } from './tier-doubt.ts';

const DRAFT_TIER = 'draft';
/** A point repeats its text after one of these. A text that has since been changed in the file is therefore no draft. */
const [DRAFT, DOUBTFUL] = ['draft: ', 'doubtful: '];
/** Keeps the point of an utterance off that of its middle word. */
const APART_SECONDS = 0.001;

/** What a file says of one speaker's drafts. */
export interface FileDrafts {
  /** What the speaker's tiers are named after; blank for the only speaker. */
  stem: string;
  utterances: (Interval & { tier: string })[];
  doubtful: (Interval & { tier: string })[];
}

export function draftTiers(grid: Grid): PointTier[] {
  const own = ownTiers(grid);
  const drafted = own.filter(({ marks }) => marks.some((mark) => mark.drafted));
  const isSeveral = own.filter(({ role }) => role === 'utterances').length > 1;
  const stems = Map.groupBy(drafted, ({ name }) => (isSeveral || isNamedAfter(own, name) ? name : ''));
  return Array.from(stems, ([stem, tiers]): PointTier => {
    const doubts = own.flatMap(({ name, doubts = [] }) =>
      speakerOfTier(name) === stem ? doubts.filter(isMisheard) : [],
    );
    const points = new Map(doubts.map((doubt) => [middleOf(doubt), DOUBTFUL + doubt.text]));
    for (const tier of tiers)
      for (const [index, { drafted, text }] of tier.marks.entries()) {
        const time = middleOf(spanOf(grid, tier, index));
        if (drafted) points.set(points.has(time) ? time + APART_SECONDS : time, DRAFT + text);
      }
    const items = Array.from(points, ([time, text]) => ({ time, text })).sort((a, b) => a.time - b.time);
    return { name: tierOfSpeaker(stem, DRAFT_TIER), kind: 'point', items };
  });
}

/** A tier of that name with other labels in it is the user's own. */
function isDraftTier(tier: AnnotationTier): tier is PointTier {
  return (
    tier.kind === 'point' &&
    tier.name === tierOfSpeaker(speakerOfTier(tier.name), DRAFT_TIER) &&
    tier.items.length > 0 &&
    tier.items.every(({ text }) => text.startsWith(DRAFT) || text.startsWith(DOUBTFUL))
  );
}

/** A file's drafts, and its tiers less those that do nothing but mark them. */
export function readDrafts({ tiers }: Annotation): { tiers: AnnotationTier[]; drafts: FileDrafts[] } {
  const drafts = tiers.filter(isDraftTier).map(({ name, items: points }): FileDrafts => {
    const stem = speakerOfTier(name);
    const marked = (prefix: string, isOwn: (tier: AnnotationTier) => boolean): FileDrafts['utterances'] =>
      points.flatMap(({ time, text }) =>
        tiers
          .filter((tier) => tier.kind === 'interval')
          .filter(isOwn)
          .flatMap((tier) => {
            const item = tier.items[spanIndexAt(tier.items, time)];
            return item && prefix + item.text === text ? [{ ...item, tier: tier.name }] : [];
          })
          .slice(0, 1),
      );
    return {
      stem,
      utterances: marked(DRAFT, (tier) => (stem === '' ? !holdsAlignment(tier) : tier.name === stem)),
      doubtful: marked(DOUBTFUL, (tier) => holdsAlignment(tier) && speakerOfTier(tier.name) === stem),
    };
  });
  return { tiers: tiers.filter((tier) => !isDraftTier(tier)), drafts };
}

const draftsOfTier = (drafts: readonly FileDrafts[], name: string): FileDrafts | undefined =>
  drafts.find(({ stem }) => stem === name) ?? drafts.find(({ stem }) => stem === speakerOfTier(name));

/** A test of whether a tier's interval lies in a draft of its speaker's. */
export function draftTest(drafts: readonly FileDrafts[], tier: string): (interval: Span) => boolean {
  const { utterances = [] } = draftsOfTier(drafts, tier) ?? {};
  return (interval) => middleOf(interval) < utterances[spanIndexAt(utterances, middleOf(interval))]?.end;
}

/**
 * Imported tiers with their drafts marked. The labels of a draft's words and phones are the aligner's, so they follow a
 * correction. Their boundaries stay as imported, since a person may have moved them in the file.
 */
export function withDrafts(grid: Grid, drafts: readonly FileDrafts[]): Tier[] {
  return grid.tiers.map((tier) => {
    const own = draftsOfTier(drafts, tier.name);
    if (!own || tier.kind === 'point') return tier;
    const starts = new Set(own.utterances.filter((each) => each.tier === tier.name).map(({ start }) => start));
    const isInDraft = draftTest([own], tier.name);
    const marks = tier.marks.map((mark, index): Mark => {
      if (starts.has(mark.time)) return { ...mark, typed: false, drafted: true };
      return holdsAlignment(tier) && isInDraft(spanOf(grid, tier, index)) ? { ...mark, typed: false } : mark;
    });
    const doubts = own.doubtful
      .filter((word) => word.tier === tier.name && isInDraft(word))
      .map(
        ({ start, end, text }): TierDoubt => ({ start, end, text, reason: 'misheard', detail: '', verdict: 'open' }),
      );
    return { ...tier, marks, ...(doubts.length > 0 && { doubts: inTimeOrder(doubts) }) };
  });
}
