import type { IntervalTier } from '../../../core/annotation/annotation.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { type Grid, type Mark, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { readGrid } from '../../project/grids.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { utteranceMarksOf } from '../propose/own-candidates.ts';
import type { EvaluationRequest } from './evaluate-project.ts';

/** More than this would take long, and hardly change the scores. */
const MOST_RECORDINGS = 200;

export interface Case {
  recording: Recording;
  /** Of the reference. */
  tierName: string;
  reference: Packed<IntervalTier>;
  /** Those of its speaker, if it is named after one. */
  utterances?: readonly Mark[];
  /** Those that are to be scored, in the order asked. */
  tiers: Packed<IntervalTier>[];
}

function isCheckedThroughout(grid: Grid, tier: Tier, { status }: Recording): boolean {
  const [span] = checkedSpans(grid, tier, status === 'done');
  return span?.start === grid.start && span.end === grid.end;
}

/** The reference followed by the tiers to score. With no tier of the reference's own name, there is a set for each speaker. */
function setsIn(grid: Grid, { reference, tiers }: EvaluationRequest): Tier[][] {
  const named = tierNamed(grid, reference);
  return (named ? [named] : tiersCalled(ownTiers(grid), reference))
    .map((first) => {
      const stem = first.name.slice(0, -reference.length);
      return [first, ...tiers.flatMap((name) => tierNamed(grid, stem + name) ?? [])];
    })
    .filter((set) => set.length > tiers.length);
}

/** The recordings that have every tier asked for, and a reference of which a person has seen every boundary. */
export default onProject((project, request: EvaluationRequest): { cases: Case[]; unchecked: number } =>
  project.read(() => {
    let unchecked = 0;
    const fit = readRecordings(project).filter((recording) => {
      if (recording.problem || (request.onlyDone && recording.status !== 'done')) return false;
      const grid = readGrid(project, recording.id);
      const sets = setsIn(grid, request);
      const isFit = sets.some(([reference]) => isCheckedThroughout(grid, reference, recording));
      if (!isFit && sets.length > 0) unchecked++;
      return isFit;
    });
    const cases = evenSample(fit, MOST_RECORDINGS).flatMap((recording) => {
      const grid = readGrid(project, recording.id);
      return setsIn(grid, request)
        .filter(([reference]) => isCheckedThroughout(grid, reference, recording))
        .map((set) => {
          const [reference, ...tiers] = set.map((tier) => pack(intervalsOf(grid, tier)));
          return {
            recording,
            tierName: set[0].name,
            reference,
            utterances: utteranceMarksOf(grid, set[0].name),
            tiers,
          };
        });
    });
    return { cases, unchecked };
  }),
);
