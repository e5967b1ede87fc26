// Trains the bundled model from the `train` folders of the speech data. See docs/model.md.
import { once } from 'node:events';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { GradientExchange } from './training/gradient-exchange.ts';
import { REPLICAS } from './training/recipe.ts';
import type { Run } from './training/replica.ts';

const { values: options } = parseArgs({
  options: {
    output: { type: 'string', default: join(import.meta.dirname, '..', 'core', 'neural', 'bundled.model') },
    /** Also write the model as it is before it hears the speakers and languages on which settings are chosen. */
    'held-out-output': { type: 'string' },
    seed: { type: 'string', default: '1' },
    steps: { type: 'string', default: '15000' },
    /** The run is saved here as it goes; the same command goes on from there. */
    checkpoint: { type: 'string' },
  },
});

setFlagsFromString('--experimental-wasm-revectorize');
const shared: SharedArrayBuffer = GradientExchange.memory();
await Promise.all(
  Array.from({ length: REPLICAS }, (_, replica) => {
    const workerData: Run = {
      replica,
      shared,
      seed: Number(options.seed),
      steps: Number(options.steps),
      output: options.output,
      heldOutOutput: options['held-out-output'],
      checkpoint: options.checkpoint,
    };
    return once(new Worker(join(import.meta.dirname, 'training', 'replica.ts'), { workerData }), 'exit');
  }),
);
console.log(options.output);
