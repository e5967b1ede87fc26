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
import { loadWhisper } from '../../../main/models/whisper.ts';
import { drawSet, Run, type RunOptions, randomOf } from '../run.ts';
import { materialOf } from './material.ts';
import { ProjectionTrainer } from './projection-trainer.ts';
import * as recipe from './recipe.ts';

export async function trainGuided({ seed, steps, folder, output, heldOutOutput }: RunOptions): Promise<void> {
  enableWideKernels();
  const bundled = neuralModelOf(loadModel());
  const { shape } = bundled;
  const encoder = await storedModel(ACCURATE_ENCODER);
  const { scales, clips } = await materialOf(await loadWhisper(encoder), bundled, folder, seed);
  const noise = initialWeights(shape, randomOf(seed, -1)).weights;
  const { shrink, noise: noiseShare } = recipe.START;
  const trainer = new Trainer({
    shape,
    weights: bundled.weights.map((own, i) => shrink * own + noiseShare * noise[i]),
  });
  const projection = new ProjectionTrainer(scales.means.length, randomOf(seed, -2));
  const run = new Run(join(folder, 'run'), [trainer.state, projection.state], recipe.MEAN_STEPS);
  const { means } = run;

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
    const { early, all, speed } = drawSet(sets, random);
    const clip = pick(random, holdsOut ? early : all);
    const example = trainingExampleOf(clip, random, recipe.VARIETY, speed);
    if (random() < recipe.DEAF_SHARE) example.input.fill(0);
    return projection.guided(example, clip.features, random);
  }

  const joiningStep = Math.round(recipe.HELD_OUT_UNTIL * steps);
  for (const step of run.stepsUpTo(steps)) {
    if (heldOutOutput && step === joiningStep) write(heldOutOutput);
    const random = randomOf(seed, step);
    const batch = Array.from({ length: recipe.EXAMPLES }, () => drawExample(random, step < joiningStep));
    const rate = scheduledRate(recipe.PEAK_RATE, step, steps);
    run.loss += trainer.step(step, batch, { rate, decay: recipe.DECAY, dropout: recipe.DROPOUT }, random);
    projection.update(step, rate);
  }
  write(output);
}
