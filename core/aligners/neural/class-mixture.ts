import { type Address, FLOAT_BYTES, KernelMemory } from '../../neural/kernels.ts';
import { OUTPUT, STATES } from '../../neural/outputs.ts';
import type { ClassMixture } from '../search/acoustic-model.ts';

/** Frames are transposed in runs that stay in the cache, and so held output by output within each run. */
const RUN_FRAMES = 64;
const RUN_FLOATS = RUN_FRAMES * OUTPUT.width;
const STORED_SCORES = 32;

/** Scores mixtures over a run of the network's output with the SIMD kernels. It keeps the output that it last saw. */
class MixtureScorer {
  #space = new KernelMemory();
  #capacityRuns = 0;
  #columns: Address = 0;
  #scratch: Address = 0;
  #sums: Address = 0;
  /** The sums of the output's own frames. */
  #frameSums: Float32Array = new Float32Array();
  #store: Float32Array = new Float32Array();
  #filled = 0;
  /** The whole of the kernels' memory. */
  #integers: Int32Array = new Int32Array();
  #output: Float32Array | undefined;

  /** Per frame, the log of `floor` plus the mixture. */
  logMixture(output: Float32Array, { outputs, weights }: ClassMixture, floor: number): Float32Array {
    const runs = this.#load(output);
    const { kernels, floats } = this.#space;
    const { length } = outputs;
    const weightsAt = this.#scratch + length * FLOAT_BYTES;
    this.#integers.set(outputs, this.#scratch / FLOAT_BYTES);
    floats.set(weights, weightsAt / FLOAT_BYTES);
    const runBytes = RUN_FLOATS * FLOAT_BYTES;
    kernels.logMixture(length, this.#scratch, weightsAt, floor, runs, runBytes, RUN_FRAMES, this.#columns, this.#sums);
    return this.#kept();
  }

  /** Per frame, minus the entropy of the states. */
  expectedLog(output: Float32Array): Float32Array {
    const runs = this.#load(output);
    for (let run = 0; run < runs; run++) {
      const to = this.#sums + run * RUN_FRAMES * FLOAT_BYTES;
      this.#space.kernels.minusEntropy(STATES, RUN_FRAMES, this.#column(run, OUTPUT.state), to);
    }
    return this.#kept();
  }

  /** A copy of the latest scores. Those of one output share their buffers, since a buffer costs more to make than to fill. */
  #kept(): Float32Array {
    const frames = this.#frameSums.length;
    if (this.#filled === this.#store.length)
      [this.#store, this.#filled] = [new Float32Array(STORED_SCORES * frames), 0];
    this.#store.set(this.#frameSums, this.#filled);
    this.#filled += frames;
    return this.#store.subarray(this.#filled - frames, this.#filled);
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
      this.#integers = new Int32Array(this.#space.floats.buffer);
    }
    for (let run = 0; run < runs; run++) {
      this.#space.view(this.#scratch, RUN_FLOATS).set(output.subarray(run * RUN_FLOATS, (run + 1) * RUN_FLOATS));
      this.#space.kernels.transpose(RUN_FRAMES, OUTPUT.width, this.#scratch, this.#column(run, 0));
    }
    this.#output = output;
    this.#frameSums = this.#space.view(this.#sums, output.length / OUTPUT.width);
    this.#filled = this.#store.length;
    return runs;
  }
}

export const mixtureScorer = new MixtureScorer();
