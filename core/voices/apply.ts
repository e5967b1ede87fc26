// Puts the turns that were found by voice into their speakers' tiers, with their words and phones.
import { applyChanges, type Change } from '../annotation/change.ts';
import { doubtsChange, isOpen, wordsAt } from '../annotation/doubts.ts';
import { alignedTiersOf, hasWorkWithin } from '../annotation/drafts.ts';
import { indexAt } from '../annotation/find.ts';
import { type Carried, replaceIntervals } from '../annotation/replace-intervals.ts';
import { pairFor } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import {
  type Grid,
  type Mark,
  middleOf,
  proposedMark,
  type Span,
  spanOf,
  type Tier,
  tierNamed,
} from '../annotation/tier.ts';
import { type DoubtReason, isOfVoices, type TierDoubt } from '../annotation/tier-doubt.ts';
import { overlap, type TierUtterance } from '../annotation/utterance-edits.ts';
import { hasText } from '../annotation/utterances.ts';
import { tokensOf } from '../corpus/utterance-text.ts';
import { speakerStateOf, voiceDoubt } from './choices.ts';
import { type PlannedUtterance, type VoicePlan, wordSpansOf } from './plan.ts';
import { dropEmptyVoices, nameMicrophones, voiceTiers } from './tiers.ts';
import type { Turn } from './voiced.ts';

export interface AppliedVoices {
  changes: Change[];
  /** How many turns went to another tier. */
  moved: number;
  /** How many changes of speaker were found within utterances. */
  cuts: number;
  /** Of the doubts that were raised. */
  doubts: DoubtReason[];
}

/** What leaves each tier and what comes to it. An hour has many turns, so each tier is then rewritten once. */
class Transfers {
  readonly #tiers = new Map<Tier, { gone: Span[]; added: Carried[]; dropped: TierDoubt[]; raised: TierDoubt[] }>();

  of(tier: Tier): { gone: Span[]; added: Carried[]; dropped: TierDoubt[]; raised: TierDoubt[] } {
    const transfer = this.#tiers.get(tier) ?? { gone: [], added: [], dropped: [], raised: [] };
    this.#tiers.set(tier, transfer);
    return transfer;
  }

  /** Moves the labels and the doubts within a span. */
  move(grid: Span, from: Tier, to: Tier, span: Span): void {
    for (const { index, ...word } of wordsAt(grid, from, span).filter((each) => holds(span, each))) {
      this.of(from).gone.push(word);
      this.of(to).added.push({ first: from.marks[index], next: from.marks[index + 1] });
    }
    const doubts = (from.doubts ?? []).filter((doubt) => holds(span, doubt));
    this.of(from).dropped.push(...doubts);
    this.of(to).raised.push(...doubts);
  }

  changes(grid: Span): Change[] {
    return [...this.#tiers].flatMap(([tier, { gone, added, dropped, raised }]) => [
      ...replaceIntervals(grid, tier, gone, added),
      ...doubtsChange(tier, dropped, raised),
    ]);
  }
}

const holds = ({ start, end }: Span, inner: Span): boolean => middleOf(inner) >= start && middleOf(inner) < end;

/** The utterance as it is now, unless it has changed since it was planned, or its speaker is no longer automatic. */
function stillAutomatic(grid: Grid, planned: PlannedUtterance, names: TierPair): TierUtterance | undefined {
  const tier = grid.tiers.find(({ id }) => id === planned.tier);
  if (!tier) return undefined;
  const index = indexAt(tier.marks, planned.start);
  const utterance = { tier, index, text: tier.marks[index].text, ...spanOf(grid, tier, index) };
  const isSame =
    (['start', 'end', 'text'] as const).every((key) => utterance[key] === planned[key]) &&
    JSON.stringify(wordSpansOf(grid, utterance, names)) === JSON.stringify(planned.words);
  return isSame && speakerStateOf(grid, utterance, names) === 'automatic' ? utterance : undefined;
}

