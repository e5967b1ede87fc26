// The tiers `speaker 1`, `speaker 2` and so on.
import { applyChanges, type Change } from '../annotation/change.ts';
import { alignedTiersOf } from '../annotation/drafts.ts';
import { ownTiers, pairFor, utteranceTiers } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { isNamedAfter } from '../annotation/speakers.ts';
import { type Grid, type Tier, tierNamed } from '../annotation/tier.ts';
import { alterTier, ensureTier, removeTier } from '../annotation/tier-edits.ts';
import { addSpeaker, utterancesOfTier } from '../annotation/utterance-edits.ts';
import { isFoundTier, isVoiceTier, voiceTierName } from '../annotation/utterances.ts';
import { InputError } from '../errors.ts';
import type { VoicePlan } from './plan.ts';

function freeVoiceName(grid: Grid): string {
  let speaker = 0;
  while (tierNamed(grid, voiceTierName(speaker))) speaker++;
  return voiceTierName(speaker);
}

/** Whether a tier still has the name of the channel, or the mix, that it was found in. */
function isUnnamed(grid: Grid, { name, speaker }: Tier): boolean {
  return isFoundTier(name) && !isVoiceTier(name) && speaker === undefined && !isNamedAfter(ownTiers(grid), name);
}

/** A tier for each of `count` speakers. They have tiers of words and phones if one of them had. */
export function voiceTiers(
  given: Grid,
  names: TierPair,
  plan: VoicePlan,
  count: number,
): { grid: Grid; tiers: Tier[]; changes: Change[] } {
  let grid = given;
  const changes: Change[] = [];
  const make = (more: Change[]): void => {
    changes.push(...more);
    grid = applyChanges(grid, more);
  };
  const now = (id: number): Tier => {
    const tier = grid.tiers.find((each) => each.id === id);
    if (!tier) throw new InputError('it was left alone, since a speaker’s tier was removed meanwhile.');
    return tier;
  };
  const ids = [...plan.tiers];
  if (isUnnamed(grid, now(ids[0]))) make(alterTier(now(ids[0]), { name: freeVoiceName(grid) }));
  while (ids.length < count) {
    const name = tierNamed(grid, voiceTierName(ids.length)) ? freeVoiceName(grid) : voiceTierName(ids.length);
    const added = addSpeaker(grid, names, name, typeof plan.channel === 'number' ? plan.channel : undefined);
    make(added.changes);
    ids.push(added.tier.id);
  }
  const pairs = ids.map((id) => pairFor(grid, now(id), names));
  const kinds = (['wordTier', 'phoneTier'] as const).filter((kind) =>
    pairs.some((pair) => tierNamed(grid, pair[kind])),
  );
  for (const pair of pairs.slice(0, count)) for (const kind of kinds) make(ensureTier(grid, pair[kind]).changes);
  return { grid, tiers: ids.map(now), changes };
}

/** Removes the tiers of the speakers who were found by voice, and who now have nothing. */
export function dropEmptyVoices(grid: Grid, names: TierPair): Change[] {
  return utteranceTiers(grid, names)
    .filter(({ name, speaker }) => isVoiceTier(name) && speaker === undefined)
    .map((tier) => [tier, ...alignedTiersOf(grid, { tier }, names)])
    .filter((own) => own.every(({ marks }) => marks.length === 1 && marks[0].text === ''))
    .flatMap((own) => own.flatMap(removeTier));
}

/** Names the speakers who were found on a channel each as those found by voice are named: in the order of first speaking. */
export function nameMicrophones(grid: Grid, names: TierPair): Change[] {
  const tiers = utteranceTiers(grid, names);
  const firstTime = (tier: Tier): number => utterancesOfTier(grid, tier)[0]?.start ?? grid.end;
  if (!tiers.every((tier, speaker) => isUnnamed(grid, tier) && !tierNamed(grid, voiceTierName(speaker)))) return [];
  return tiers
    .toSorted((a, b) => firstTime(a) - firstTime(b))
    .flatMap((tier, speaker) => alterTier(tier, { name: voiceTierName(speaker), position: tiers[speaker].position }));
}
