import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { RunOptions } from './run.ts';

/** Reads the command line of a training. */
export function runOptions(usual: { name: string; output: string; steps: number }): RunOptions {
  const root = join(import.meta.dirname, '..', '..');
  const { values } = parseArgs({
    options: {
      output: { type: 'string', default: join(root, 'core', 'neural', usual.output) },
      'held-out-output': { type: 'string' },
      seed: { type: 'string', default: '1' },
      steps: { type: 'string', default: String(usual.steps) },
      folder: { type: 'string', default: join(root, 'node_modules', '.cache', usual.name) },
    },
  });
  const { output, folder, 'held-out-output': heldOutOutput } = values;
  return { seed: Number(values.seed), steps: Number(values.steps), folder, output, heldOutOutput };
}
