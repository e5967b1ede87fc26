import { InputError } from '../../../core/errors.ts';
import { byCondition, type SystemScore } from '../../../core/scoring/experiment.ts';
import { activeModel } from '../../project/models.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { ExperimentRequest } from './plan-experiment.task.ts';
import { runExperiment } from './run-experiment.ts';
import { planExperimentTask, readCasesTask } from './tasks.ts';

export interface EvaluationRequest extends ExperimentRequest {
  reference: string;
  /** To score as they stand. */
  tiers: string[];
  onlyDone: boolean;
  toleranceSeconds: number;
}

export interface Evaluation {
  recordings: number;
  /** By condition, and within it the highest F1 first. */
  systems: SystemScore[];
  /** How many recordings were left out because their reference is not fully checked. */
  unchecked: number;
  blindF1: number;
}

export async function evaluateSystems(
  open: OpenProject,
  job: Job,
  request: EvaluationRequest,
): Promise<Outcome<Evaluation>> {
  const plan = await job.pool.run(planExperimentTask, request, { signal: job.signal });
  const { cases, unchecked } = await open.store.readInWorker(readCasesTask, request);
  if (cases.length === 0) throw new InputError(nothingToScore(request, unchecked));
  const audible = cases.flatMap(({ recording, tierName, ...labels }) => {
    const { id, name, duration } = recording;
    try {
      return [{ ...labels, id, name, duration, audio: open.audioOf(recording, tierName) }];
    } catch (error) {
      job.fail(name, error);
      return [];
    }
  });
  const model = request.methods.includes('neural') ? activeModel(open.project) : undefined;
  const { scored, systems, blindF1 } = await runExperiment(audible, { ...request, ...plan, model }, job);
  const ranked = byCondition(systems).flatMap((own) => own.sort((a, b) => b.report.f1 - a.report.f1));
  return {
    summary: '',
    result: { recordings: new Set(scored.map(({ id }) => id)).size, systems: ranked, unchecked, blindF1 },
  };
}

function nothingToScore({ reference, onlyDone }: EvaluationRequest, unchecked: number): string {
  if (unchecked > 0)
    return `Tier "${reference}" is fully checked in no recording${onlyDone ? ' that is marked as done' : ''}. Proposals, and boundaries accepted in bulk, are no reference: check them first, or choose another tier.`;
  const which = onlyDone ? 'that is marked as done' : 'with a fully checked reference';
  return `No recording ${which} has the tiers asked for. Finish some recordings first, or choose other tiers.`;
}
