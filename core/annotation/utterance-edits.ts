import { InputError } from '../errors.ts';
import { applyAlignment } from './aligned.ts';
import { isAnswered } from './answers.ts';
import { acceptMarks, addManualBoundary, boundariesWithin, rejectTimes } from './boundary-edits.ts';
import { applyChanges, type Change, marksChange } from './change.ts';
import { isFixed } from './checked.ts';
import { doubtsChange, isMostlyWithin, isOpen } from './doubts.ts';
import { indexAt } from './find.ts';
import { withLabel } from './label-edits.ts';
import { replaceIntervals } from './replace-intervals.ts';
import { ownTiers, stemOf, utteranceTiers } from './speaker-edits.ts';
import { type TierPair, tierOfSpeaker } from './speaker-tiers.ts';
import { type Grid, type Mark, newMark, type Span, spanOf, type Tier, tierNamed, withDrafted } from './tier.ts';
import { isOfVoices, type TierDoubt } from './tier-doubt.ts';
import { alterTier, emptyTier, freeTierName, makeTier } from './tier-edits.ts';
import { type FoundUtterance, hasText, UNTRANSCRIBED, utteranceTierName } from './utterances.ts';

/** A labelled interval of a tier of utterances. */
export interface TierUtterance extends Span {
  tier: Tier;
  index: number;
  text: string;
}

export function utterancesOfTier(grid: Span, tier: Tier): TierUtterance[] {
  return tier.marks.flatMap(({ text }, index) =>
    text.trim() === '' ? [] : [{ tier, index, text, ...spanOf(grid, tier, index) }],
  );
}

/** All speakers' utterances, by their starts. */
export function utterancesOf(grid: Grid, names: TierPair): TierUtterance[] {
  return utteranceTiers(grid, names)
    .flatMap((tier) => utterancesOfTier(grid, tier))
    .sort((a, b) => a.start - b.start);
}

export const overlap = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;
const labelOf = (text: string): string => (hasText(text) ? text.trim() : UNTRANSCRIBED);
const withRole = (tier: Tier): Change[] => (tier.role ? [] : alterTier(tier, { role: 'utterances' }));

/** The person who types an utterance has heard it, so its start is accepted. */
function retyped(mark: Mark, text: string): Mark {
  const state = mark.state === 'proposed' || mark.state === 'imported' ? 'accepted' : mark.state;
  return withDrafted({ ...mark, text: labelOf(text), typed: true, state }, false);
}

/** Gives an utterance its text, and accepts its edges. A draft is so confirmed, even if its text stays. */
export function setUtteranceText({ tier, index }: TierUtterance, text: string): Change[] {
  const [mark, next] = tier.marks.slice(index, index + 2);
  if (labelOf(text) === mark.text && !mark.drafted) return [];
  return [
    ...marksChange(tier, [mark], [retyped(mark, text)]),
    ...acceptMarks(tier, next ? [next] : []),
    ...withRole(tier),
  ];
}

export function splitUtterance(
  grid: Span,
  { tier, index }: TierUtterance,
  time: number,
  [before, after]: [string, string],
): Change[] {
  const mark = tier.marks[index];
  if (addManualBoundary(grid, tier, time).length === 0) return [];
  const half = (edge: Mark, text: string): Mark =>
    mark.drafted
      ? withDrafted({ ...edge, text: labelOf(text), typed: mark.typed }, hasText(text))
      : withLabel(edge, labelOf(text));
  const halves = [half(mark, before), half(newMark(time, 'manual'), after)];
  return [...marksChange(tier, [mark], halves), ...withRole(tier)];
}

