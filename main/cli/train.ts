import { type Command, Option } from 'commander';
import type { Scores } from '../../core/learning/validation.ts';
import {
  MOST_GAUSSIANS,
  neuralModelOf,
  PARAMETERISATIONS,
  type Parameterisation,
  writeModel,
} from '../../core/neural/model-file.ts';
import { percent } from '../../core/percent.ts';
import { loadModel, readModelFile } from '../files/model.ts';
import { writeAtomic } from '../files/write.ts';
import type { Example } from '../operations/learn/pieces.ts';
import { adaptModelTask, trainHmmTask } from '../operations/learn/tasks.ts';
import type { Pool } from '../workers/pool.ts';
import { wholeNumber } from './arguments.ts';
import { gather, jobsOption, warn } from './batch.ts';
import { checkReplaceable } from './output.ts';
import {
  ALIGN_METHODS,
  saysWhatTextIs,
  type TextOptions,
  textOptions,
  textSettings,
  withTranscripts,
} from './text-options.ts';

interface Options extends TextOptions {
  output: string;
  method: (typeof ALIGN_METHODS)[number];
  tier?: string;
  model?: string;
  seed: number;
  always?: boolean;
  features: Parameterisation;
  gaussians: number;
  flatStart?: boolean;
  force?: boolean;
  jobs: number;
}

/** The options that only some methods take. */
const METHODS_OF: Partial<Record<keyof Options, Options['method'][]>> = {
  model: ['neural'],
  seed: ['neural'],
  always: ['neural'],
  features: ['hmm'],
  gaussians: ['hmm', 'vsmsf'],
  flatStart: ['hmm'],
  language: ['hmm'],
  phones: ['hmm'],
  dictionary: ['hmm'],
  letters: ['hmm'],
  phoneSet: ['hmm'],
  stress: ['hmm'],
};

function showProgress(fraction: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[KTraining: ${Math.round(100 * fraction)}%`);
}

function describe({ f1, aligned }: Scores): string {
  return `strict F1 ${percent(f1)}${aligned === undefined ? '' : `, aligned within 20 ms ${percent(aligned)}%`}`;
}

async function adaptModel(examples: Example[], options: Options, pool: Pool): Promise<Uint8Array> {
  const base = options.model === undefined ? undefined : readModelFile(options.model).bytes;
  const { model, before, after, better, counts } = await pool.run(
    adaptModelTask,
    { examples, base, seed: options.seed },
    { onProgress: showProgress },
  );
  warn(
    `Learned from ${counts.boundaries} boundaries. The scores are by cross-validation on ${counts.testedBoundaries}: the same training on half of the material, tested on the other half.`,
  );
  console.log(`Before: ${describe(before)}\nAfter:  ${describe(after)}`);
  if (better || options.always) return model;
  warn(
    'The adapted model is no better, so the file holds the model unchanged. Add material, or --always to keep it anyway.',
  );
  return writeModel(neuralModelOf(loadModel(base)));
}

async function train(inputs: string[], options: Options, pool: Pool, command: Command): Promise<Uint8Array> {
  const text = saysWhatTextIs(options) ? await textSettings(options, pool, command) : undefined;
  const { readMaterial } = await import('./training-material.ts');
  const material = await readMaterial(await withTranscripts(await gather(inputs), options), { ...options, text }, pool);
  const { method, features: parameterisation, gaussians, flatStart } = options;
  if (method === 'neural') return adaptModel(material.examples, options, pool);
  const { model, warnings } = await pool.run(
    trainHmmTask,
    { ...material, method, parameterisation, gaussians, flatStart },
    { onProgress: showProgress },
  );
  warnings.forEach(warn);
  return model;
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  for (const option of command.options) {
    const methods = METHODS_OF[option.attributeName() as keyof Options];
    if (
      methods &&
      !methods.includes(options.method) &&
      command.getOptionValueSource(option.attributeName()) === 'cli'
    ) {
      command.error(`error: ${option.long} goes with --method ${methods.join(' or ')}.`);
    }
  }
  checkReplaceable(options.output, options.force);
  const pool = new (await import('../workers/pool.ts')).Pool(options.jobs);
  writeAtomic(options.output, await train(inputs, options, pool, command).finally(() => pool.close()));
  console.log(options.output);
}

export function register(program: Command): void {
  const command = program
    .command('train')
    .description('make a model from recordings with TextGrids; by default, adapt the bundled model')
    .argument('<input...>', 'recordings, or folders to search')
    .requiredOption('-o, --output <file>', 'where to write the model')
    .addOption(new Option('--method <name>', 'what kind of model').choices(ALIGN_METHODS).default('neural'))
    .option('--tier <name>', 'the tier to learn from (default: "phones")')
    .option('--model <file>', 'neural: the model to adapt')
    .option('--seed <n>', 'neural: the seed of the training', wholeNumber(0, 2 ** 31), 1)
    .option('--always', 'neural: write the adapted model even if it tests no better')
    .addOption(new Option('--features <name>', 'hmm: the parameterisation').choices(PARAMETERISATIONS).default('hfcc'))
    .option('--gaussians <n>', 'hmm and vsmsf: the most Gaussians in a state', wholeNumber(1, MOST_GAUSSIANS), 1)
    .option(
      '--flat-start',
      "hmm: use the tier's labels but not its times; --language and --phones do so with transcripts",
    )
    .option('--force', 'replace an existing file');
  jobsOption(textOptions(command)).action(run);
}
