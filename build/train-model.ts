// Trains the bundled model from the `train` folders of the speech data. See build/training/README.md.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { FirstOptions } from './training/replica.ts';
import { inReplicas } from './training/replicas.ts';

const { values } = parseArgs({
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

const options: FirstOptions = {
  seed: Number(values.seed),
  steps: Number(values.steps),
  output: values.output,
  heldOutOutput: values['held-out-output'],
  checkpoint: values.checkpoint,
};
await inReplicas(new URL('./training/replica.ts', import.meta.url), options);
console.log(options.output);