/** Joins an utterance with the same speaker's next. */
export function joinUtterance({ tier, index, text }: TierUtterance): Change[] {
  const next = tier.marks.findIndex((mark, i) => i > index && mark.text.trim() !== '');
  if (next < 0) throw new InputError('This speaker has no later utterance to join it with.');
  const old = tier.marks.slice(index, next + 1);
  const joined = [text, tier.marks[next].text].filter(hasText).join(' ');
  const isDrafted = old.some(({ drafted }) => drafted);
  // A draft that holds a person's text too is still to be confirmed, and may not be drafted again.
  const typed = !isDrafted || old.some((mark) => mark.typed && hasText(mark.text));
  const whole = withDrafted({ ...retyped(old[0], joined), typed }, isDrafted);
  return [...marksChange(tier, old, [whole]), ...withRole(tier)];
}

/** Makes a span blank, and one interval with the blanks around it. */
export function clearSpan(grid: Span, tier: Tier, span: Span): Change[] {
  const { from, to } = boundariesWithin(tier, span);
  const first = span.start <= grid.start ? 0 : from;
  const old = tier.marks.slice(first, to + 1);
  const inner = old.filter(
    (mark) => mark.text === '' || spanOf(grid, tier, indexAt(tier.marks, mark.time)).end <= span.end,
  );
  const blank = (mark: Mark): Mark => withDrafted({ ...mark, text: '', typed: false, unsaid: undefined }, false);
  const needsEdge = inner.length > 0 && (first === 0 || tier.marks[first - 1].text !== '');
  const doubts = (tier.doubts ?? []).filter((doubt) => isMostlyWithin(doubt, span));
  return [...marksChange(tier, inner, needsEdge ? [blank(inner[0])] : []), ...doubtsChange(tier, doubts, [])];
}

export function removeUtterance(grid: Span, utterance: TierUtterance): Change[] {
  const { tier, index } = utterance;
  const proposed = tier.marks.slice(index, index + 2).flatMap((mark) => mark.proposedTime ?? []);
  return [...clearSpan(grid, tier, utterance), ...rejectTimes(tier, proposed)];
}

/** Puts an utterance into another speaker's tier, where that speaker must be silent. */
export function placeUtterance(grid: Span, tier: Tier, utterance: TierUtterance): Change[] {
  const { start, end, text } = utterance;
  const { drafted, typed } = utterance.tier.marks[utterance.index];
  if (utterancesOfTier(grid, tier).some((other) => overlap(other, { start, end })))
    throw new InputError(`${tier.name} has an utterance at this time already. Shorten or remove one of the two first.`);
  const old = tier.marks.filter(({ time }) => time >= start && time < end);
  const isClosed = end >= grid.end || tier.marks.some(({ time }) => time === end);
  return marksChange(tier, old, [
    newMark(start, 'manual', drafted ? { text, typed, drafted } : { text, typed: true }),
    ...(isClosed ? [] : [newMark(end, 'manual')]),
  ]);
}

/** A new tier of utterances. If there was one speaker so far, their words and phones now take their tier's name. */
export function addSpeaker(
  grid: Grid,
  names: TierPair,
  wanted: string,
  channel?: number,
): { tier: Tier; changes: Change[] } {
  const spoken = utteranceTiers(grid, names);
  const name = freeTierName(
    ownTiers(grid).map((tier) => tier.name),
    wanted,
  );
  const tier: Tier = { ...emptyTier(grid, name, 'interval'), role: 'utterances', channel };
  const isPlain = spoken.length === 1 && stemOf(grid, spoken[0], names) === '';
  const renamed = [...new Set(isPlain ? [names.wordTier, names.phoneTier] : [])].flatMap((plain) => {
    const own = tierNamed(grid, plain);
    return own ? alterTier(own, { name: tierOfSpeaker(spoken[0].name, plain) }) : [];
  });
  const roles = spoken.flatMap(withRole);
  return { tier, changes: [...renamed, ...roles, ...makeTier(tier)] };
}

/** What a person has said of who speaks in an utterance. */
export function answersIn(utterance: TierUtterance): TierDoubt[] {
  return (utterance.tier.doubts ?? []).filter(
    (doubt) =>
      isAnswered(doubt) &&
      isOfVoices(doubt.reason) &&
      (isMostlyWithin(doubt, utterance) || isMostlyWithin(utterance, doubt)),
  );
}

