import { count, listed } from '../../../core/count.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { isDialectSentence } from '../../../core/formats/timit.ts';
import {
  BLIND_GRID_MS,
  byCondition,
  type Condition,
  type SystemScore,
  type Variant,
} from '../../../core/scoring/experiment.ts';
import { oneSidedTest, pairedTest } from '../../../core/scoring/paired.ts';
import { paperOf } from '../../../core/scoring/papers.ts';
import { activeModel } from '../../project/models.ts';
import { projectRevision, type Recording } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Case, EvaluationRequest, Plan } from './experiment.ts';
import type { Answers, Found } from './variants.ts';

export const evaluateTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface Experiment extends Plan {
  tiers: string[];
  toleranceSeconds: number;
  /** For `neural`; the bundled model when absent. */
  model?: Uint8Array;
}

/** A job, or the command line's stand-in for one. */
export interface Runner {
  pool: Pool;
  signal?: AbortSignal;
  warn(warnings: readonly string[]): void;
  /** Names an item that fails, and goes on. */
  each<Item extends Case>(
    items: readonly Item[],
    work: (item: Item, options: RunOptions) => Promise<void>,
  ): Promise<void>;
}

export interface Results<Scored extends Case> {
  /** The cases that every system could be run on, in the order of each report's files. */
  scored: Scored[];
  /** By condition, and within it in the order asked for. */
  systems: SystemScore[];
  blindF1: number;
}

/** For each case on which no method failed, and each variant: what it found in each condition. */
async function runMethods(
  cases: readonly Case[],
  experiment: Experiment,
  runner: Runner,
): Promise<Map<Case, Map<Variant, Found[]>>> {
  const { conditions, toleranceSeconds } = experiment;
  const noises = new Map<string, Float32Array>();
  const corpus = cases.map(({ audio }) => audio);
  for (const noise of new Set(conditions.flatMap((condition) => condition?.noise ?? [])))
    noises.set(noise, await runner.pool.run(evaluateTasks.makeNoise, { noise, corpus }, { signal: runner.signal }));
  const answers = new Map(cases.map((one) => [one, new Map<Variant, Found[]>()]));
  const byMethod = [...Map.groupBy(experiment.variants, ({ name }) => name).values()];
  const runs = byMethod.flatMap((variants) => cases.map((one) => ({ ...one, one, variants })));
  await runner.each(runs, async ({ one, variants }, options) => {
    const own = answers.get(one);
    if (!own) return;
    const { audio, reference, utterances } = one;
    const model = variants[0].name === 'neural' ? experiment.model : undefined;
    const input = { audio, reference, utterances, variants, conditions, noises, toleranceSeconds, model };
    try {
      const { found, warnings } = await runner.pool.run(evaluateTasks.runVariants, input, options);
      if (own.size === 0) runner.warn(warnings);
      for (const [i, variant] of variants.entries())
        own.set(
          variant,
          found.map((all) => all[i]),
        );
    } catch (error) {
      // Every system is scored on the same recordings, or the tests would mean nothing. A fault is told once.
      if (answers.delete(one)) throw error;
    }
  });
  return answers;
}

function addTests(systems: readonly SystemScore[]): void {
  const leader = systems.reduce((best, system) => (system.report.f1 > best.report.f1 ? system : best));
  for (const [i, system] of systems.entries()) {
    if (system !== leader) system.paired = pairedTest(system.report.perFile, leader.report.perFile);
    const previous = systems
      .slice(0, i)
      .findLast(
        ({ name, preset, kind }) =>
          kind === system.kind && preset === system.preset && paperOf(name) === paperOf(system.name),
      );
    system.oneSided = (previous && oneSidedTest(system.report.perFile, previous.report.perFile)) ?? null;
  }
}

