import { InputError } from '../../../core/errors.ts';
import { type PairedTest, pairedTest } from '../../../core/scoring/paired.ts';
import type { Report } from '../../../core/scoring/report.ts';
import { bestPoint, type OperatingPoint } from '../../../core/scoring/sweep.ts';
import type { Analysis } from '../../project/analyses.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Packed } from '../../workers/packed.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { analyse } from '../propose/propose-project.ts';
import type { Answer } from './score.task.ts';
import { readCasesTask, scoreTask } from './tasks.ts';

export interface EvaluationRequest {
  reference: string;
  /** Text-free methods to run, and tiers to score as they stand. */
  methods: string[];
  tiers: string[];
  onlyDone: boolean;
  toleranceSeconds: number;
}

export interface SystemScore {
  name: string;
  kind: 'method' | 'tier';
  report: Report;
  /** For a method: its scores at every threshold, and the best of them. */
  roc: OperatingPoint[];
  best: OperatingPoint | null;
  /** Against the first system. */
  paired: PairedTest | null;
}

export interface Evaluation {
  recordings: number;
  /** The highest F1 first. */
  systems: SystemScore[];
  /** How many recordings were left out because their reference is not fully checked. */
  unchecked: number;
}

export async function evaluateSystems(
  open: OpenProject,
  job: Job,
  request: EvaluationRequest,
): Promise<Outcome<Evaluation>> {
  const { methods, toleranceSeconds } = request;
  const { cases, unchecked } = await open.store.readInWorker(readCasesTask, request);
  if (cases.length === 0) throw new InputError(nothingToScore(request, unchecked));
  const analyses = new Map<string, Packed<Analysis>>();
  const runs = methods.flatMap((method) =>
    cases.map(({ recording, tierName }, index) => ({ ...recording, tierName, index, method })),
  );
  await job.each(runs, async (run, options) => {
    const choice = { method: run.method, options: {}, threshold: null };
    analyses.set(`${run.method} ${run.index}`, await analyse(open, run, choice, options, run.tierName));
  });
  // Every system is scored on the same recordings, or the paired test would mean nothing.
  const scored = cases.filter((_, index) => methods.every((method) => analyses.has(`${method} ${index}`)));
  if (scored.length === 0) throw new InputError('No recording could be scored by all the methods.');
  const systems: SystemScore[] = [];
  const add = async (name: string, kind: SystemScore['kind'], answers: Answer[]): Promise<void> => {
    const references = scored.map(({ reference, recording, utterances }) => ({
      tier: reference,
      utterances,
      duration: recording.duration,
    }));
    const { report, roc } = await job.pool.run(
      scoreTask,
      { references, answers, toleranceSeconds },
      { signal: job.signal },
    );
    systems.push({ name, kind, report, roc, best: roc.length > 0 ? bestPoint(roc) : null, paired: null });
  };
  for (const method of methods) {
    const own = scored.flatMap((each) => analyses.get(`${method} ${cases.indexOf(each)}`) ?? []);
    await add(
      method,
      'method',
      own.map((analysis) => ({ analysis })),
    );
  }
  for (const [i, name] of request.tiers.entries())
    await add(
      name,
      'tier',
      scored.map(({ tiers }) => ({ tier: tiers[i] })),
    );
  systems.sort((a, b) => b.report.f1 - a.report.f1);
  for (const system of systems.slice(1)) system.paired = pairedTest(system.report.perFile, systems[0].report.perFile);
  const recordings = new Set(scored.map(({ recording }) => recording.id)).size;
  return { summary: '', result: { recordings, systems, unchecked } };
}

function nothingToScore({ reference, onlyDone }: EvaluationRequest, unchecked: number): string {
  if (unchecked > 0)
    return `Tier "${reference}" is fully checked in no recording${onlyDone ? ' that is marked as done' : ''}. Proposals, and boundaries accepted in bulk, are no reference: check them first, or choose another tier.`;
  const which = onlyDone ? 'that is marked as done' : 'with a fully checked reference';
  return `No recording ${which} has the tiers asked for. Finish some recordings first, or choose other tiers.`;
}