function isSettled(utterance: TierUtterance): boolean {
  const { tier, index, text } = utterance;
  return (
    hasText(text) || isFixed(tier.marks, index) || isFixed(tier.marks, index + 1) || answersIn(utterance).length > 0
  );
}

/** Puts the utterances found on a channel, or in the mix, in place of those that no one has touched. */
export function applyUtterances(
  grid: Grid,
  names: TierPair,
  channel: number | undefined,
  found: readonly FoundUtterance[],
): Change[] {
  const spoken = utteranceTiers(grid, names);
  const own = spoken.filter(
    (tier) => channel === undefined || tier.channel === channel || tier.name === utteranceTierName(channel),
  );
  const unplaced = spoken.filter((tier) => typeof tier.channel !== 'number');
  const settled = [...own, ...unplaced].flatMap((tier) => utterancesOfTier(grid, tier)).filter(isSettled);
  const isNew = (span: Span): boolean => !settled.some((other) => overlap(span, other));
  const known = own.find((tier) => tier.role === 'utterances') ?? own.at(0);
  const isRemoved = ({ start }: Span): boolean => own.some(({ rejected }) => rejected.includes(start));
  const fresh = found.filter((span) => span.end <= grid.end && isNew(span) && !isRemoved(span));
  if (!known && fresh.length === 0) return [];
  const { tier, changes } = known
    ? { tier: known, changes: [] }
    : addSpeaker(grid, names, utteranceTierName(channel), channel);
  // An earlier run may have cut into turns what is now passed over for the sake of one of them. The others stay.
  const passedOver = found.filter((span) => !isNew(span) || isRemoved(span));
  const stays = (utterance: TierUtterance): boolean =>
    isSettled(utterance) ||
    (passedOver.some((span) => isMostlyWithin(utterance, span)) && !fresh.some((span) => overlap(span, utterance)));
  const kept = utterancesOfTier(grid, tier).filter(stays);
  const gone = own.flatMap((each) => utterancesOfTier(grid, each)).filter((utterance) => !stays(utterance));
  const cleared = own.flatMap((each) => {
    const spans = gone.filter((utterance) => utterance.tier === each);
    const doubts = (each.doubts ?? []).filter((doubt) => spans.some((span) => overlap(doubt, span)) && isOpen(doubt));
    return [...doubtsChange(each, doubts, []), ...(each === tier ? [] : replaceIntervals(grid, each, spans, []))];
  });
  const labelled = [...kept, ...fresh.map((span) => ({ ...span, text: UNTRANSCRIBED }))].sort(
    (a, b) => a.start - b.start,
  );
  const intervals = [...labelled, { start: grid.end, end: grid.end, text: '' }]
    .flatMap((each, i) => [{ start: labelled[i - 1]?.end ?? grid.start, end: each.start, text: '' }, each])
    .filter(({ start, end }) => end > start);
  const confidences = new Map(
    fresh.flatMap(({ start, end, confidence }) => [start, end].map((time) => [time, confidence])),
  );
  const confidenceAt = (time: number): number | null => confidences.get(time) ?? null;
  const applied = applyAlignment(grid, tier, grid, { intervals, confidenceAt, method: 'utterances' });
  // The edges of the utterances that stay are not found anew, and remain what they were.
  const keptEdges = new Map(
    kept.flatMap(({ index }) => tier.marks.slice(index, index + 2)).map((mark) => [mark.time, mark]),
  );
  const [{ marks }] = applyChanges({ ...grid, tiers: [tier] }, applied.changes).tiers;
  const result = marks.map((mark) => ({ ...(keptEdges.get(mark.time) ?? mark), text: mark.text }));
  return [...changes, ...marksChange(tier, tier.marks, result), ...cleared];
}
