import { plainNameOf } from '../../core/annotation/speakers.ts';
import { json, projectRoutes } from '../api/client.ts';
import type { TierName } from '../api/types.ts';
import { inProject, useProject } from './project.ts';
import { useAnswer } from './use-answer.ts';

/** The tier names of the whole corpus, commonest first. */
export function useTierNames(): TierName[] | undefined {
  const revision = useProject((state) => state.revision);
  return useAnswer(revision, () => json(projectRoutes['tier-names'].$get(inProject()))).value;
}

/** The names of the user's own tiers as options of a select, with `chosen` among them. */
export function tierOptions(
  names: TierName[] | undefined,
  chosen: string,
  kind?: TierName['kind'],
): [string, string][] {
  const own = (names ?? [])
    .filter((tier) => tier.labeller === null && (kind === undefined || tier.kind === kind))
    .map(({ name }) => name);
  // `phones` stands for every speaker's `NAME - phones` too.
  const tiers = own.map((name) => ({ name }));
  return [...new Set([...tiers.map((tier) => plainNameOf(tiers, tier)), ...own, chosen])]
    .filter((name) => name !== '')
    .map((name) => [name, name]);
}
