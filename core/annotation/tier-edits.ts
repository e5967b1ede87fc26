import { type Change, invert } from './change.ts';
import { doubtsChange } from './doubts.ts';
import { type Grid, infoOf, type Mark, newMark, newTierId, type Tier, type TierInfo, tierNamed } from './tier.ts';

/** The changes that bring a tier into being, whole. */
export function makeTier(tier: Tier): Change[] {
  return [
    { kind: 'tier', tier: tier.id, before: null, after: infoOf(tier) },
    { kind: 'marks', tier: tier.id, remove: [], add: tier.marks },
    { kind: 'rejections', tier: tier.id, remove: [], add: tier.rejected },
    ...doubtsChange(tier, [], tier.doubts ?? []),
  ];
}

export function nextPosition(grid: Grid): number {
  return (grid.tiers.at(-1)?.position ?? 0) + 1;
}

export function emptyTier(grid: Grid, name: string, kind: Tier['kind']): Tier {
  const marks: Mark[] = kind === 'interval' ? [newMark(grid.start, 'manual')] : [];
  return { id: newTierId(), name, kind, position: nextPosition(grid), labeller: null, marks, rejected: [] };
}

/** The interval tier of this name, with the changes that make it if it is not there yet. */
export function ensureTier(grid: Grid, name: string): { tier: Tier; changes: Change[] } {
  const existing = tierNamed(grid, name);
  const tier = existing ?? emptyTier(grid, name, 'interval');
  return { tier, changes: existing ? [] : makeTier(tier) };
}

export function removeTier(tier: Tier): Change[] {
  return invert(makeTier(tier));
}

export function alterTier(tier: Tier, altered: Partial<Omit<TierInfo, 'id' | 'kind' | 'labeller'>>): Change[] {
  return [{ kind: 'tier', tier: tier.id, before: infoOf(tier), after: infoOf({ ...tier, ...altered }) }];
}

/** A copy that sits right below the original. */
export function copyOfTier(grid: Grid, tier: Tier, name: string): Tier {
  const below = grid.tiers[grid.tiers.indexOf(tier) + 1]?.position ?? tier.position + 2;
  return { ...tier, id: newTierId(), name, labeller: null, doubts: undefined, position: (tier.position + below) / 2 };
}

export function moveTier(grid: Grid, tier: Tier, direction: -1 | 1): Change[] {
  const other = grid.tiers[grid.tiers.indexOf(tier) + direction];
  if (!other) return [];
  const position = other.position === tier.position ? tier.position + direction / 1024 : other.position;
  return [...alterTier(tier, { position }), ...alterTier(other, { position: tier.position })];
}

/** `name`, with a number after it if a tier has that name. */
export function freeTierName(taken: readonly string[], name: string): string {
  let free = name;
  for (let n = 2; taken.includes(free); n++) free = `${name} ${n}`;
  return free;
}
