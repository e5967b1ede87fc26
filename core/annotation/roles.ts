import type { Annotation, AnnotationTier, Interval, IntervalTier } from './annotation.ts';
import { spanIndexAt } from './find.ts';
import { isSpeakerCode } from './speaker-labels.ts';
import { flexTierOf, holdsAlignment, isNamedAfter, mayHoldUtterances } from './speakers.ts';
import { middleOf } from './tier.ts';
import { isFoundTier } from './utterances.ts';

/** Names that say what a tier holds, and not whose it is. */
const TEXT_NAME = /^(phrases?|utterances?|sentences?|text|ortho?\w*|transcript\w*|ipus?|satz|äußerung)$/i;
const ANALYSIS_NAME =
  /(^|[^a-z])(syll?|syllables?|silben?|moras?|foot|feet|ton(es?|al)|tobi|stress|accents?|pos|morph\w*|lemmas?|tokens?|ipa|x?-?sampa|phon\w*|vot|vowels?|consonants?|targets?|wort|wörter|mots?|palabras?|mau|kan)([^a-z]|$)/i;
/** Beside a tier of words, these are never the text. */
const PART_NAME =
  /^(syll?|syllables?|silben?|moras?|foot|feet|tones|tobi|stress|accents?|pos|morph\w*|lemmas?|phonemes?)$/i;
/** Edges this near to each other were put together on purpose. */
const SAME_EDGE_SECONDS = 0.02;
const LONGEST_PART_SECONDS = 0.7;

const labelsOf = ({ items }: IntervalTier): Interval[] => items.filter(({ text }) => text.trim() !== '');
const shareOf = (items: readonly Interval[], holds: (item: Interval, index: number) => boolean): number =>
  items.filter(holds).length / items.length;
const isNear = (a: number, b: number | undefined): boolean => b !== undefined && Math.abs(a - b) <= SAME_EDGE_SECONDS;
/** Numbers, item codes and ToBI's tones are no words. */
const hasWords = (tier: IntervalTier): boolean =>
  labelsOf(tier).some(({ text }) => !/^[\s\P{L}HL]*$|^\S*\d\S*$/u.test(text));

/** Whether a tier says something about the speech in another: it divides its utterances, repeats them, or marks places in them. */
function isAbout(tier: IntervalTier, other: IntervalTier, isLater: boolean, { start, end }: Annotation): boolean {
  if (tier.speaker !== undefined && other.speaker !== undefined && tier.speaker !== other.speaker) return false;
  const isSamePerson = tier.speaker !== undefined && tier.speaker === other.speaker;
  if (
    tier.rough ||
    (!isSamePerson && (isSpeakerCode(tier.name) || isFoundTier(tier.name)) && !ANALYSIS_NAME.test(tier.name))
  )
    return false;
  const [own, theirs] = [labelsOf(tier), labelsOf(other)];
  const holderOf = (item: Interval): Interval | undefined => theirs[spanIndexAt(theirs, middleOf(item))];
  const liesWithin = (item: Interval): boolean => {
    const holder = holderOf(item);
    return (
      holder !== undefined &&
      item.start >= holder.start - SAME_EDGE_SECONDS &&
      item.end <= holder.end + SAME_EDGE_SECONDS
    );
  };
  // A tier that is named for an analysis need not keep to the edges.
  const isInside = ANALYSIS_NAME.test(tier.name)
    ? (item: Interval) => middleOf(item) < (holderOf(item)?.end ?? 0)
    : liesWithin;
  if (shareOf(own, isInside) < 0.9) return false;
  const rankOf = (each: IntervalTier): number =>
    Number(TEXT_NAME.test(each.name)) -
    Number(ANALYSIS_NAME.test(each.name) || each.name.includes('fonipa')) -
    2 * Number(!hasWords(each));
  if (rankOf(tier) !== rankOf(other) && (rankOf(tier) < 0 || rankOf(other) > 0)) return rankOf(tier) < rankOf(other);
  if (
    shareOf(own, (item) => isNear(item.start, holderOf(item)?.start) && isNear(item.end, holderOf(item)?.end)) >= 0.9
  ) {
    // Two speakers may each have all their words in one interval.
    const isWhole = own.length === 1 && isNear(own[0].start, start) && isNear(own[0].end, end);
    return rankOf(tier) === rankOf(other) ? isLater && (isSamePerson || !isWhole) : rankOf(tier) < rankOf(other);
  }
  // A listener's "mhm" lies within another's turn too, but stands alone.
  const isPart = (item: Interval, i: number): boolean =>
    item.end - item.start < LONGEST_PART_SECONDS &&
    (isNear(item.start, own[i - 1]?.end) || isNear(item.end, own[i + 1]?.start));
  return shareOf(own, isPart) >= 0.7;
}

