// Trains the second network of --accurate from the `train` folders of the speech data. See docs/accurate.md.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';

const { values: options } = parseArgs({
  options: {
    output: { type: 'string', default: join(import.meta.dirname, '..', 'core', 'neural', 'accurate.model') },
    /** Also write the model as it is before it hears the speakers and languages on which settings are chosen. */
    'held-out-output': { type: 'string' },
    seed: { type: 'string', default: '1' },
    steps: { type: 'string', default: '3600' },
    /** The encoder's features and the run are saved here as they go; the same command goes on from there. */
    folder: { type: 'string', default: join(import.meta.dirname, '..', 'node_modules', '.cache', 'accurate') },
  },
});

// The kernels are compiled when they are imported, which must be after this.
setFlagsFromString('--experimental-wasm-revectorize');
const { trainGuided } = await import('./training/guided/run.ts');
await trainGuided({
  seed: Number(options.seed),
  steps: Number(options.steps),
  folder: options.folder,
  output: options.output,
  heldOutOutput: options['held-out-output'],
});
console.log(options.output);
