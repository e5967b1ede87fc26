// One of the threads that train the second network.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Random } from '../../../core/dsp/random.ts';
import { initialWeights, scheduledRate, Trainer, type TrainingExample } from '../../../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../../../core/learning/training-example.ts';
import { enableWideKernels } from '../../../core/neural/kernels.ts';
import { neuralModelOf, writeModel } from '../../../core/neural/model-file.ts';
import { ACCURATE_ENCODER } from '../../../core/options.ts';
import { loadModel } from '../../../main/files/model.ts';
import { storedModel } from '../../../main/models/store.ts';
import { thisReplica } from '../replicas.ts';
import { drawSet, Run, type RunOptions, randomOf } from '../run.ts';
import { readMaterial } from './material.ts';
import { ProjectionTrainer } from './projection-trainer.ts';
import * as recipe from './recipe.ts';

const { replica, options, addUp } = thisReplica<RunOptions>();
const { seed, steps, folder, output, heldOutOutput } = options;

enableWideKernels();
const { shape, weights: bundled } = neuralModelOf(loadModel());
const { name, sha256 } = await storedModel(ACCURATE_ENCODER);
const { scales, clips } = readMaterial(folder);
const noise = initialWeights(shape, randomOf(seed, -1)).weights;
const trainer = new Trainer({
  shape,
  weights: bundled.map((own, i) => recipe.START.shrink * own + recipe.START.noise * noise[i]),
});
const projection = new ProjectionTrainer(scales.means.length, randomOf(seed, -2));
const run = new Run(join(folder, 'run'), [trainer.state, projection.state], recipe.MEAN_STEPS);

function write(path: string): void {
  if (replica > 0) return;
  const matrix = ProjectionTrainer.matrixOf(run.means[1]);
  const guideId = createHash('sha256').update(matrix).digest('hex').slice(0, 16);
  const guided = { shape, weights: run.means[0], guideId };
  writeFileSync(path, writeModel({ encoder: { name, sha256 }, ...scales, matrix, guided }));
}

const sets = [...clips].map(([set, all]) => ({ ...recipe.SETS[set], all, early: all.filter((one) => !one.isHeldOut) }));

function drawExample(random: Random, holdsOut: boolean): TrainingExample {
  const { early, all, speed } = drawSet(sets, random);
  const clip = pick(random, holdsOut ? early : all);
  const example = trainingExampleOf(clip, random, recipe.VARIETY, speed);
  const handicap = random();
  if (handicap < recipe.DEAF_SHARE) example.input.fill(0);
  return projection.guided(example, clip.features, random, handicap > 1 - recipe.CUT_SHARE);
}

const joiningStep = Math.round(recipe.HELD_OUT_UNTIL * steps);
for (const step of run.stepsUpTo(steps, replica)) {
  if (heldOutOutput && step === joiningStep) write(heldOutOutput);
  const random = randomOf(seed, step, replica);
  const batch = Array.from({ length: recipe.EXAMPLES_PER_REPLICA }, () => drawExample(random, step < joiningStep));
  run.loss += trainer.accumulate(batch, recipe.DROPOUT, random);
  addUp(trainer.gradient);
  addUp(projection.gradient);
  const rate = scheduledRate(recipe.PEAK_RATE, step, steps);
  trainer.update(step, rate, recipe.DECAY);
  projection.update(step, rate);
}
write(output);
