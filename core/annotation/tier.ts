import type { TierDoubt } from './tier-doubt.ts';

/**
 * - proposed: placed by a method, and the only state that automatic work may change
 * - accepted: a proposal that a person looked at and kept
 * - bulk: a proposal accepted with many others, unseen
 * - manual: placed or moved by a person
 * - imported: read from a file
 */
export const MARK_STATES = ['proposed', 'accepted', 'bulk', 'manual', 'imported'] as const;
export type MarkState = (typeof MARK_STATES)[number];

/** A point, or a boundary together with the label of the interval that it begins. A tier knows it by its time. */
export interface Mark {
  time: number;
  text: string;
  /** Whether the label came from a person or a file, rather than from an aligner. */
  typed: boolean;
  state: MarkState;
  confidence: number | null;
  /** The method that first proposed it, and at what time. */
  method: string | null;
  proposedTime: number | null;
  /** Set on a word that was judged or declared not to have been said. */
  unsaid?: true;
  /** Set on an utterance whose text is a recogniser's, until a person confirms it or types over it. */
  drafted?: true;
  /** Who placed, moved or accepted it, if that is known. */
  checker?: string;
}

export const TIER_ROLES = ['utterances', 'other'] as const;

/** What is known of a tier beyond what its name says. `speakers.ts` reads the two together. */
export interface TierOwner {
  /** Words and phones are known by their tiers' names. */
  role?: (typeof TIER_ROLES)[number];
  speaker?: string;
  /** That of its speaker's microphone, from 0. */
  channel?: number | 'mix';
  /** That which its file gives its text, as a code. */
  language?: string;
}

export interface TierInfo extends TierOwner {
  id: number;
  name: string;
  kind: 'interval' | 'point';
  /** Tiers are shown in rising order of this. */
  position: number;
  /** Set on a colleague's tier that is here for comparison, and is not exported. */
  labeller: string | null;
  /** What its speaker was called before, the earliest first, since a transcript may still call them so. */
  formerSpeakers?: readonly string[];
}

export interface Tier extends TierInfo {
  /** In time order. An interval tier's first mark is the recording's start: it holds a label, and is no boundary. */
  marks: readonly Mark[];
  /** Rising times at which a person removed a proposal, so that it is not proposed again. */
  rejected: readonly number[];
  /** In time order; absent if it has none. */
  doubts?: readonly TierDoubt[];
}

/** The tiers of one recording, which all run from `start` to `end`. */
export interface Grid {
  start: number;
  end: number;
  tiers: readonly Tier[];
}

export interface Span {
  start: number;
  end: number;
}

export const middleOf = ({ start, end }: Span): number => (start + end) / 2;

/** No edit makes an interval shorter than this. */
export const LEAST_INTERVAL_SECONDS = 0.0001;

export function newMark(time: number, state: MarkState, more: Partial<Mark> = {}): Mark {
  return { time, text: '', typed: false, state, confidence: null, method: null, proposedTime: null, ...more };
}

export function proposedMark(time: number, confidence: number | null, method: string, text = ''): Mark {
  return newMark(time, 'proposed', { confidence, method, proposedTime: time, text });
}

export function withDrafted({ drafted: _, ...mark }: Mark, isDrafted: boolean): Mark {
  return isDrafted ? { ...mark, drafted: true } : mark;
}

export function withChecker({ checker: _, ...mark }: Mark, checker: string | undefined): Mark {
  return checker ? { ...mark, checker } : mark;
}

/** The mark with its check taken back. */
export function asProposal(mark: Mark): Mark {
  return { ...withChecker(mark, undefined), state: 'proposed', proposedTime: mark.proposedTime ?? mark.time };
}

export function sameMark(a: Mark, b: Mark): boolean {
  return (
    a.time === b.time &&
    a.text === b.text &&
    a.typed === b.typed &&
    a.state === b.state &&
    a.confidence === b.confidence &&
    a.method === b.method &&
    a.proposedTime === b.proposedTime &&
    a.unsaid === b.unsaid &&
    a.drafted === b.drafted &&
    a.checker === b.checker
  );
}

/** Random, so that a window can make a tier without asking the store. */
export function newTierId(): number {
  return 1 + Math.floor(Math.random() * 2 ** 47);
}

/** Only the fields that are set. */
export function ownerOf({
  role,
  speaker,
  channel,
  language,
}: { [Key in keyof TierOwner]?: TierOwner[Key] | null }): TierOwner {
  return Object.fromEntries(
    Object.entries({ role, speaker, channel, language }).filter(([, value]) => (value ?? null) !== null),
  );
}

export function infoOf({ id, name, kind, position, labeller, formerSpeakers, ...rest }: TierInfo): TierInfo {
  return { id, name, kind, position, labeller, ...ownerOf(rest), ...(formerSpeakers && { formerSpeakers }) };
}

/** The index of the first mark that is a boundary or a point. */
export function firstBoundary(tier: Pick<Tier, 'kind'>): number {
  return tier.kind === 'interval' ? 1 : 0;
}

/** The interval that the mark at `index` begins; for a point, the point itself. */
export function spanOf(grid: Span, tier: Tier, index: number): Span {
  const start = tier.marks[index].time;
  return { start, end: tier.kind === 'point' ? start : (tier.marks[index + 1]?.time ?? grid.end) };
}

/** The user's own interval tier of this name. */
export function tierNamed(grid: Grid, name: string): Tier | undefined {
  return grid.tiers.find((tier) => tier.name === name && tier.kind === 'interval' && tier.labeller === null);
}
