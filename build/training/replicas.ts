// The threads of a training. All hold the same weights, each draws examples of its own, and they add up their gradients.
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { Worker, workerData } from 'node:worker_threads';

export const REPLICAS = 2;
/** The most weights whose gradient is added up at once. */
const SIZE = 2 ** 20;
const COUNTER_BYTES = 64;

/** Runs a module in each replica, where `thisReplica` gives it the options. */
export async function inReplicas(module: URL, options: object): Promise<void> {
  setFlagsFromString('--experimental-wasm-revectorize');
  const shared = new SharedArrayBuffer(COUNTER_BYTES + 2 * REPLICAS * SIZE * Float32Array.BYTES_PER_ELEMENT);
  await Promise.all(
    Array.from({ length: REPLICAS }, (_, replica) =>
      once(new Worker(module, { workerData: { replica, shared, options } }), 'exit'),
    ),
  );
}

export interface Replica<Options> {
  /** From 0. The first reports, and writes the files. */
  replica: number;
  options: Options;
  /** Waits for the other replicas, and replaces `gradient` by the sum of all, which is added in the same order in each. */
  addUp(gradient: Float32Array): void;
}

export function thisReplica<Options>(): Replica<Options> {
  const { replica, shared, options } = workerData;
  const [arrivals, all] = [new Int32Array(shared, 0, 1), new Float32Array(shared, COUNTER_BYTES)];
  let round = 0;
  function addUp(gradient: Float32Array): void {
    // Two sets of slots are used by turns, so that none is written while a slower replica still reads it.
    const slots = all.subarray((round++ % 2) * REPLICAS * SIZE);
    slots.set(gradient, replica * SIZE);
    let arrived = Atomics.add(arrivals, 0, 1) + 1;
    Atomics.notify(arrivals, 0);
    for (; arrived < round * REPLICAS; arrived = Atomics.load(arrivals, 0)) Atomics.wait(arrivals, 0, arrived);
    gradient.set(slots.subarray(0, gradient.length));
    for (let at = SIZE; at < REPLICAS * SIZE; at += SIZE)
      for (let i = 0; i < gradient.length; i++) gradient[i] += slots[at + i];
  }
  return { replica, options, addUp };
}
