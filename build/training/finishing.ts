// The last stage of training: people's labels alone, on speech that is less disguised.
import type { Random } from '../../core/dsp/random.ts';
import type { LabelledClip } from '../../core/learning/labelled-clip.ts';
import { Trainer } from '../../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../../core/learning/training-example.ts';
import type { Weights } from '../../core/neural/run-network.ts';
import { type Conditions, EXCERPT_SECONDS } from './conditions.ts';
import { DECAY, DROPOUT, FINISHING } from './recipe.ts';
import { randomExcerpt } from './splicing.ts';

export function finished(
  start: Weights,
  clips: ReadonlyMap<string, LabelledClip[]>,
  conditions: Conditions,
  random: Random,
): Float32Array {
  const { steps, warmUpSteps, rate, sets } = FINISHING;
  const trainer = new Trainer(start);
  for (let step = 0; step < steps; step++) {
    const batch = Object.entries(sets).flatMap(([set, { examples, untouched, variety }]) =>
      Array.from({ length: examples }, () => {
        const clip = pick(random, clips.get(set) ?? []);
        const heard =
          random() < untouched ? randomExcerpt(clip, EXCERPT_SECONDS, random) : conditions.apply(clip, random);
        return trainingExampleOf(heard, random, variety);
      }),
    );
    if (step % 2 === 1) batch.push(trainingExampleOf(conditions.noSpeech(random), random, 1));
    const share = Math.min((step + 1) / warmUpSteps, (steps - step) / steps);
    trainer.step(step, batch, { rate: share * rate, decay: DECAY, dropout: DROPOUT }, random);
  }
  return trainer.state.weights.slice();
}
