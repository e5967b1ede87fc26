import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { type Random, seededRandom } from '../../../core/dsp/random.ts';
import { initialWeights, scheduledRate, Trainer, type TrainingExample } from '../../../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../../../core/learning/training-example.ts';
import { enableWideKernels } from '../../../core/neural/kernels.ts';
import { neuralModelOf, writeModel } from '../../../core/neural/model-file.ts';
import { ACCURATE_ENCODER } from '../../../core/options.ts';
import { loadModel } from '../../../main/files/model.ts';
import { storedModel } from '../../../main/models/store.ts';
import { loadWhisper } from '../../../main/models/whisper.ts';
import { materialOf, save } from './material.ts';
import { ProjectionTrainer } from './projection-trainer.ts';
import * as recipe from './recipe.ts';

export interface Run {
  seed: number;
  steps: number;
  folder: string;
  output: string;
  heldOutOutput?: string;
}

const REPORT_STEPS = 100;

export async function trainGuided({ seed, steps, folder, output, heldOutOutput }: Run): Promise<void> {
  enableWideKernels();
  const randomOf = (step: number): Random => seededRandom(Math.imul(seed * 100003 + step, 0x9e3779b1));
  const bundled = neuralModelOf(loadModel());
  const { shape } = bundled;
  const encoder = await storedModel(ACCURATE_ENCODER);
  const { scales, clips } = await materialOf(await loadWhisper(encoder), bundled, folder, seed);
  const noise = initialWeights(shape, randomOf(-1)).weights;
  const { shrink, noise: noiseShare } = recipe.START;
  const trainer = new Trainer({
    shape,
    weights: bundled.weights.map((own, i) => shrink * own + noiseShare * noise[i]),
  });
  const projection = new ProjectionTrainer(scales.means.length, randomOf(-2));
  const parts = [trainer.state, projection.state];
  const means = parts.map(({ weights }) => weights.slice());
  const arrays = [...means, ...parts.flatMap(({ weights, moments }) => [weights, moments])];
  const checkpoint = join(folder, 'run');
  const saved: { step: number; arrays: Float32Array[] } = existsSync(checkpoint)
    ? deserialize(readFileSync(checkpoint))
    : { step: 0, arrays };
  for (const [index, array] of arrays.entries()) array.set(saved.arrays[index]);

  function write(path: string): void {
    const matrix = ProjectionTrainer.matrixOf(means[1]);
    const { name, sha256 } = encoder;
    const guided = {
      shape,
      weights: means[0],
      guideId: createHash('sha256').update(matrix).digest('hex').slice(0, 16),
    };
    writeFileSync(path, writeModel({ encoder: { name, sha256 }, ...scales, matrix, guided }));
  }

  const sets = [...clips].map(([set, all]) => ({
    ...recipe.SETS[set],
    all,
    early: all.filter((one) => !one.isHeldOut),
  }));
  function drawExample(random: Random, holdsOut: boolean): TrainingExample {
    let drawn = random() * sets.reduce((sum, { share }) => sum + share, 0);
    let index = 0;
    for (; index + 1 < sets.length && drawn >= sets[index].share; index++) drawn -= sets[index].share;
    const { early, all, speed } = sets[index];
    const clip = pick(random, holdsOut ? early : all);
    const example = trainingExampleOf(clip, random, recipe.VARIETY, speed);
    if (random() < recipe.DEAF_SHARE) example.input.fill(0);
    return projection.guided(example, clip.features, random);
  }

  const joiningStep = Math.round(recipe.HELD_OUT_UNTIL * steps);
  for (let step = saved.step, loss = 0; step < steps; step++) {
    const random = randomOf(step);
    const batch = Array.from({ length: recipe.EXAMPLES }, () => drawExample(random, step < joiningStep));
    const rate = scheduledRate(recipe.PEAK_RATE, step, steps);
    loss += trainer.step(step, batch, { rate, decay: recipe.DECAY, dropout: recipe.DROPOUT }, random);
    projection.update(step, rate);
    const share = 1 / Math.min(step + 1, recipe.MEAN_STEPS);
    for (const [index, mean] of means.entries()) {
      const { weights } = parts[index];
      for (let i = 0; i < mean.length; i++) mean[i] += share * (weights[i] - mean[i]);
    }
    if (heldOutOutput && step + 1 === joiningStep) write(heldOutOutput);
    if ((step + 1) % REPORT_STEPS !== 0) continue;
    console.error(`step ${step + 1} of ${steps}: loss ${(loss / REPORT_STEPS).toFixed(3)}`);
    loss = 0;
    save(checkpoint, { step: step + 1, arrays: arrays.map((array) => array.slice()) });
    if (heldOutOutput && step < joiningStep) write(heldOutOutput);
  }
  write(output);
}
