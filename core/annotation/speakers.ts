import { speakerOfTier, tierOfSpeaker } from './speaker-tiers.ts';
import type { TierOwner } from './tier.ts';

/** A tier of a file or of a project, as far as it tells whose it is. */
export type OwnedTier = TierOwner & { name: string };

/** The names of tiers that hold an alignment, and not what is to be aligned. */
const ALIGNED_TIER = /(^| - )(words?|phones?|segments?|unsaid)$/i;
/** The markers of Toolbox and FLEx, as in `ft@anna`, and the plain names of tiers that are about what was said. */
const OTHER_TIER =
  /^(ref|ft|fe|fn|ge|gl|gn|mb|ps|nt)@|(^|[^a-z])(translation|gloss(es)?|comments?|notes|gestures?|gaze|metadata|übersetzung|traduction|traducción)([^a-z]|$)|^(masked|ref|title|topics?|noises?|events?)$/i;
/** In those conventions the text itself may depend on a tier of reference numbers. */
const TEXT_TIER = /^(tx|txt|trs|transcription)(@|$)/i;

/** ELAN names the tiers of a FLEx text `SPEAKER_level-type-language`, as in `A_phrase-txt-en`. */
const FLEX_TIER =
  /^(?:(.+)_)?([\p{L}\- ]+?)-(txt|gls|lit|segnum|note|punct|pos|cf|hn|msa|type|title|title-abbreviation|source|comment|variantTypes)-([a-z]{2,3}(?:-[\w-]+)?)$/u;

/** `holds` says whether it has the text as phrases or as words, or else something about the text. */
export function flexTierOf(name: string): { speaker?: string; holds: 'phrases' | 'words' | 'other' } | undefined {
  const [found, speaker, level, type] = FLEX_TIER.exec(name) ?? [];
  if (!found) return undefined;
  const unit = /^(phrase|transcription|utterance|sentence)/i.test(level)
    ? 'phrases'
    : /^word/i.test(level)
      ? 'words'
      : 'other';
  return { speaker, holds: type === 'txt' ? unit : 'other' };
}

export function holdsAlignment({ name, role }: OwnedTier): boolean {
  return role !== 'utterances' && ALIGNED_TIER.test(name);
}

/** Whether a tier's text is what someone said, going by its role, or else by its name and whether it depends on another. */
export function mayHoldUtterances(tier: OwnedTier & { parent?: string }): boolean {
  if (tier.role !== undefined) return tier.role === 'utterances';
  if (holdsAlignment(tier)) return false;
  const flex = flexTierOf(tier.name);
  if (flex) return flex.holds === 'phrases';
  return TEXT_TIER.test(tier.name) || (tier.parent === undefined && !OTHER_TIER.test(tier.name));
}

/** The tier that stands for a speaker: `anna` for `anna - phones`, and the one tier of utterances for a plain `phones`. */
export function leadOf<Tier extends OwnedTier>(tiers: readonly Tier[], tier: Tier): Tier {
  if (tier.role === 'utterances' || tier.speaker !== undefined) return tier;
  const stem = speakerOfTier(tier.name);
  if (stem !== '') return tiers.find(({ name }) => name === stem) ?? tier;
  const spoken = tiers.filter(({ role }) => role === 'utterances');
  return spoken.length === 1 && !isNamedAfter(tiers, spoken[0].name) && !isNamedAfter(tiers, tier.name)
    ? spoken[0]
    : tier;
}

/** Whether some tier is `NAME - words` or the like. */
export function isNamedAfter(tiers: readonly OwnedTier[], name: string): boolean {
  return name !== '' && tiers.some((tier) => speakerOfTier(tier.name) === name && holdsAlignment(tier));
}

/** Whose a tier is; blank if it is the one unnamed speaker's, or no one's. */
export function speakerOf(tiers: readonly OwnedTier[], tier: OwnedTier): string {
  const { speaker, name, role } = leadOf(tiers, tier);
  if (speaker !== undefined) return speaker;
  if (role === 'utterances' && tiers.filter((each) => each.role === 'utterances').length > 1) return name;
  return [name, speakerOfTier(name)].find((stem) => isNamedAfter(tiers, stem)) ?? '';
}

export function speakersIn(tiers: readonly OwnedTier[]): string[] {
  return [...new Set(tiers.map((tier) => speakerOf(tiers, tier)))].filter(Boolean);
}

export function tiersOf<Tier extends OwnedTier>(tiers: readonly Tier[], speaker: string): Tier[] {
  return tiers.filter((tier) => speakerOf(tiers, tier) === speaker);
}

/** Whether two tiers are different people's. A tier that is no one's goes with everyone's. */
export function areOfTwoSpeakers(tiers: readonly OwnedTier[], one: OwnedTier, other: OwnedTier): boolean {
  const [first, second] = [one, other].map((tier) => speakerOf(tiers, tier));
  return first !== '' && second !== '' && first !== second;
}

/** The channel that has been found or chosen for a tier's speaker. */
export function speakerChannelOf(tiers: readonly OwnedTier[], tier: OwnedTier): TierOwner['channel'] {
  if (tiers.every(({ channel }) => channel === undefined)) return undefined;
  const speaker = speakerOf(tiers, tier);
  const own = speaker === '' ? [leadOf(tiers, tier)] : tiersOf(tiers, speaker);
  return own.find(({ channel }) => channel !== undefined)?.channel;
}

/** The channel on which a tier is shown, played and analysed: its speaker's, or else the recording's. None is the mix. */
export function channelOf(
  tiers: readonly OwnedTier[],
  tier: OwnedTier | undefined,
  recording: { channel?: number | null; channels: number },
): number | undefined {
  const own = tier && speakerChannelOf(tiers, tier);
  if (own === 'mix') return undefined;
  // The audio may have been relinked to a file with fewer channels.
  return own !== undefined && own < recording.channels ? own : (recording.channel ?? undefined);
}

/** A tier's name without its speaker's: `phones` for `anna - phones`. */
export function plainNameOf(tiers: readonly OwnedTier[], { name }: OwnedTier): string {
  const stem = speakerOfTier(name);
  return stem !== '' && (isNamedAfter(tiers, stem) || tiers.some((tier) => tier.name === stem))
    ? name.slice(stem.length + ' - '.length)
    : name;
}

/** The tier of this name, and those that speakers have under it: `phones`, `anna - phones` and so on. */
export function tiersCalled<Tier extends OwnedTier>(tiers: readonly Tier[], name: string): Tier[] {
  return tiers.filter((tier) => tier.name === name || plainNameOf(tiers, tier) === name);
}

/** `NAME - phones` for each of several tiers of utterances; `name` itself if there is such a tier, or it is a speaker's. */
export function namesPerSpeaker(tiers: readonly OwnedTier[], name: string): string[] {
  const spoken = tiers.filter(({ role }) => role === 'utterances');
  const isMeant = tiers.some((tier) => tier.name === name || tier.name === speakerOfTier(name));
  return isMeant || spoken.length < 2 ? [name] : spoken.map((tier) => tierOfSpeaker(tier.name, name));
}
