import type { Command } from 'commander';
import { DEFAULT_ACOUSTICS } from '../../core/acoustics/settings.ts';
import { leftOutAsUnsaid } from '../../core/annotation/unsaid.ts';
import { InputError } from '../../core/errors.ts';
import type { TablePart } from '../operations/measure/rows.ts';
import { measureFileTask, writeTableTask } from '../operations/measure/tasks.ts';
import { wholeNumber } from './arguments.ts';
import { eachRecording, gather, jobsOption, warn } from './batch.ts';
import { checkReplaceable } from './output.ts';
import { repeated } from './repeated.ts';
import { type SpeakerOptions, speakerOptions, speakerTableOf } from './speaker-options.ts';

interface Options extends SpeakerOptions {
  output: string;
  annotations?: string;
  tier?: string[];
  pitchFloor: number;
  pitchCeiling: number;
  formantCeiling: number;
  formants: number;
  channel?: number;
  force?: boolean;
  jobs: number;
}

/** The annotations in a separate folder, by the folded name of their recording. */
async function annotationsIn(folder: string): Promise<(name: string) => string | undefined> {
  const { foldName } = await import('../files/corpus.ts');
  const { byName, warnings } = await (await import('../files/tier-set.ts')).annotationSet(folder);
  warnings.forEach(warn);
  return (name) => byName.get(foldName(name))?.paths[0];
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  if (options.pitchFloor >= options.pitchCeiling) command.error('error: --pitch-floor must lie below --pitch-ceiling.');
  checkReplaceable(options.output, options.force);
  const settings = {
    pitchFloorHz: options.pitchFloor,
    pitchCeilingHz: options.pitchCeiling,
    formantCeilingHz: options.formantCeiling,
    formantCount: options.formants,
  };
  const table = await speakerTableOf(options);
  const elsewhere = options.annotations === undefined ? undefined : await annotationsIn(options.annotations);
  const recordings = await gather(inputs);
  const pool = new (await import('../workers/pool.ts')).Pool(options.jobs);
  const parts: TablePart[] = [];
  await eachRecording(recordings, pool, async ({ audioPath, name, annotationPaths }, index) => {
    const annotationPath = elsewhere ? elsewhere(name) : annotationPaths[0];
    if (!annotationPath)
      throw new InputError(
        `${audioPath}: it has no annotation. Put a TextGrid of the same name beside it, or name their folder with --annotations.`,
      );
    const channel = options.channel && options.channel - 1;
    parts[index] = await pool.run(measureFileTask, {
      audioPath,
      name,
      annotationPath,
      tiers: options.tier,
      settings,
      table,
      channel,
    });
    parts[index].warnings.forEach(warn);
  });
  const leftOut = leftOutAsUnsaid(parts.reduce((sum, part) => sum + part.unsaid, 0));
  if (leftOut) warn(leftOut);
  await pool
    .run(writeTableTask, { path: options.output, parts: parts.filter(Boolean), table })
    .finally(() => pool.close());
  console.log(options.output);
}

export function register(program: Command): void {
  const { pitchFloorHz, pitchCeilingHz, formantCeilingHz, formantCount } = DEFAULT_ACOUSTICS;
  const command = program
    .command('measure')
    .description('write duration, pitch, formants and intensity for every labelled interval')
    .argument('<input...>', 'recordings with annotations beside them, or folders to search')
    .requiredOption('-o, --output <file>', 'the CSV file to write')
    .option('--annotations <folder>', 'take the annotations from this folder, as `align` and `export` write it')
    .option('--tier <name>', 'measure only this tier; may be repeated', repeated)
    .option('--pitch-floor <hz>', 'the lowest pitch', wholeNumber(20, 1000), pitchFloorHz)
    .option('--pitch-ceiling <hz>', 'the highest pitch', wholeNumber(50, 4000), pitchCeilingHz)
    .option(
      '--formant-ceiling <hz>',
      'about 5000 for men, 5500 for women, 8000 for children',
      wholeNumber(1000, 12000),
      formantCeilingHz,
    )
    .option('--formants <n>', 'how many formants lie below the ceiling', wholeNumber(3, 10), formantCount)
    .option('--channel <n>', 'use only this channel, counting from 1', wholeNumber(1, 65535))
    .option('--force', 'replace an existing file');
  jobsOption(speakerOptions(command)).action(run);
}
