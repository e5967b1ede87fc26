import type { PathStep } from './viterbi.ts';

/** A step of a path, or all those of a word, and by how many nats it explains its frames better than the garbage model. */
export interface GainedStep extends PathStep {
  gain: number;
}

/** The running sum of the score of the garbage model, against which the words of a path are judged. */
export class GarbageScores {
  readonly #firstFrame: number;
  readonly #sums: Float64Array;

  constructor(firstFrame: number, endFrame: number) {
    this.#firstFrame = firstFrame;
    this.#sums = new Float64Array(endFrame - firstFrame + 1);
  }

  add(from: number, scores: Float32Array): void {
    for (let i = 0, at = from - this.#firstFrame; i < scores.length; i++, at++)
      this.#sums[at + 1] = this.#sums[at] + scores[i];
  }

  /** The last step has no end yet, and gains nothing. */
  gainsOf(steps: readonly PathStep[]): GainedStep[] {
    const lead = ({ score, start }: PathStep): number => score - this.#sums[start - this.#firstFrame];
    return steps.map((step, i) => ({ ...step, gain: lead(steps[i + 1] ?? step) - lead(step) }));
  }
}

/** One step for each finished word, and the garbage gaps. */
export function wordsAndGarbage(steps: readonly GainedStep[]): GainedStep[] {
  const joined: GainedStep[] = [];
  for (const step of steps) {
    const open = joined.at(-1);
    if (step.arc.phone && open?.arc.phone && open.arc.word === step.arc.word) {
      open.end = step.end;
      open.gain += step.gain;
    } else if (step.arc.phone || step.arc.garbage) joined.push({ ...step, gain: step.arc.garbage ? 0 : step.gain });
  }
  return steps.at(-1)?.arc.phone ? joined.slice(0, -1) : joined;
}
