// ELAN's rules for a tier that depends on another.
import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { speakerOfTier, tierOfSpeaker } from '../annotation/speaker-tiers.ts';
import { holdsAlignment, mayHoldUtterances } from '../annotation/speakers.ts';
import type { Span } from '../annotation/tier.ts';
import { quoted } from './draft.ts';
import type { EafAnnotation, EafTier } from './eaf.ts';
import type { Fitting } from './losses.ts';
import { overlapOf } from './source-match.ts';

/** Its times are whole units of the document's. */
export interface PlannedAnnotation extends Interval {
  old?: EafAnnotation;
  /** Whether its start and its end are to be written. */
  isMoved: boolean[];
  parent?: PlannedAnnotation;
}

export interface PlannedTier {
  /** As the document has it, and as the annotation has. */
  old?: EafTier;
  own?: IntervalTier;
  name: string;
  speaker?: string;
  parent?: PlannedTier;
  /** ELAN's name for how it depends on its parent. */
  constraint?: string;
  /** In time order. */
  annotations: PlannedAnnotation[];
}

export const isSymbolic = ({ constraint }: { constraint?: string }): boolean =>
  constraint?.startsWith('Symbolic') ?? false;

const hasLabels = ({ items }: IntervalTier): boolean => items.some(({ text }) => text !== '');
const isMoved = (annotation: PlannedAnnotation): boolean => annotation.isMoved.includes(true);

export function hasNewTimes({ annotations, old }: PlannedTier): boolean {
  return annotations.length !== old?.items.length || annotations.some(isMoved);
}

/** The parent's annotation that has most of a span. */
function holderOf(parent: PlannedTier | undefined, span: Span): PlannedAnnotation | undefined {
  const above = parent?.annotations ?? [];
  return above
    .slice(Math.max(0, spanIndexAt(above, span.start)), spanIndexAt(above, span.end) + 1)
    .filter((each) => overlapOf(each, span) > 0)
    .sort((a, b) => overlapOf(b, span) - overlapOf(a, span))[0];
}

/** Puts each annotation under its parent's, and says so if one reaches outside. ELAN wants none to. */
function liesWithin(tier: PlannedTier, parent: PlannedTier, fitting: Fitting): boolean {
  for (const annotation of tier.annotations) annotation.parent = holderOf(parent, annotation);
  const stray = tier.annotations.find(
    ({ start, end, parent: holder }) => end > start && !(holder && start >= holder.start && end <= holder.end),
  );
  if (stray)
    fitting.remarks.push(
      `${quoted(tier.name)} will not depend on ${quoted(parent.name)}, for ${quoted(stray.text)} at ${stray.start / 1000} s reaches outside that tier's labels.`,
    );
  return !stray;
}

/** A subdivision's outer edges are its parent's. It tells whether the annotations then divide their parents with no gap. */
function subdivides(tier: PlannedTier, fitting: Fitting): boolean {
  const families = [...Map.groupBy(tier.annotations, (annotation) => holderOf(tier.parent, annotation))];
  if (
    families.some(([parent, family]) => !parent || family.some(({ start }, i) => i > 0 && start !== family[i - 1].end))
  )
    return false;
  for (const [parent, family] of families)
    for (const [side, edge] of (['start', 'end'] as const).entries()) {
      const outer = family.at(-side);
      if (!parent || !outer || outer[edge] === parent[edge]) continue;
      if (outer.isMoved[side])
        fitting.lose(
          'a subdivision with other edges than its parent',
          `${quoted(outer.text)} in ${quoted(tier.name)} keeps those of ${quoted(parent.text)}`,
        );
      [outer[edge], outer.isMoved[side]] = [parent[edge], true];
    }
  return true;
}

/** Loosens the dependence of a tier with times of its own, as far as changes to it or to its parent demand. */
export function fitToParent(tier: PlannedTier, fitting: Fitting): void {
  const { parent } = tier;
  if (parent ? !(hasNewTimes(tier) || hasNewTimes(parent)) : tier.constraint === undefined) return;
  const hasGaps = tier.constraint === 'Time_Subdivision' && !subdivides(tier, fitting);
  if (!parent || !liesWithin(tier, parent, fitting)) [tier.parent, tier.constraint] = [undefined, undefined];
  else if (hasGaps) {
    fitting.remarks.push(
      `${quoted(tier.name)} now has gaps, so it will be included in ${quoted(parent.name)} and no longer subdivide it.`,
    );
    tier.constraint = 'Included_In';
  }
  // ELAN spreads boundaries that have no time between their neighbours, which would move them.
  for (const family of Map.groupBy(tier.annotations, (annotation) => annotation.parent).values())
    if (family.some(isMoved) || tier.constraint !== tier.old?.constraint)
      for (const annotation of family) annotation.isMoved = [true, true];
}

