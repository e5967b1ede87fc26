import { InputError } from '../errors.ts';
import type { Change } from './change.ts';
import { isChecked } from './checked.ts';
import { speakerOfTier, type TierPair, tierOfSpeaker } from './speaker-tiers.ts';
import { isNamedAfter, leadOf, mayHoldUtterances, plainNameOf, speakerOf, speakersIn, tiersOf } from './speakers.ts';
import type { Grid, Tier, TierOwner } from './tier.ts';
import { alterTier, removeTier } from './tier-edits.ts';
import { hasText, isFoundTier, UNTRANSCRIBED } from './utterances.ts';

/** The user's own tiers, without a colleague's. */
export function ownTiers({ tiers }: Pick<Grid, 'tiers'>): Tier[] {
  return tiers.filter(({ labeller }) => labeller === null);
}

/** The tiers of utterances: those given that role, and those whose text is a person's and not an alignment. */
export function utteranceTiers(grid: Grid, { wordTier, phoneTier }: TierPair): Tier[] {
  const tiers = ownTiers(grid);
  const isText = (tier: Tier): boolean =>
    ![wordTier, phoneTier].includes(plainNameOf(tiers, tier)) &&
    tier.marks.some(({ text }) => text.trim() !== '') &&
    tier.marks.every(({ text, typed, drafted }) => typed || drafted || text === '' || text === UNTRANSCRIBED);
  return tiers.filter(
    (tier) => tier.kind === 'interval' && mayHoldUtterances(tier) && (tier.role === 'utterances' || isText(tier)),
  );
}

/** Whether a person has typed, reshaped or removed utterances here, or has had them drafted, which so are a later word than the transcript. */
export function hasEditedUtterances(grid: Grid): boolean {
  const spoken = ownTiers(grid).filter(({ role }) => role === 'utterances');
  const isEdited = ({ marks, rejected }: Tier): boolean =>
    rejected.length > 0 ||
    marks.some(({ text, typed, drafted, state }) => drafted || (typed && state !== 'imported' && hasText(text)));
  return spoken.some(({ marks }) => marks.some(({ text }) => hasText(text))) && spoken.some(isEdited);
}

/** What the words and phones of a tier of utterances are named after: itself, unless it is the only one. */
export function stemOf(grid: Grid, tier: Tier, names: TierPair): string {
  const spoken = utteranceTiers(grid, names);
  return (spoken.length > 1 && spoken.includes(tier)) || isNamedAfter(ownTiers(grid), tier.name) ? tier.name : '';
}

/** The words and phones that go with any tier of a speaker. */
export function pairFor(grid: Grid, tier: Tier | undefined, names: TierPair): TierPair & { stem: string } {
  const isDerived = tier && plainNameOf(ownTiers(grid), tier) !== tier.name;
  const stem = !tier ? '' : isDerived ? speakerOfTier(tier.name) : stemOf(grid, tier, names);
  return { stem, wordTier: tierOfSpeaker(stem, names.wordTier), phoneTier: tierOfSpeaker(stem, names.phoneTier) };
}

/** Gives a tier the role and the channel that were found for it, unless it has its own. */
export function adoptOwner(tier: Tier, found: TierOwner): Change[] {
  const { role = found.role, channel = found.channel } = tier;
  return role === tier.role && channel === tier.channel ? [] : alterTier(tier, { role, channel });
}

export function setSpeakerChannel(grid: Grid, tier: Tier, channel: TierOwner['channel']): Change[] {
  const tiers = ownTiers(grid);
  const holders = tiersOf(tiers, speakerOf(tiers, tier)).filter((each) => each.channel !== undefined);
  return (holders.length > 0 ? holders : [leadOf(tiers, tier)]).flatMap((each) => alterTier(each, { channel }));
}

/** Says who the speaker of a tier is. Tiers that were named after the speaker follow. */
export function nameSpeaker(grid: Grid, tier: Tier, name: string): Change[] {
  const tiers = ownTiers(grid);
  const old = speakerOf(tiers, tier);
  if (name === old) return [];
  if (tier.role === 'other') return alterTier(tier, { speaker: name });
  const lead = leadOf(tiers, tier);
  if (old === '' && !isFoundTier(lead.name)) return alterTier(lead, { speaker: name });
  if (speakersIn(tiers).includes(name) || tiers.some((each) => each.name === name))
    throw new InputError(`This recording has a speaker or a tier "${name}" already. Choose another name.`);
  if (old === '') return alterTier(lead, { name, speaker: name });
  return tiersOf(tiers, old).flatMap((each) => {
    const speaker = each.speaker === undefined ? undefined : name;
    const isNamed = each.name === old || speakerOfTier(each.name) === old;
    const formerSpeakers = [...new Set([...(each.formerSpeakers ?? []), old])];
    if (isNamed) return alterTier(each, { name: name + each.name.slice(old.length), speaker, formerSpeakers });
    return speaker === undefined ? [] : alterTier(each, { speaker });
  });
}

/**
 * Once a text's turns have given each speaker a tier, the utterances that were found without it are no one's. Their tier
 * goes, or stays as an ordinary one if a person has worked in it.
 */
export function retireFoundTiers(grid: Grid): Change[] {
  const tiers = ownTiers(grid);
  return tiers
    .filter(
      ({ name, role, speaker }) =>
        role === 'utterances' && isFoundTier(name) && speaker === undefined && !isNamedAfter(tiers, name),
    )
    .flatMap((tier) =>
      tier.marks.some((mark, i) => mark.typed || (i > 0 && isChecked(mark)))
        ? alterTier(tier, { role: 'other', channel: undefined })
        : removeTier(tier),
    );
}

/** Renames a tier. If it is the one that its speaker is named after, the speaker and their other tiers follow. */
export function renameTierOrSpeaker(grid: Grid, tier: Tier, name: string): Change[] {
  const isSpeakers = tier.labeller === null && tier.role !== 'other' && speakerOf(ownTiers(grid), tier) === tier.name;
  return isSpeakers ? nameSpeaker(grid, tier, name) : alterTier(tier, { name });
}

/** What the speaker whom a transcript gives this label is called now: whoever had it first, or has it, or has had it. */
export function presentSpeaker(grid: Grid, label: string): string {
  const tiers = ownTiers(grid);
  const tier =
    tiers.find((each) => each.formerSpeakers?.[0] === label) ??
    (speakersIn(tiers).includes(label) ? undefined : tiers.find((each) => each.formerSpeakers?.includes(label)));
  return (tier && speakerOf(tiers, tier)) || label;
}
