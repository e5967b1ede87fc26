import { alwaysSet, type BoundaryError, countByType } from '../../../core/aligners/hmm/corpus.ts';
import { TRANSITION_TYPES } from '../../../core/aligners/hmm/transitions.ts';
import { chooseSets } from '../../../core/aligners/hmm/vsmsf.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { isDialectSentence } from '../../../core/formats/timit.ts';
import {
  type HmmModel,
  type HmmSet,
  PARAMETERISATIONS,
  type Parameterisation,
  type VsmsfModel,
} from '../../../core/neural/model-file.ts';
import { notationOf } from '../../../core/phones/notation.ts';
import { shareWithin, WITHIN_MS } from '../../../core/scoring/alignment.ts';
import { type WithinTest, withinTest } from '../../../core/scoring/within.ts';
import { eachAtOnce } from '../../workers/each.ts';
import type { Pool } from '../../workers/pool.ts';
import type { Progress } from '../../workers/task.ts';
import type { LabelledSpeech, PackedExample } from './examples.ts';
import type { TrainedSet, TrainHmmInput } from './hmm-training.ts';
import { learnTasks } from './job.ts';

export interface PhoneModelSettings extends Pick<TrainHmmInput, 'gaussians' | 'flatStart' | 'fold'> {
  method: 'hmm' | 'vsmsf';
  /** For `hmm`. */
  parameterisation: Parameterisation;
  /** For `vsmsf`: the tolerance at which the parameterisations are compared. */
  toleranceMs: number;
  /** As published: the plain best of equation 6, and TIMIT's SA sentences are never scored. */
  paper: boolean;
}

/** How well each set places the labelled boundaries of some speech. Counts are by type of boundary. */
export interface Tally {
  boundaries: number[];
  /** By tolerance in ms, and then by set. */
  hits: Map<number, number[][]>;
}

export interface Trained extends Omit<TrainedSet, 'set'> {
  model: HmmModel | VsmsfModel;
  /** In the order of `PARAMETERISATIONS`. */
  sets: HmmSet[];
  /** Of the training speech, for `vsmsf`. */
  tally?: Tally;
}

/** Each task is sent all the models, so it takes several recordings. */
const EXAMPLES_PER_TASK = 16;
/** Of the time of VSMSF's training, the share before the sets are compared. */
const TRAINING_SHARE = 0.6;

/** Forces each example's phones on its sound by each system, and hands `take` the errors. */
export async function eachForced(
  pool: Pool,
  { examples, labels }: LabelledSpeech,
  systems: { sets: HmmSet[]; mappings: number[][] },
  settings: PhoneModelSettings,
  take: (errors: BoundaryError[][], example: PackedExample) => void,
  progress?: Progress,
): Promise<void> {
  const scored = examples.filter((example) => !(settings.paper && isDialectSentence(example.audioPath)));
  const labelling = { notation: notationOf(labels), fold: settings.fold };
  const batches = [...Map.groupBy(scored, (_, i) => Math.floor(i / EXAMPLES_PER_TASK)).values()];
  let done = 0;
  await eachAtOnce(batches, pool.threads + 1, async (batch) => {
    const results = await pool.run(learnTasks.forcePhones, { ...systems, ...labelling, examples: batch });
    for (const [i, errors] of results.entries()) take(errors, batch[i]);
    progress?.(++done / batches.length);
  });
}

async function tallyOf(
  pool: Pool,
  speech: LabelledSpeech,
  sets: HmmSet[],
  settings: PhoneModelSettings,
  progress?: Progress,
): Promise<Tally> {
  const none = (): number[] => new Array(TRANSITION_TYPES).fill(0);
  const tolerancesMs = [...WITHIN_MS, settings.toleranceMs].sort((a, b) => a - b);
  const tally = { boundaries: none(), hits: new Map(tolerancesMs.map((ms) => [ms, sets.map(none)])) };
  const add = (counts: number[], errors: BoundaryError[], ms: number): void => {
    for (const [type, count] of countByType(errors, ms / 1000).entries()) counts[type] += count;
  };
  const take = (errors: BoundaryError[][]): void => {
    add(tally.boundaries, errors[0], Number.POSITIVE_INFINITY);
    for (const [ms, bySet] of tally.hits) for (const [set, own] of bySet.entries()) add(own, errors[set], ms);
  };
  await eachForced(pool, speech, { sets, mappings: sets.map((_, set) => alwaysSet(set)) }, settings, take, progress);
  return tally;
}

