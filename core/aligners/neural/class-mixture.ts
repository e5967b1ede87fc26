import { type Address, FLOAT_BYTES, KernelMemory } from '../../neural/kernels.ts';
import { OUTPUT, STATES } from '../../neural/outputs.ts';
import type { ClassMixture } from './phone-model.ts';

/** Frames are transposed in runs that stay in the cache, and so held output by output within each run. */
const RUN_FRAMES = 64;
const RUN_FLOATS = RUN_FRAMES * OUTPUT.width;

/** Scores mixtures over a run of the network's output with the SIMD kernels. It keeps the output that it last saw. */
class MixtureScorer {
  #space = new KernelMemory();
  #capacityRuns = 0;
  #columns: Address = 0;
  #scratch: Address = 0;
  #sums: Address = 0;
  /** The whole of the kernels' memory. */
  #floats: Float32Array = new Float32Array();
  #integers: Int32Array = new Int32Array();
  #output: Float32Array | undefined;

  /** Per frame, the log of `floor` plus the mixture. */
  logMixture(output: Float32Array, { outputs, weights }: ClassMixture, floor: number): Float32Array {
    const runs = this.#load(output);
    const { kernels } = this.#space;
    const { length } = outputs;
    const weightsAt = this.#scratch + length * FLOAT_BYTES;
    this.#integers.set(outputs, this.#scratch / FLOAT_BYTES);
    this.#floats.set(weights, weightsAt / FLOAT_BYTES);
    for (let run = 0; run < runs; run++) {
      const to = this.#sums + run * RUN_FRAMES * FLOAT_BYTES;
      kernels.mixRows(length, this.#scratch, weightsAt, RUN_FRAMES, this.#column(run, 0), floor, to);
    }
    kernels.logarithm(runs * RUN_FRAMES, this.#sums);
    const first = this.#sums / FLOAT_BYTES;
    return this.#floats.slice(first, first + output.length / OUTPUT.width);
  }

  /** Per frame, minus the entropy of the states. */
  expectedLog(output: Float32Array): Float32Array {
    const runs = this.#load(output);
    const count = STATES * RUN_FRAMES;
    const logs = this.#space.view(this.#scratch, count);
    const expected = new Float32Array(runs * RUN_FRAMES);
    for (let run = 0; run < runs; run++) {
      const states = this.#space.view(this.#column(run, OUTPUT.state), count);
      logs.set(states);
      this.#space.kernels.logarithm(count, this.#scratch);
      for (let i = 0; i < count; i++) expected[run * RUN_FRAMES + (i % RUN_FRAMES)] += states[i] * logs[i];
    }
    return expected.subarray(0, output.length / OUTPUT.width);
  }

  #column(run: number, output: number): Address {
    return this.#columns + (run * RUN_FLOATS + output * RUN_FRAMES) * FLOAT_BYTES;
  }

  #load(output: Float32Array): number {
    const runs = Math.ceil(output.length / RUN_FLOATS);
    if (output === this.#output) return runs;
    if (runs > this.#capacityRuns) {
      this.#capacityRuns = Math.max(runs, 2 * this.#capacityRuns);
      this.#space = new KernelMemory();
      this.#columns = this.#space.reserve(this.#capacityRuns * RUN_FLOATS);
      this.#scratch = this.#space.reserve(RUN_FLOATS);
      this.#sums = this.#space.reserve(this.#capacityRuns * RUN_FRAMES);
      this.#floats = new Float32Array(this.#space.kernels.memory.buffer);
      this.#integers = new Int32Array(this.#floats.buffer);
    }
    for (let run = 0; run < runs; run++) {
      this.#space.view(this.#scratch, RUN_FLOATS).set(output.subarray(run * RUN_FLOATS, (run + 1) * RUN_FLOATS));
      this.#space.kernels.transpose(RUN_FRAMES, OUTPUT.width, this.#scratch, this.#column(run, 0));
    }
    this.#output = output;
    return runs;
  }
}

export const mixtureScorer = new MixtureScorer();
