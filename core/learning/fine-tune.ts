import type { Random } from '../dsp/random.ts';
import type { NeuralModel } from '../neural/model-file.ts';
import { classSeconds, type LabelledClip } from './labelled-clip.ts';
import { type DistillationExample, scheduledRate, Trainer } from './trainer.ts';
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
  variety: 0.5,
  /** How much more than other boundaries the edges of pauses count, since that is where labellers differ most. */
  edgeWeight: 3,
};
const LEAST_SECONDS = 25;

/** A copy of `base` trained further on some clips, which hold `seconds` of checked speech. */
export function fineTune(
  base: NeuralModel,
  distillation: readonly DistillationExample[],
  clips: readonly LabelledClip[],
  seconds: number,
  random: Random,
  progress?: (fraction: number) => void,
): NeuralModel {
  const { batch, rate, dropout, variety, edgeWeight } = FINE_TUNING;
  const steps = Math.round(FINE_TUNING.steps * Math.sqrt(Math.max(1, seconds / LEAST_SECONDS)));
  const trainer = new Trainer(base);
  for (let step = 0; step < steps; step++) {
    const examples = Array.from({ length: batch }, () => ({
      ...trainingExampleOf(pick(random, clips), random, variety),
      edgeWeight,
    }));
    const rehearsed = Array.from({ length: FINE_TUNING.distillation }, () => pick(random, distillation));
    trainer.step(
      step,
      [...examples, ...rehearsed],
      { rate: scheduledRate(rate, step, steps), decay: 0, dropout },
      random,
    );
    progress?.(step / steps);
  }
  return { ...base, weights: trainer.state.weights.slice(), classSeconds: classSeconds(clips, base.classSeconds) };
}
