import { type Command, Option } from 'commander';
import type { Scores } from '../../core/learning/validation.ts';
import { neuralModelOf, PARAMETERISATIONS, type Parameterisation, writeModel } from '../../core/neural/model-file.ts';
import { DEFAULT_TOLERANCE_MS, SPEAKER_SOURCES } from '../../core/options.ts';
import { percent } from '../../core/percent.ts';
import { PRESETS, type Preset } from '../../core/scoring/experiment.ts';
import { loadModel, readModelFile } from '../files/model.ts';
import { writeResult } from '../files/results.ts';
import type { ListeningOptions, SpeakerOptions } from '../library/options.ts';
import { accuracyOf, saysWhatTextIs, textSettings } from '../library/settings.ts';
import type { Accuracy } from '../operations/accurate/job.ts';
import type { PackedExample } from '../operations/learn/examples.ts';
import { learnTasks } from '../operations/learn/job.ts';
import { unpack } from '../workers/packed.ts';
import type { Pool } from '../workers/pool.ts';
import { accurateOption, limitLargeModel } from './accurate-option.ts';
import { numberArgument } from './arguments.ts';
import { gather, jobsOption, warn } from './batch.ts';
import { checkReplaceable } from './output.ts';
import { repeated } from './repeated.ts';
import { ALIGN_METHODS, type TextOptions, textOptions, withTranscripts } from './text-options.ts';

interface Options extends TextOptions, Pick<ListeningOptions, 'accurate'>, Pick<SpeakerOptions, 'speakersFrom'> {
  output: string;
  method: (typeof ALIGN_METHODS)[number];
  tier?: string;
  model?: string;
  seed: number;
  always?: boolean;
  features: Parameterisation;
  gaussians: number;
  flatStart?: boolean;
  preset: Preset;
  tolerance: number;
  fold?: boolean;
  test?: string[];
  force?: boolean;
  jobs: number;
}

/** The options that only some methods take. */
const METHODS_OF: Partial<Record<keyof Options, Options['method'][]>> = {
  model: ['neural'],
  seed: ['neural'],
  always: ['neural'],
  accurate: ['neural'],
  features: ['hmm'],
  gaussians: ['hmm', 'vsmsf'],
  flatStart: ['hmm'],
  tolerance: ['vsmsf'],
  fold: ['hmm', 'vsmsf'],
  test: ['hmm', 'vsmsf'],
  speakersFrom: ['vsmsf'],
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

async function adaptModel(
  packed: PackedExample[],
  options: Options,
  accuracy: Accuracy,
  pool: Pool,
): Promise<Uint8Array> {
  const examples = packed.map(({ example }) => unpack(example));
  const base = options.model === undefined ? undefined : readModelFile(options.model).bytes;
  const { model, before, after, better, counts } = await pool.run(
    learnTasks.adaptModel,
    { examples, base, seed: options.seed, ...accuracy },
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

async function train(inputs: string[], options: Options, pool: Pool, command: Command): Promise<void> {
  limitLargeModel(options, command);
  const accuracy = await accuracyOf(options);
  const text = saysWhatTextIs(options) ? await textSettings(options, { pool, warn }) : undefined;
  const { readMaterial } = await import('./training-material.ts');
  const material = await readMaterial(
    await gather(inputs, { withTexts: (found) => withTranscripts(found, options) }),
    { ...options, text },
    pool,
  );
  const { output, method, features: parameterisation, gaussians, flatStart, speakersFrom, channel } = options;
  if (method === 'neural') return writeResult(output, await adaptModel(material.examples, options, accuracy, pool));
  const paper = options.preset === 'paper';
  const settings = { method, parameterisation, gaussians, flatStart, paper, toleranceMs: options.tolerance };
  // With transcripts, `--tier` names the utterances.
  const test = options.test && { inputs: options.test, tier: text ? undefined : options.tier, channel };
  const { writePhoneModels } = await import('./train-phone-models.ts');
  await writePhoneModels(
    material,
    { ...settings, fold: options.fold ?? paper, output, test, speakersFrom },
    pool,
    showProgress,
  );
}

async function run(inputs: string[], given: Options, command: Command): Promise<void> {
  const isPaper = given.preset === 'paper';
  const options: Options =
    isPaper && command.getOptionValueSource('method') === 'default' ? { ...given, method: 'vsmsf' } : given;
  if (isPaper && options.method === 'neural') command.error('error: --preset paper goes with --method hmm or vsmsf.');
  if (options.speakersFrom && !options.test) command.error('error: --speakers-from goes with --test.');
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
  await checkReplaceable(options.output, options.force);
  const pool = new (await import('../workers/pool.ts')).Pool(options.jobs);
  await train(inputs, options, pool, command).finally(() => pool.close());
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
    .option('--seed <n>', 'neural: the seed of the training', numberArgument('seed'), 1)
    .option('--always', 'neural: write the adapted model even if it tests no better')
    .addOption(new Option('--features <name>', 'hmm: the parameterisation').choices(PARAMETERISATIONS).default('hfcc'))
    .option('--gaussians <n>', 'hmm and vsmsf: the most Gaussians in a state', numberArgument('gaussians'), 1)
    .option(
      '--flat-start',
      "hmm: use the tier's labels but not its times; --language and --phones do so with transcripts",
    )
    .addOption(
      new Option(
        '--preset <name>',
        'paper: vsmsf or hmm as Mporas, Ganchev and Fakotakis have it, with the mapping printed',
      )
        .choices(PRESETS)
        .default('tuned'),
    )
    .option(
      '--tolerance <ms>',
      'vsmsf: within which the parameterisations are compared',
      numberArgument('toleranceMs'),
      DEFAULT_TOLERANCE_MS,
    )
    .option('--fold', "hmm and vsmsf: fold TIMIT's phones to Lee and Hon's 48, as --preset paper does")
    .option('--no-fold', 'keep every phone apart, even with --preset paper')
    .option('--test <input>', "hmm and vsmsf: labelled recordings on which to print the paper's tables", repeated)
    .addOption(
      new Option('--speakers-from <source>', 'pair the t-test of --test by speaker, not by recording').choices(
        SPEAKER_SOURCES,
      ),
    )
    .option('--force', 'replace an existing file');
  jobsOption(textOptions(accurateOption(command))).action(run);
}
