import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { count } from '../../core/count.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { DEFAULT_TOLERANCE_MS } from '../../core/options.ts';
import {
  checkedSnrs,
  DEFAULT_SNRS_DB,
  NOISES,
  optionValues,
  PRESETS,
  type Preset,
  type Sweep,
} from '../../core/scoring/experiment.ts';
import { PAPER_NAMES, type PaperName } from '../../core/scoring/papers.ts';
import { writeResult } from '../files/results.ts';
import { segmenterModel } from '../library/settings.ts';
import type { Case, Plan } from '../operations/evaluate/experiment.ts';
import type { Runner } from '../operations/evaluate/job.ts';
import { evaluateTasks, runExperiment } from '../operations/evaluate/job.ts';
import type { Pool } from '../workers/pool.ts';
import { numberArgument } from './arguments.ts';
import { eachRecording, gather, jobsOption, warn } from './batch.ts';
import { comparisonJson, comparisonText } from './comparison-text.ts';
import { checkReplaceable } from './output.ts';
import { plotSvg } from './plot.ts';

interface Options {
  method?: string[];
  paper?: PaperName;
  preset?: Preset[];
  noise?: string[];
  snr?: number[];
  sweep?: Sweep[];
  narrow?: boolean;
  model?: string;
  tier?: string;
  tolerance: number;
  channel?: number;
  skipSa?: boolean;
  json?: boolean;
  plot?: string;
  force?: boolean;
  jobs: number;
}

const TRAINED =
  'The methods of Mporas, Ganchev and Fakotakis are trained first. For their tables, run: juncture train TRAIN -o FILE --preset paper --test TEST --speakers-from folder';

function parsePaper(name: string): string {
  if (PAPER_NAMES.some((paper) => paper === name)) return name;
  throw new InvalidArgumentError(name === 'mporas' ? TRAINED : `It must be one of ${PAPER_NAMES.join(', ')}.`);
}

function addSweep(text: string, sweeps: Sweep[] = []): Sweep[] {
  const [, option, list = ''] = /^([\w-]+)=(.*)$/.exec(text) ?? [];
  const values = optionValues(list);
  if (values.length === 0)
    throw new InvalidArgumentError('It must be OPTION=A,B,C. `juncture methods NAME` lists the options.');
  return [...sweeps, { option, values }];
}

function addNoise(noise: string, noises: string[] = []): string[] {
  if (NOISES.some((name) => name === noise) || existsSync(noise)) return [...noises, noise];
  throw new InvalidArgumentError(`It must be ${NOISES.join(', ')} or a recording, and there is no such file.`);
}

function addSnrs(text: string, earlier: number[] = []): number[] {
  try {
    return [...earlier, ...checkedSnrs(optionValues(text))];
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

async function planOf(options: Options, command: Command): Promise<Plan> {
  const { method: methods = [], paper, preset: presets, noise: noises, snr: snrsDb, skipSa } = options;
  if (methods.length === 0 && !paper) command.error('error: name the methods with --method, or a paper with --paper.');
  if (methods.includes('hmm') || methods.includes('vsmsf')) command.error(`error: ${TRAINED}`);
  if (options.model && !methods.includes('neural')) command.error('error: --model goes with --method neural.');
  if (options.plot && !/\.svg$/i.test(options.plot))
    command.error('error: --plot writes SVG, so its file must end in .svg.');
  // The other methods know no phones, so they always part a stop's closure from its release.
  const narrow = options.narrow && methods.includes('neural') ? [{ option: 'narrow', values: [true] }] : [];
  const { planExperiment } = await import('../operations/evaluate/experiment.ts');
  try {
    return planExperiment({
      methods,
      paper,
      presets,
      noises,
      snrsDb,
      skipSa,
      sweeps: [...narrow, ...(options.sweep ?? [])],
    });
  } catch (error) {
    return command.error(`error: ${messageOf(error)}`);
  }
}

async function readCases(inputs: string[], options: Options, pool: Pool): Promise<Case[]> {
  const { labelled = [], bare = [] } = Object.groupBy(await gather(inputs), ({ annotationPaths }) =>
    annotationPaths.length > 0 ? 'labelled' : 'bare',
  );
  if (bare.length > 0)
    warn(`Left out ${count(bare.length, 'recording')} with no annotation, such as ${bare[0].audioPath}.`);
  const cases: Case[][] = [];
  await eachRecording(labelled, pool, async (recording, index) => {
    const read = await pool.run(evaluateTasks.readReferences, {
      recording,
      tier: options.tier,
      channel: options.channel && options.channel - 1,
    });
    read.warnings.forEach(warn);
    cases[index] = read.cases;
  });
  if (cases.length === 0)
    throw new InputError(
      'There is nothing to score against. Each recording needs an annotation of its name beside it.',
    );
  return cases.flat();
}

function runnerOn(pool: Pool): Runner {
  return {
    pool,
    warn: (warnings) => warnings.forEach(warn),
    each: (items, work) =>
      eachRecording(
        items.map((item) => ({ item, audioPath: item.audio.audioPath })),
        pool,
        ({ item }) => work(item, {}),
      ),
  };
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  const plan = await planOf(options, command);
  if (options.plot) await checkReplaceable(options.plot, options.force);
  const model = options.model ? await segmenterModel(options.model) : undefined;
  const experiment = { ...plan, tiers: [], toleranceSeconds: options.tolerance / 1000, model };
  const pool = new (await import('../workers/pool.ts')).Pool(options.jobs);
  try {
    const results = await runExperiment(await readCases(inputs, options, pool), experiment, runnerOn(pool));
    console.log(options.json ? comparisonJson(results) : comparisonText(results));
    if (options.plot) writeResult(options.plot, plotSvg(results.systems));
  } finally {
    await pool.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description("run methods that need no transcript, and score them against a corpus's own labels")
    .argument('<input...>', 'recordings with annotations beside them, or folders to search')
    .option('--method <names...>', 'from `juncture methods`')
    .option('--paper <name>', `that paper's experiment: ${PAPER_NAMES.join(', ')}`, parsePaper)
    .addOption(
      new Option('--preset <names...>', 'the settings to try (default: tuned, or with --paper its own)').choices(
        PRESETS,
      ),
    )
    .option('--noise <kinds...>', "also in noise: white, babble of the corpus's own voices, or a recording", addNoise)
    .option('--snr <dB...>', `the signal-to-noise ratios (default: ${DEFAULT_SNRS_DB.join(' ')})`, addSnrs)
    .option(
      '--sweep <option=a,b,c>',
      'try these values in each method that has the option; repeat it for a grid',
      addSweep,
    )
    .option('--narrow', 'neural: also split stops into closure and release')
    .option('--model <file>', 'neural: a model from `juncture train` or exported from a project')
    .option('--tier <name>', 'the tier to score against (default: "phones", or the only one)')
    .option('--tolerance <ms>', 'how far a boundary may be off', numberArgument('toleranceMs'), DEFAULT_TOLERANCE_MS)
    .option('--channel <n>', 'use only this channel, counting from 1', numberArgument('channel'))
    .option('--skip-sa', "leave out TIMIT's sentences SA1 and SA2, as --paper does")
    .option('--json', 'print JSON, with shares from 0 to 1 and times in seconds')
    .option('--plot <file.svg>', 'also draw the ROC curves, and F1 against each sweep and noise')
    .option('--force', 'replace an existing plot');
  jobsOption(command).action(run);
}