/** The VSMSF model whose parameterisations are the best at one of the tally's tolerances. */
export function vsmsfAt(toleranceMs: number, sets: readonly HmmSet[], tally: Tally, paper: boolean): VsmsfModel {
  const scored = (tally.hits.get(toleranceMs) ?? []).map((hits, i) => ({ set: sets[i], hits }));
  return chooseSets(scored, !paper);
}

/** Trains on all the material, a parameterisation to a worker. */
export async function trainPhoneModels(
  pool: Pool,
  material: LabelledSpeech & Pick<TrainHmmInput, 'transcribed'>,
  settings: PhoneModelSettings,
  progress: Progress,
): Promise<Trained> {
  const isVsmsf = settings.method === 'vsmsf';
  const noBoundaries = new InputError(
    'vsmsf chooses its parameterisations by labelled boundaries, and there are none. Give TextGrids with phones, or use --method hmm.',
  );
  if (isVsmsf && material.labels.length === 0) throw noBoundaries;
  const parameterisations = isVsmsf ? PARAMETERISATIONS : [settings.parameterisation];
  const input = { ...material, ...settings, notation: notationOf(material.labels) };
  const done = parameterisations.map(() => 0);
  const trained: TrainedSet[] = [];
  await eachAtOnce(parameterisations, pool.threads, async (parameterisation, i) => {
    const onProgress = (fraction: number): void => {
      done[i] = fraction;
      progress((isVsmsf ? TRAINING_SHARE : 1) * mean(done));
    };
    trained[i] = await pool.run(learnTasks.trainHmm, { ...input, parameterisation }, { onProgress });
  });
  const sets = trained.map(({ set }) => set);
  const { seconds, warnings } = trained[0];
  if (!isVsmsf) return { model: { method: 'hmm', set: sets[0] }, sets, seconds, warnings };
  const tally = await tallyOf(pool, material, sets, settings, (fraction) =>
    progress(TRAINING_SHARE + (1 - TRAINING_SHARE) * fraction),
  );
  if (!tally.boundaries.some((count) => count > 0)) throw noBoundaries;
  return { model: vsmsfAt(settings.toleranceMs, sets, tally, settings.paper), sets, tally, seconds, warnings };
}

export interface PhoneModelTest {
  boundaries: number;
  /** For each set, its share of them within each of `WITHIN_MS`. */
  shares: number[][];
  vsmsf?: {
    /** The same for the model as it is written. */
    shares: number[];
    /** At each tolerance, VSMSF as mapped at that tolerance against the set that is best over the training speech. */
    tests: WithinTest[];
  };
}

/** The test of Mporas, Ganchev and Fakotakis. `groupOf` names what its t-test pairs by: a recording, or a speaker. */
export async function testPhoneModels(
  pool: Pool,
  speech: LabelledSpeech,
  { model, sets, tally }: Trained,
  settings: PhoneModelSettings,
  groupOf: (example: PackedExample) => string,
): Promise<PhoneModelTest> {
  const vsmsf = tally ? [settings.toleranceMs, ...WITHIN_MS].map((ms) => vsmsfAt(ms, sets, tally, settings.paper)) : [];
  const mappings = [
    ...sets.map((_, set) => alwaysSet(set)),
    ...vsmsf.map((one) => one.choices.map((choice) => sets.indexOf(one.sets[choice]))),
  ];
  const groups = new Map<string, number[][]>();
  await eachForced(pool, speech, { sets, mappings }, settings, (errors, example) => {
    if (errors[0].length === 0) return;
    const group = groups.get(groupOf(example)) ?? mappings.map((): number[] => []);
    groups.set(groupOf(example), group);
    for (const [system, own] of errors.entries()) for (const { seconds } of own) group[system].push(seconds);
  });
  if (groups.size === 0) throw new InputError('There are no labelled boundaries to test on.');
  const inOrder = [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
  const bySystem = mappings.map((_, system) => inOrder.map(([, group]) => group[system]));
  const shares = bySystem.map((own) => own.flat()).map((errors) => WITHIN_MS.map((ms) => shareWithin(errors, ms)));
  const single = { boundaries: bySystem[0].flat().length, shares: shares.slice(0, sets.length) };
  if (model.method === 'hmm') return single;
  const baseline = bySystem[sets.indexOf(model.sets[0])];
  const tests = WITHIN_MS.map((ms, i) => withinTest(bySystem[sets.length + 1 + i], baseline, ms));
  return { ...single, vsmsf: { shares: shares[sets.length], tests } };
}
