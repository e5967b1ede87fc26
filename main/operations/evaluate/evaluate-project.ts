import { boundaryTimes, type IntervalTier, tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { proposed } from '../../../core/annotation/segmentation.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { evenSample } from '../../../core/learning/cutting.ts';
import { type PairedTest, pairedTest } from '../../../core/scoring/paired.ts';
import type { Report } from '../../../core/scoring/report.ts';
import { bestPoint, type OperatingPoint, type SweepInput } from '../../../core/scoring/sweep.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { analyse } from '../propose/propose-project.ts';
import { scoreTask } from './tasks.ts';

/** More than this would take long, and hardly change the scores. */
const MOST_RECORDINGS = 200;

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
}

type Case = Recording & { grid: Grid; reference: IntervalTier };

/** The recordings that have every tier asked for, and no open proposal in the reference. */
function casesOf(open: OpenProject, { reference, tiers, onlyDone }: EvaluationRequest): Case[] {
  const { project } = open;
  const having = readRecordings(project).filter(({ id, status, problem }) => {
    if (problem || (onlyDone && status !== 'done')) return false;
    const names = readTierInfos(project, id).flatMap((tier) =>
      tier.kind === 'interval' && tier.labeller === null ? tier.name : [],
    );
    return [reference, ...tiers].every((name) => names.includes(name));
  });
  return evenSample(having, MOST_RECORDINGS).flatMap((recording) => {
    const grid = readGrid(project, recording.id);
    const tier = tierNamed(grid, reference);
    const isChecked = recording.status === 'done' || tier?.marks.every((mark) => mark.state !== 'proposed');
    return tier && isChecked ? [{ ...recording, grid, reference: intervalsOf(grid, tier) }] : [];
  });
}

export async function evaluateSystems(
  open: OpenProject,
  job: Job,
  request: EvaluationRequest,
): Promise<Outcome<Evaluation>> {
  const cases = casesOf(open, request);
  if (cases.length === 0) {
    const which = request.onlyDone ? 'that is marked as done' : 'with a fully checked reference';
    throw new InputError(
      `No recording ${which} has the tiers asked for. Finish some recordings first, or choose other tiers.`,
    );
  }
  const runs = request.methods.flatMap((method) => cases.map((each) => ({ ...each, method })));
  const found = new Map<string, SweepInput & { threshold: number }>();
  await job.each(runs, async (run, options) => {
    const { candidates, threshold } = await analyse(
      open,
      run,
      { method: run.method, options: {}, threshold: null },
      options,
    );
    found.set(`${run.method} ${run.id}`, {
      candidates,
      threshold,
      reference: boundaryTimes(run.reference),
      duration: run.duration,
    });
  });
  // Every system is scored on the same recordings, or the paired test would mean nothing.
  const scored = cases.filter(({ id }) => request.methods.every((method) => found.has(`${method} ${id}`)));
  const systems: SystemScore[] = [];
  const add = async (
    name: string,
    kind: SystemScore['kind'],
    tiers: IntervalTier[],
    candidates?: SweepInput[],
  ): Promise<void> => {
    const pairs = scored.map(({ reference }, i) => ({ reference, proposed: tiers[i] }));
    const { report, roc } = await job.pool.run(
      scoreTask,
      { pairs, candidates, toleranceSeconds: request.toleranceSeconds },
      { signal: job.signal },
    );
    systems.push({ name, kind, report, roc, best: roc.length > 0 ? bestPoint(roc) : null, paired: null });
  };
  for (const method of request.methods) {
    const results = scored.flatMap(({ id }) => found.get(`${method} ${id}`) ?? []);
    const tiers = results.map((result, i) => {
      const times = proposed(result).map(({ time }) => time);
      return tierFromBoundaries(method, times, scored[i].start, scored[i].end);
    });
    await add(method, 'method', tiers, results);
  }
  for (const name of request.tiers) {
    await add(
      name,
      'tier',
      scored.flatMap(({ grid }) => [tierNamed(grid, name) ?? []].flat().map((tier) => intervalsOf(grid, tier))),
    );
  }
  systems.sort((a, b) => b.report.f1 - a.report.f1);
  for (const system of systems.slice(1)) system.paired = pairedTest(system.report.perFile, systems[0].report.perFile);
  return { summary: '', result: { recordings: scored.length, systems } };
}
