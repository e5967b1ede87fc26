// A training on one thread, which can be stopped and go on.
import { existsSync, readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { type Random, seededRandom } from '../../core/dsp/random.ts';
import { save } from './kept.ts';

export interface RunOptions {
  seed: number;
  steps: number;
  /** What is costly to make, and the run, are saved here as they go. The same command goes on from there. */
  folder: string;
  output: string;
  /** Also write the model as it is before it hears the speakers and languages on which settings are chosen. */
  heldOutOutput?: string;
}

interface Part {
  weights: Float32Array;
  moments: Float32Array;
}

const REPORT_STEPS = 100;

/** Each step draws from a random stream of its own, so that a resumed run goes on as an unbroken one would. */
export function randomOf(seed: number, step: number): Random {
  return seededRandom(Math.imul(seed * 100003 + step, 0x9e3779b1));
}

export function drawSet<Drawn extends { share: number }>(sets: readonly Drawn[], random: Random): Drawn {
  let drawn = random() * sets.reduce((sum, { share }) => sum + share, 0);
  let index = 0;
  for (; index + 1 < sets.length && drawn >= sets[index].share; index++) drawn -= sets[index].share;
  return sets[index];
}

export class Run {
  /** Per part, the running mean of its weights over about `meanSteps`. */
  readonly means: Float32Array[];
  /** The sum since the last report. */
  loss = 0;
  readonly #checkpoint: string;
  readonly #parts: readonly Part[];
  readonly #meanSteps: number;

  constructor(checkpoint: string, parts: readonly Part[], meanSteps: number) {
    this.means = parts.map(({ weights }) => weights.slice());
    this.#checkpoint = checkpoint;
    this.#parts = parts;
    this.#meanSteps = meanSteps;
  }

  /** The steps that are still to be taken. */
  *stepsUpTo(steps: number): Generator<number> {
    const arrays = [...this.means, ...this.#parts.flatMap(({ weights, moments }) => [weights, moments])];
    const saved: { step: number; arrays: Float32Array[] } = existsSync(this.#checkpoint)
      ? deserialize(readFileSync(this.#checkpoint))
      : { step: 0, arrays };
    for (const [index, array] of arrays.entries()) array.set(saved.arrays[index]);
    for (let step = saved.step; step < steps; step++) {
      yield step;
      const share = 1 / Math.min(step + 1, this.#meanSteps);
      for (const [index, mean] of this.means.entries()) {
        const { weights } = this.#parts[index];
        for (let i = 0; i < mean.length; i++) mean[i] += share * (weights[i] - mean[i]);
      }
      if ((step + 1) % REPORT_STEPS !== 0) continue;
      console.error(`step ${step + 1} of ${steps}: loss ${(this.loss / REPORT_STEPS).toFixed(3)}`);
      this.loss = 0;
      save(this.#checkpoint, { step: step + 1, arrays: arrays.map((array) => array.slice()) });
    }
  }
}
