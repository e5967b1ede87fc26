import type { Random } from '../dsp/random.ts';
import { guideOver } from '../neural/guide.ts';
import type { MixedModel } from '../neural/mixture.ts';
import type { Weights } from '../neural/run-network.ts';
import { classSeconds, type LabelledClip } from './labelled-clip.ts';
import { type DistillationExample, scheduledRate, Trainer, type TrainingExample } from './trainer.ts';
import { pick, trainingExampleOf } from './training-example.ts';

/** Chosen by test/bench/learning.ts on the languages held out of training. */
export const FINE_TUNING = {
  /** For up to `LEAST_SECONDS` of speech. More speech gets more steps, by its square root. */
  steps: 55,
  batch: 4,
  /** Stretches of synthetic speech added to each batch. */
  distillation: 1,
  rate: 0.0022,
  dropout: 0.1,
  variety: 1,
  /** How much more than other boundaries the edges of pauses count, since that is where labellers differ most. */
  edgeWeight: 3,
};
const LEAST_SECONDS = 25;

function trainedFurther(
  start: Weights,
  steps: number,
  drawBatch: () => (TrainingExample | DistillationExample)[],
  random: Random,
  progress: (fraction: number) => void,
): Float32Array {
  const { rate, dropout } = FINE_TUNING;
  const trainer = new Trainer(start);
  for (let step = 0; step < steps; step++) {
    trainer.step(step, drawBatch(), { rate: scheduledRate(rate, step, steps), decay: 0, dropout }, random);
    progress(step / steps);
  }
  return trainer.state.weights.slice();
}

/**
 * A copy of `base` trained further on some clips, which hold `seconds` of checked speech. A second network learns too,
 * from the clips' guides. It rehearses nothing, since the synthetic speech has no guide.
 */
export function fineTune(
  base: MixedModel,
  distillation: readonly DistillationExample[],
  clips: readonly LabelledClip[],
  seconds: number,
  random: Random,
  progress?: (fraction: number) => void,
): MixedModel {
  const { batch, variety, edgeWeight } = FINE_TUNING;
  const steps = Math.round(FINE_TUNING.steps * Math.sqrt(Math.max(1, seconds / LEAST_SECONDS)));
  const examples = (isGuided: boolean): TrainingExample[] =>
    Array.from({ length: batch }, () => {
      const clip = pick(random, clips);
      const example = trainingExampleOf(clip, random, variety);
      return {
        ...example,
        edgeWeight,
        guide: isGuided ? clip.guide && guideOver(clip.guide, example.times) : undefined,
      };
    });
  const rehearsed = (): DistillationExample[] =>
    Array.from({ length: FINE_TUNING.distillation }, () => pick(random, distillation));
  const reportOf = (network: number) => (fraction: number) => progress?.((network + fraction) / (base.second ? 2 : 1));
  const weights = trainedFurther(base, steps, () => [...examples(false), ...rehearsed()], random, reportOf(0));
  const first = { ...base, weights, classSeconds: classSeconds(clips, base.classSeconds) };
  if (!base.second) return first;
  const guided = trainedFurther(base.second, steps, () => examples(true), random, reportOf(1));
  return { ...first, second: { ...base.second, weights: guided } };
}