/** The text of each turn. A quotation mark or the like stays with the word that it touches. */
function textsOf(text: string, turns: readonly Turn[]): string[] {
  if (!hasText(text)) return turns.map(() => text);
  const tokens = tokensOf(text);
  const cuts = turns.map(({ firstWord }) => {
    if (firstWord === 0) return 0;
    const [before, word] = tokens.slice(firstWord - 1, firstWord + 1);
    const space = text.lastIndexOf(' ', word.start);
    return space >= before.end ? space : word.start;
  });
  return cuts.map((cut, index) => text.slice(cut, cuts[index + 1]).trim());
}

/** Whether a speaker has nothing, and no one has done anything, in a span. */
function isFree(grid: Grid, tier: Tier, span: Span, names: TierPair): boolean {
  return [tier, ...alignedTiersOf(grid, { tier }, names)].every((each) => {
    const marks = each.marks.slice(indexAt(each.marks, span.start), indexAt(each.marks, span.end) + 1);
    return marks.every(({ time, text }) => text === '' || time >= span.end) && !hasWorkWithin(each, span);
  });
}

function recut(utterance: TierUtterance, turns: readonly Turn[]): Carried[] {
  const [first, next] = utterance.tier.marks.slice(utterance.index, utterance.index + 2);
  const cut = (time: number): Mark => proposedMark(time, null, 'voices');
  const texts = textsOf(utterance.text, turns);
  return turns.map(({ start, end }, index) => ({
    first: {
      ...(start === first.time ? first : cut(start)),
      text: texts[index],
      ...(first.drafted && { drafted: true }),
    },
    next: end === utterance.end ? next : cut(end),
  }));
}

/** Changes only utterances whose speaker is automatic. One stays if the speaker whom it would go to has something there. */
export function applyVoices(
  given: Grid,
  names: TierPair,
  plan: VoicePlan,
  turns: readonly (readonly Turn[])[],
): AppliedVoices {
  if (plan.utterances.length === 0) return { changes: nameMicrophones(given, names), moved: 0, cuts: 0, doubts: [] };
  const count = turns.flat().reduce((most, { speaker }) => Math.max(most, speaker + 1), 1);
  const { grid, tiers, changes } = voiceTiers(given, names, plan, count);
  const pairs = new Map(
    grid.tiers.map((tier) => {
      const { wordTier, phoneTier } = pairFor(grid, tier, names);
      return [tier, [...new Set([wordTier, phoneTier])].map((name) => tierNamed(grid, name))];
    }),
  );
  const transfers = new Transfers();
  const result: Omit<AppliedVoices, 'changes'> = { moved: 0, cuts: 0, doubts: [] };
  for (const [index, planned] of plan.utterances.entries()) {
    const utterance = stillAutomatic(grid, planned, names);
    if (!utterance) continue;
    const from = utterance.tier;
    const isTaken = ({ speaker, ...span }: Turn): boolean =>
      tiers[speaker] !== from &&
      (!isFree(grid, tiers[speaker], span, names) ||
        transfers
          .of(tiers[speaker])
          .added.some(({ first, next }) => overlap(span, { start: first.time, end: next?.time ?? grid.end })));
    if (turns[index].some(isTaken)) continue;
    const old = (from.doubts ?? []).filter(
      (doubt) => isOpen(doubt) && isOfVoices(doubt.reason) && holds(utterance, doubt),
    );
    transfers.of(from).dropped.push(...old);
    transfers.of(from).gone.push(utterance);
    result.cuts += turns[index].length - 1;
    for (const [at, carried] of recut(utterance, turns[index]).entries()) {
      const turn = turns[index][at];
      const to = tiers[turn.speaker];
      const doubts = [
        ...(turn.isUnsure ? [voiceDoubt(turn, 'speaker')] : []),
        ...turn.overlaps.map((span) => voiceDoubt(span, 'overlap')),
      ];
      transfers.of(to).added.push(carried);
      transfers.of(to).raised.push(...doubts);
      result.doubts.push(...doubts.map(({ reason }) => reason));
      if (to === from) continue;
      result.moved++;
      for (const [kind, source] of pairs.get(from)?.entries() ?? []) {
        const target = pairs.get(to)?.[kind];
        if (source && target) transfers.move(grid, source, target, turn);
      }
    }
  }
  const moves = transfers.changes(grid);
  return { ...result, changes: [...changes, ...moves, ...dropEmptyVoices(applyChanges(grid, moves), names)] };
}