/** Runs methods on labelled speech, and scores them and any tiers against the labels. */
export async function runExperiment<Scored extends Case>(
  all: readonly Scored[],
  experiment: Experiment,
  runner: Runner,
): Promise<Results<Scored>> {
  const cases = all.filter(({ audio }) => !(experiment.skipSa && isDialectSentence(audio.audioPath)));
  if (cases.length === 0 && all.length > 0) throw new InputError('There are only SA sentences, which are left out.');
  if (cases.length < all.length) runner.warn([`Left out ${count(all.length - cases.length, 'SA sentence')} of TIMIT.`]);
  const answers = await runMethods(cases, experiment, runner);
  const scored = cases.filter((one) => answers.has(one));
  if (scored.length === 0) throw new InputError('No recording could be scored by all the methods.');
  const common = {
    references: scored.map(({ reference }) => reference),
    toleranceSeconds: experiment.toleranceSeconds,
  };
  const score = (own: Answers): Promise<Pick<SystemScore, 'report' | 'roc' | 'best' | 'rocOver'>> =>
    runner.pool.run(evaluateTasks.scoreSystem, { ...common, answers: own }, { signal: runner.signal });

  const systems: SystemScore[] = [];
  async function add(
    { name, ...variant }: Variant,
    kind: SystemScore['kind'],
    condition: Condition,
    own: Answers,
  ): Promise<void> {
    const { report, roc, best, rocOver } = await score(own);
    systems.push({
      name,
      kind,
      report,
      roc,
      best,
      paired: null,
      ...variant,
      condition,
      rocOver,
      oneSided: null,
      order: systems.length,
    });
  }
  for (const [c, condition] of experiment.conditions.entries()) {
    for (const variant of experiment.variants) {
      const found = scored.flatMap((one) => answers.get(one)?.get(variant)?.[c] ?? []);
      await add(variant, 'method', condition, { found });
    }
    // A tier hears no noise, so it stands once, with the clean speech.
    for (const [i, name] of (condition ? [] : experiment.tiers).entries()) {
      const tiers = scored.map((one) => one.tiers[i]);
      await add({ name, preset: 'tuned', settings: {}, options: {} }, 'tier', condition, { tiers });
    }
  }
  byCondition(systems).forEach(addTests);
  return { scored, systems, blindF1: (await score({ everySeconds: BLIND_GRID_MS / 1000 })).report.f1 };
}

export interface Evaluation {
  recordings: number;
  /** By condition, and within it the highest F1 first. */
  systems: SystemScore[];
  /** How many recordings were left out because their reference is not fully checked. */
  unchecked: number;
  blindF1: number;
  /** The names of those that were left out because their audio is missing or has changed. */
  withoutAudio: string[];
  /** How many could have been scored. Of very many, only a sample is. */
  scorable: number;
  /** The project's, when the evaluation began. */
  revision: number;
}

/** More than this would take long, and hardly change the scores. */
const MOST_RECORDINGS = 200;

export async function evaluateSystems(
  open: OpenProject,
  job: Job,
  request: EvaluationRequest,
): Promise<Outcome<Evaluation>> {
  const plan = await job.pool.run(evaluateTasks.planExperiment, request, { signal: job.signal });
  const revision = projectRevision(open.project);
  const { fit, unchecked } = await open.store.readInWorker(evaluateTasks.readScorable, request);
  if (fit.length === 0) throw new InputError(nothingToScore(request, unchecked));
  const [scorable, withoutAudio]: [Recording[], string[]] = [[], []];
  await job.each(fit, (recording) => {
    if (open.problemOf(recording)) withoutAudio.push(recording.name);
    else scorable.push(recording);
  });
  if (scorable.length === 0)
    throw new InputError(
      `The audio of every recording that could be scored is missing or has changed: ${listed(withoutAudio)}. Relink it first.`,
    );
  const recordings = evenSample(scorable, MOST_RECORDINGS);
  const cases = await open.store.readInWorker(evaluateTasks.readCases, { request, recordings });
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
    result: {
      recordings: new Set(scored.map(({ id }) => id)).size,
      systems: ranked,
      unchecked,
      blindF1,
      withoutAudio,
      scorable: scorable.length,
      revision,
    },
  };
}

function nothingToScore({ reference, onlyDone }: EvaluationRequest, unchecked: number): string {
  if (unchecked > 0)
    return `Tier "${reference}" is fully checked in no recording${onlyDone ? ' that is marked as done' : ''}. Proposals, and boundaries accepted in bulk, are no reference: check them first, or choose another tier.`;
  const which = onlyDone ? 'that is marked as done' : 'with a fully checked reference';
  return `No recording ${which} has the tiers asked for. Finish some recordings first, or choose other tiers.`;
}
