import { phrasesOf, retimedPhrases } from '../../../core/aligners/phrases.ts';
import { ratedByLabels, ratedBySound } from '../../../core/aligners/rating.ts';
import { retimeStretches } from '../../../core/aligners/retime.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { asProposals, tiersWithImported } from '../../../core/annotation/imported.ts';
import { pairOfTier, speakerOfTier, type TierPair } from '../../../core/annotation/speaker-tiers.ts';
import { type Grid, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';
import { type AlignInput, withRequest } from '../align/request.ts';

/** One speaker's tiers with imported boundaries, in the recording as it will be once those are proposals. */
export interface RatingPlan {
  tierNames: string[];
  grid: Packed<Grid>;
  names: TierPair;
}

export const planRating = onProject(
  (project, input: { recording: number; tier?: string }): RatingPlan[] | undefined => {
    const [grid, { wordTier, phoneTier }] = [readGrid(project, input.recording), readSettings(project)];
    const names = { wordTier, phoneTier };
    const tiers = tiersWithImported(grid, names, input.tier);
    if (tiers.length === 0) return undefined;
    const proposed = pack(
      applyChanges(
        grid,
        tiers.flatMap((tier) => asProposals(tier, () => 0)),
      ),
    );
    return [...Map.groupBy(tiers, ({ name }) => speakerOfTier(name)).values()].map((own) => ({
      tierNames: own.map(({ name }) => name),
      grid: proposed,
      names,
    }));
  },
);

/** By the id of a tier, then by time. */
export type Ratings = Map<number, Map<number, number>>;

/** The speaker's finest tier is taken for their phones, and the others' boundaries mostly coincide with its own. */
export async function rate(
  { plan, analysis, ...input }: Omit<AlignInput, 'utterances'> & { plan: RatingPlan; analysis: Packed<Analysis> },
  progress: Progress,
): Promise<Packed<Ratings>> {
  const [grid, { candidates }] = [unpack(plan.grid), unpack(analysis)];
  const tiers = plan.tierNames
    .map((name) => tierNamed(grid, name) as Tier)
    .sort((a, b) => b.marks.length - a.marks.length);
  const holdsWords = pairOfTier(tiers[0].name, plan.names)?.wordTier === tiers[0].name;
  const phrases = holdsWords ? [] : phrasesOf(grid, tiers[0], plan.names);
  const retimed = await retimedPhrases(phrases, (stretches) =>
    withRequest({ ...input, utterances: [], heard: stretches }, (request) =>
      retimeStretches(request, stretches, progress),
    ),
  );
  const rated = ratedByLabels(tiers[0], retimed);
  const ratingsOf = ({ marks }: Tier): Map<number, number> =>
    new Map(marks.map(({ time }) => [time, rated.get(time) ?? ratedBySound(candidates, time)]));
  return pack(new Map(tiers.map((tier) => [tier.id, ratingsOf(tier)])));
}

export const storeRatings = onProject(
  (project, input: { assignment: Assignment; ratings: Packed<Ratings>[] }): Committed => {
    const ratings = new Map(input.ratings.flatMap((each) => [...unpack(each)]));
    return commitAutomatic(project, input.assignment, ({ tiers }) =>
      tiers.flatMap((tier) => {
        const own = ratings.get(tier.id);
        return own ? asProposals(tier, (time) => own.get(time) ?? 0) : [];
      }),
    );
  },
);