/** The tiers that their names would let be speakers, each with the one that it is about if it is none. */
function candidatesOf(annotation: Annotation): Map<IntervalTier, IntervalTier | undefined> {
  const named = annotation.tiers.filter(
    (tier): tier is IntervalTier => tier.kind === 'interval' && mayHoldUtterances(tier) && labelsOf(tier).length > 0,
  );
  const subjects = new Map<IntervalTier, IntervalTier | undefined>();
  for (const [i, tier] of named.entries())
    subjects.set(
      tier,
      tier.role || isNamedAfter(annotation.tiers, tier.name)
        ? undefined
        : named.find((other, j) => j !== i && !subjects.get(other) && isAbout(tier, other, i > j, annotation)),
    );
  const words = annotation.tiers.find(
    (tier): tier is IntervalTier =>
      tier.kind === 'interval' && /^words?$/i.test(tier.name) && labelsOf(tier).length > 0,
  );
  for (const [tier, subject] of subjects)
    if (
      !subject &&
      !tier.role &&
      !tier.speaker &&
      !isNamedAfter(annotation.tiers, tier.name) &&
      PART_NAME.test(tier.name)
    )
      subjects.set(tier, words);
  return subjects;
}

/** A sentence for each tier that only its content shows to be no speaker. */
export function tiersPassedOver(annotation: Annotation): string[] {
  if (annotation.tiers.some(holdsAlignment)) return [];
  return [...candidatesOf(annotation)].flatMap(([tier, subject]) =>
    subject
      ? `tier "${tier.name}" seems to be about the speech in "${subject.name}", and is not taken for a speaker.`
      : [],
  );
}

/** A FLEx text may have its words and no phrases. Their times are only equal shares of the phrase. */
function flexWordsOf(tiers: readonly AnnotationTier[], spoken: readonly IntervalTier[]): IntervalTier[] {
  const words = tiers.filter(
    (tier): tier is IntervalTier =>
      tier.kind === 'interval' && !tier.role && flexTierOf(tier.name)?.holds === 'words' && labelsOf(tier).length > 0,
  );
  const speakerOf = ({ name }: IntervalTier): string | undefined => flexTierOf(name)?.speaker;
  return words.filter(
    (tier, i) => ![...spoken, ...words.slice(0, i)].some((other) => speakerOf(other) === speakerOf(tier)),
  );
}

/**
 * The annotation with the roles that its tiers' names, their content and ELAN's dependencies show. Beside a plain `words`
 * or `phones`, tiers of text are likelier to be tones or notes than several speakers, and are left without one.
 */
export function withRoles(annotation: Annotation): Annotation {
  const { tiers } = annotation;
  const candidates = candidatesOf(annotation);
  const spoken = [...candidates].flatMap(([tier, subject]) => (subject ? [] : tier));
  const flexWords = flexWordsOf(tiers, spoken);
  const isDialogue = spoken.length > 1 && !tiers.some((tier) => holdsAlignment(tier) && !tier.name.includes(' - '));
  const withRole = (tier: AnnotationTier): AnnotationTier => {
    if (tier.kind !== 'interval' || holdsAlignment(tier)) return tier;
    if (flexWords.includes(tier)) return { ...tier, role: 'utterances', rough: true };
    if (!mayHoldUtterances(tier) || candidates.get(tier)) return { ...tier, role: 'other' };
    const isKnown = tier.speaker !== undefined || isFoundTier(tier.name) || isNamedAfter(tiers, tier.name);
    return spoken.includes(tier) && (isDialogue || isKnown) ? { ...tier, role: 'utterances' } : tier;
  };
  return { ...annotation, tiers: tiers.map(withRole) };
}
