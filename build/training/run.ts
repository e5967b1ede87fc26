// The steps of a training, which can be stopped and go on.
import { existsSync, writeFileSync } from 'node:fs';
import { type Random, seededRandom } from '../../core/dsp/random.ts';
import { save, saved } from './kept.ts';
import { REPLICAS } from './replicas.ts';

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
export function randomOf(seed: number, step: number, replica = 0): Random {
  return seededRandom(Math.imul((seed * 100003 + step) * REPLICAS + replica, 0x9e3779b1));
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
  *stepsUpTo(steps: number, replica: number): Generator<number> {
    const arrays = [...this.means, ...this.#parts.flatMap(({ weights, moments }) => [weights, moments])];
    const last: { step: number; arrays: Float32Array[] } = existsSync(this.#checkpoint)
      ? saved(this.#checkpoint)
      : { step: 0, arrays };
    for (const [index, array] of arrays.entries()) array.set(last.arrays[index]);
    for (let step = last.step; step < steps; step++) {
      yield step;
      const share = 1 / Math.min(step + 1, this.#meanSteps);
      for (const [index, mean] of this.means.entries()) {
        const { weights } = this.#parts[index];
        for (let i = 0; i < mean.length; i++) mean[i] += share * (weights[i] - mean[i]);
      }
      if (replica > 0 || (step + 1) % REPORT_STEPS !== 0) continue;
      // The console of a thread that never rests is never flushed.
      writeFileSync(2, `step ${step + 1} of ${steps}: loss ${(this.loss / REPORT_STEPS).toFixed(3)}\n`);
      this.loss = 0;
      save(this.#checkpoint, { step: step + 1, arrays: arrays.map((array) => array.slice()) });
    }
  }
}
