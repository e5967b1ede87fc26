import { applyAlignment } from './aligned.ts';
import { type Interval, throughout } from './annotation.ts';
import { isAnswered } from './answers.ts';
import { applyChanges, type Change } from './change.ts';
import type { WordsAndPhones } from './labelled-words.ts';
import { declaredAmong, misheardAmong, renewDoubts } from './renewed-doubts.ts';
import type { TierPair } from './speaker-tiers.ts';
import { type Grid, type Mark, type Span, type Tier, tierNamed } from './tier.ts';
import type { DoubtReason, TierDoubt } from './tier-doubt.ts';
import { ensureTier } from './tier-edits.ts';
import { UnsaidWords } from './unsaid.ts';

/** What the aligner found of one speaker. */
export interface AlignedTiers {
  /** Gapless from the first utterance's start to the last one's end; pauses are blank. No words for a text of phones. */
  words: Interval[];
  phones: Interval[];
  /** Of the boundary after each phone but the last. */
  confidence: number[];
  /** Of the recording. */
  duration: number;
  doubts: TierDoubt[];
  /** The words that were judged not to have been said; for a text of phones, the phones. */
  unsaid: Interval[];
  /** For a text with speakers' labels: where this speaker's turns were found. */
  turns?: Interval[];
}

/** The tiers that one speaker is aligned into, and that of their utterances if they are one of several. */
export type Targets = TierPair & { utteranceTier?: string };

export function hasImportedLabels(tier: Tier | undefined, { start, end }: Span): boolean {
  return (
    tier?.marks.some(({ time, state, typed }) => typed && state === 'imported' && time >= start && time < end) ?? false
  );
}

export interface AlignmentChanges {
  changes: Change[];
  lapsed: Mark[];
  /** Of the doubts that are open in what was aligned. */
  doubts: DoubtReason[];
}

/** One speaker's changes. Doubts and the marks of unsaid words go to the words, or else to the phones. */
export function speakerChanges(
  grid: Grid,
  { aligned, targets: { wordTier, phoneTier, utteranceTier } }: { aligned: AlignedTiers; targets: Targets },
): AlignmentChanges {
  const confidences = new Map(aligned.confidence.map((confidence, i) => [aligned.phones[i].end, confidence]));
  const confidenceAt = (time: number): number | null => confidences.get(time) ?? null;
  // A text of turns covers the whole recording, so what it gave a speaker elsewhere the last time must go.
  const [from, to] = aligned.turns ? [0, aligned.duration] : [aligned.phones[0].start, aligned.phones.at(-1)?.end];
  const span = { start: from, end: Math.min(grid.end, to ?? 0) };
  const fills = [
    ...new Map([
      ...(utteranceTier && aligned.turns ? [[utteranceTier, aligned.turns] as const] : []),
      [wordTier, aligned.words],
      [phoneTier, aligned.phones],
    ]),
  ].filter(
    ([name, intervals]) =>
      intervals.length > 0 && (name === phoneTier || !hasImportedLabels(tierNamed(grid, name), span)),
  );
  const doubted = fills.some(([name]) => name === wordTier) ? wordTier : phoneTier;
  const result: AlignmentChanges = { changes: [], lapsed: [], doubts: [] };
  for (const [name, items] of fills) {
    const intervals = aligned.turns ? throughout(name, items, aligned.duration).items : items;
    const { tier, changes: made } = ensureTier(applyChanges(grid, result.changes), name);
    const [found, judged] = name === doubted ? [aligned.doubts, aligned.unsaid] : [[], []];
    const declared = declaredAmong(tier, span, intervals);
    const misheard = misheardAmong(grid, tier, span, intervals);
    const isJudged = new UnsaidWords(judged.map((word) => ({ ...word, tier: name }))).testFor(name);
    const unsaid = new Set(
      [...intervals.filter((each) => each.text !== '' && isJudged(each)), ...declared].map(({ start }) => start),
    );
    const applied = applyAlignment(grid, tier, span, { intervals, method: 'aligner', confidenceAt, unsaid });
    const [filled] = applyChanges({ ...grid, tiers: [tier] }, applied.changes).tiers;
    const renewed = renewDoubts(grid, filled, span, { found: [...found, ...misheard], declared });
    result.changes.push(...made, ...applied.changes, ...renewed.changes);
    result.lapsed = result.lapsed.concat(applied.lapsed);
    result.doubts = result.doubts.concat(renewed.open.map(({ reason }) => reason));
  }
  return result;
}

/** What is in a speaker's two tiers, for an alignment to be built around. */
export function wordsAndPhones(grid: Grid, { wordTier, phoneTier }: TierPair): WordsAndPhones {
  const [words, phones] = [wordTier === phoneTier ? undefined : tierNamed(grid, wordTier), tierNamed(grid, phoneTier)];
  const answers = [words, phones].flatMap((tier) => tier?.doubts?.filter(isAnswered) ?? []);
  return { words: words?.marks ?? [], phones: phones?.marks ?? [], end: grid.end, answers };
}