/** Lengths that differ by no more than this come from rounding. */
const ROUNDING_UNITS = 2;

/**
 * Puts each annotation of a tier of references under its parent, whose time it shares. Where a parent can have only one,
 * several are joined. It tells whether that holds all of the tier, which it does not if its times were set one by one.
 */
export function inFamilies(tier: PlannedTier, fitting: Fitting): boolean {
  const byId = new Map(tier.parent?.annotations.map((each) => [each.old?.id, each]));
  const families = Map.groupBy(tier.annotations, (annotation) => {
    const id = annotation.old?.element.attribute('ANNOTATION_REF');
    return (id === undefined ? undefined : byId.get(id)) ?? holderOf(tier.parent, annotation);
  });
  let isWhole = !families.get(undefined)?.some(({ text }) => text !== '');
  tier.annotations = [...families].flatMap(([parent, family]) => {
    if (!parent) return [];
    const isChanged =
      family.some(isMoved) || family.some(({ old }) => old?.element.attribute('ANNOTATION_REF') !== parent.old?.id);
    if (!isChanged) return family.map((annotation) => ({ ...annotation, parent }));
    if (tier.constraint === 'Symbolic_Subdivision') {
      const lengths = family.map(({ start, end }) => end - start);
      isWhole &&= !family.some(isMoved) || lengths.every((length) => Math.abs(length - lengths[0]) <= ROUNDING_UNITS);
      return family.map((annotation) => ({ ...annotation, parent }));
    }
    const text = family.flatMap((annotation) => annotation.text || []).join(' ');
    if (family.length > 1)
      fitting.lose(
        'several labels where a tier has one for each of its parent',
        `those of ${quoted(tier.name)} are joined, as in ${quoted(text)}`,
      );
    return [{ ...(family.find(({ old }) => old) ?? family[0]), text, parent }];
  });
  tier.annotations.sort((a, b) => a.start - b.start);
  return isWhole;
}

/** The tier that this one depended on in ELAN; else for phones their words, and for words their utterances. */
function wantedParent(tiers: readonly IntervalTier[], tier: IntervalTier): IntervalTier | undefined {
  const named = (name: string): IntervalTier | undefined => tiers.find((each) => each.name === name && each !== tier);
  if (tier.parent !== undefined) return named(tier.parent);
  if (!holdsAlignment(tier)) return undefined;
  const stem = speakerOfTier(tier.name);
  const words = named(tierOfSpeaker(stem, 'words'));
  const spoken = tiers.filter((each) => mayHoldUtterances(each) && hasLabels(each));
  const utterances = stem === '' ? (spoken.length === 1 ? spoken[0] : undefined) : named(stem);
  return words && hasLabels(words) ? words : utterances;
}

/** Makes the tiers that are new to the document depend on their parents, where ELAN allows it. */
export function attachNewTiers(tiers: readonly PlannedTier[], fitting: Fitting): void {
  const own = tiers.flatMap((tier) => tier.own ?? []);
  const parents = new Map(
    tiers.map((tier) => {
      const wanted = !tier.old && tier.own && wantedParent(own, tier.own);
      return [tier, wanted ? tiers.find((each) => each.own === wanted) : undefined];
    }),
  );
  for (const [tier, wanted] of parents) {
    let ancestor = wanted;
    for (let steps = 0; ancestor && ancestor !== tier && steps < tiers.length; steps++)
      ancestor = parents.get(ancestor);
    // Times can be included only in a tier that has times of its own.
    let parent = wanted;
    while (parent && isSymbolic(parent)) parent = parent.parent;
    if (!parent || ancestor === tier || !liesWithin(tier, parent, fitting)) continue;
    const coincides = tier.annotations.every(
      ({ start, end, parent: holder }) => start === holder?.start && end === holder.end,
    );
    const isGloss = coincides && !holdsAlignment(tier.own ?? tier) && ![...parents.values()].includes(tier);
    [tier.parent, tier.constraint] = [parent, isGloss ? 'Symbolic_Association' : 'Included_In'];
  }
}
