// Who chose an utterance's speaker, and what a person can say of it.
import { type Change, marksChange } from '../annotation/change.ts';
import { isFixed } from '../annotation/checked.ts';
import { doubtsChange } from '../annotation/doubts.ts';
import { alignedTiersOf, hasWorkWithin, isDraft } from '../annotation/drafts.ts';
import { utteranceTiers } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { type Grid, newMark, type Span, type Tier } from '../annotation/tier.ts';
import type { TierDoubt } from '../annotation/tier-doubt.ts';
import { answersIn, overlap, type TierUtterance, utterancesOfTier } from '../annotation/utterance-edits.ts';
import { hasText, UNTRANSCRIBED } from '../annotation/utterances.ts';
import { InputError } from '../errors.ts';

/**
 * - automatic: the only state in which an utterance may be moved or cut by its voice
 * - kept: a person has typed, confirmed, reshaped or checked something in it, or it came from a file
 * - chosen: a person has said whose it is, and it teaches that speaker's voice
 */
export type SpeakerState = 'automatic' | 'kept' | 'chosen';

export function speakerStateOf(grid: Grid, utterance: TierUtterance, names: TierPair): SpeakerState {
  const { tier, index, text } = utterance;
  const answers = answersIn(utterance);
  if (answers.some(({ reason }) => reason === 'speaker')) return 'chosen';
  const isKept =
    answers.length > 0 ||
    tier.marks[index].typed ||
    (hasText(text) && !isDraft(utterance)) ||
    [index, index + 1].some((edge) => isFixed(tier.marks, edge)) ||
    alignedTiersOf(grid, utterance, names).some((each) => hasWorkWithin(each, utterance));
  return isKept ? 'kept' : 'automatic';
}

/** Whether the speakers of a recording have a microphone each, so that no voice need be told from another. */
export function haveOwnMicrophones(tiers: readonly Tier[]): boolean {
  return new Set(tiers.map(({ channel }) => channel).filter((channel) => typeof channel === 'number')).size > 1;
}

/** Whether a recording has several speakers on one microphone, and an utterance whose speaker is still automatic. */
export function mayBeRedone(grid: Grid, names: TierPair): boolean {
  const tiers = utteranceTiers(grid, names);
  const spoken = tiers.map((tier) => utterancesOfTier(grid, tier)).filter((own) => own.length > 0);
  return (
    spoken.length > 1 &&
    !haveOwnMicrophones(tiers) &&
    spoken.flat().some((utterance) => speakerStateOf(grid, utterance, names) === 'automatic')
  );
}

export function voiceDoubt({ start, end }: Span, reason: 'speaker' | 'overlap'): TierDoubt {
  return { start, end, text: '', reason, detail: '', verdict: 'open' };
}

/** Records that a person has given a span to the speaker of a tier. */
export function chooseSpeaker(tier: Pick<Tier, 'id'>, span: Span): Change[] {
  return doubtsChange(tier, [], [{ ...voiceDoubt(span, 'speaker'), verdict: 'right' }]);
}

/** Makes a speaker speak throughout a span. An utterance of theirs that reaches it grows, and otherwise they get a new one. */
export function speakThroughout(grid: Span, tier: Tier, span: Span): Change[] {
  const reach = { start: span.start - Number.EPSILON * grid.end, end: span.end + Number.EPSILON * grid.end };
  const near = utterancesOfTier(grid, tier).filter((utterance) => overlap(utterance, reach));
  if (near.length > 1) throw new InputError(`${tier.name} has two utterances at this time. Join them first.`);
  const [own] = near;
  const [start, end] = [
    Math.min(span.start, own?.start ?? grid.end),
    Math.min(grid.end, Math.max(span.end, own?.end ?? 0)),
  ];
  const old = tier.marks.filter(({ time }) => time >= start && time < end);
  const first = own ? tier.marks[own.index] : newMark(start, 'manual', { text: UNTRANSCRIBED });
  const isClosed = end >= grid.end || tier.marks.some(({ time }) => time === end);
  return marksChange(tier, old, [
    first.time === start ? first : { ...first, time: start, state: 'manual' },
    ...(isClosed ? [] : [newMark(end, 'manual')]),
  ]);
}
