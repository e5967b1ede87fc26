import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_ACOUSTICS } from '../../core/acoustics/settings.ts';
import { InputError } from '../../core/errors.ts';
import type { Dialect } from '../../core/formats/spreadsheet.ts';
import { DEFAULT_TRACK_STEP_MS } from '../../core/measuring/timing.ts';
import { allows, DIALECTS, describeRule, FLAGS, type Flag } from '../../core/options.ts';
import type { MeasureOptions } from '../library/options.ts';
import { channelIndex, measuredPronouncing, measureSettings } from '../library/settings.ts';
import { speakerTableOf } from '../library/speakers.ts';
import { findVoices, leftOutOf, measureTasks } from '../operations/measure/job.ts';
import type { MeasuredRecording } from '../operations/measure/recording.ts';
import type { TablePart } from '../operations/measure/tasks.ts';
import { numberArgument, parsePoints } from './arguments.ts';
import { apartByTexts, eachRecording, type Found, gather, jobsOption, poolFor, warn } from './batch.ts';
import { checkReplaceable } from './output.ts';
import { repeated } from './repeated.ts';
import { searchOptions } from './search-options.ts';
import { speakerOptions } from './speaker-options.ts';

interface Options extends MeasureOptions {
  output: string;
  annotations?: string;
  dialect?: Dialect;
  force?: boolean;
  jobs: number;
}

function parseFlags(text: string): Flag[] {
  const named = text === 'all' ? FLAGS : text.split(/[\s,]+/);
  const flags = FLAGS.filter((flag) => named.includes(flag));
  if (flags.length === new Set(named).size) return flags;
  throw new InvalidArgumentError(`It must be "all", or some of ${FLAGS.join(', ')}.`);
}

function parseCeiling(text: string): number | 'auto' {
  if (text === 'auto') return text;
  if (allows('formantCeilingHz', Number(text))) return Number(text);
  throw new InvalidArgumentError(`It must be "auto" or ${describeRule('formantCeilingHz')}.`);
}

/** The annotations in a separate folder, by the folded name of their recording. */
async function annotationsIn(folder: string): Promise<(name: string) => string | undefined> {
  const { foldName } = await import('../files/corpus.ts');
  const { byName, warnings } = await (await import('../files/tier-set.ts')).annotationSet(folder);
  warnings.forEach(warn);
  return (name) => byName.get(foldName(name))?.paths[0];
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  // The defaults of these are only for the help, since giving one of them means something.
  const [pitchFloor, pitchCeiling, step] = (['pitchFloor', 'pitchCeiling', 'step'] as const).map((name) =>
    command.getOptionValueSource(name) === 'cli' ? options[name] : undefined,
  );
  const asked = {
    ...(await measureSettings({ ...options, pitchFloor, pitchCeiling, step })),
    dialect: options.dialect,
  };
  await checkReplaceable(options.output, options.force);
  const elsewhere = options.annotations === undefined ? undefined : await annotationsIn(options.annotations);
  const read = ({ audioPath, name, annotationPaths }: Found): MeasuredRecording => {
    const annotation = elsewhere ? elsewhere(name) : annotationPaths[0];
    if (!annotation)
      throw new InputError(
        `${audioPath}: it has no annotation. Put a TextGrid of the same name beside it, or name their folder with --annotations.`,
      );
    return { audioPath, name, annotation, channel: channelIndex(options) };
  };
  const recordings = await gather(inputs, {
    withTexts: (found) => (elsewhere ? apartByTexts(found, ({ name }) => elsewhere(name) !== undefined) : found),
  });
  const table = await speakerTableOf(options, recordings, warn, async (recording) =>
    (await import('../files/speaker-table.ts')).speakersInFile(
      elsewhere ? elsewhere(recording.name) : recording.annotationPaths[0],
    ),
  );
  const pool = await poolFor(recordings.length, options);
  const request = { ...asked, table, pronouncing: await measuredPronouncing(options, { pool, warn }) };
  const voices = await findVoices(pool, recordings, read, request);
  const parts: TablePart[] = [];
  await eachRecording(recordings, pool, async (recording, index) => {
    parts[index] = await pool.run(measureTasks.measureRecording, {
      recording: read(recording),
      request,
      voices: voices.at(index),
    });
    parts[index].warnings.forEach(warn);
  });
  const leftOut = leftOutOf(parts.filter(Boolean));
  if (leftOut) warn(leftOut);
  await pool
    .run(measureTasks.writeTable, { path: options.output, parts: parts.filter(Boolean), request })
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
    .option('--pitch-floor <hz>', 'the lowest pitch', numberArgument('pitchFloorHz'), pitchFloorHz)
    .option('--pitch-ceiling <hz>', 'the highest pitch', numberArgument('pitchCeilingHz'), pitchCeilingHz)
    .option(
      '--formant-ceiling <hz>',
      'about 5000 for men, 5500 for women, 8000 for children; `auto` finds each speaker’s settings and each vowel’s best analysis',
      parseCeiling,
      formantCeilingHz,
    )
    .option('--formants <n>', 'how many formants lie below the ceiling', numberArgument('formantCount'), formantCount)
    .option('--points <percentages>', 'also measure at these points of each interval, as in 20,50,80', parsePoints)
    .option('--tracks', 'write whole tracks, with a row per frame')
    .option('--step <ms>', 'the step of those frames', numberArgument('trackStepMs'), DEFAULT_TRACK_STEP_MS)
    .option('--context', 'add syllables, positions, neighbours, pauses, rate, normalised values and other tiers')
    .option('--voice', 'add H1-H2, H1-A3, CPPS, HNR, jitter, shimmer and the voiced share')
    .option('--leave-out <flags>', 'leave out the rows with these flags, as in overlap,clipped; or `all`', parseFlags)
    .option('--language <code>', 'that of the words, for their phonemes and syllables; English is tried by default')
    .option('--dictionary <file>', 'take the phonemes from this dictionary')
    .option('--letters <file>', 'or from this table of letters')
    .addOption(new Option('--dialect <name>', 'write for Excel, or plainly for R and Python').choices(DIALECTS))
    .option('--channel <n>', 'use only this channel, counting from 1', numberArgument('channel'))
    .option('--same-speakers', 'a code such as A or `channel 1` is the same person in every recording')
    .option('--no-same-speakers', 'it is another person in each, even if the table of speakers has the code')
    .option('--force', 'replace an existing file');
  jobsOption(searchOptions(speakerOptions(command))).action(run);
}
