import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../core/errors.ts';
import { formatOfName, WRITABLE_FORMATS, type WritableFormat } from '../../core/formats/format-list.ts';
import { writeAtomic } from '../files/write.ts';
import { numberArgument, parseEncoding } from './arguments.ts';
import { warn } from './batch.ts';
import { checkReplaceable } from './output.ts';
import { repeated } from './repeated.ts';

interface Options {
  format?: WritableFormat;
  tier?: string[];
  sampleRate?: number;
  encoding?: string;
  strict?: boolean;
  force?: boolean;
}

async function run(input: string, output: string, options: Options, command: Command): Promise<void> {
  const extensions = [...new Set(WRITABLE_FORMATS.map(({ extension }) => extension))].join(', ');
  const format =
    options.format ??
    formatOfName(output) ??
    command.error(`error: ${output} must end in one of ${extensions}; or add --format.`);
  await checkReplaceable(output, options.force, { isAnnotation: true });
  const { writeAnnotation } = await import('../../core/formats/index.ts');
  const { mediaLink, readAnnotationFile, readWhole, sampleRateBeside } = await import('../files/annotation.ts');
  const { sourceFor } = await import('../files/source.ts');
  const { extrasLost } = await import('../../core/formats/replacement.ts');
  const { tiersNamed } = await import('../../core/formats/tier-choice.ts');

  const sampleRate = options.sampleRate ?? (await sampleRateBeside(input));
  const audioPath = await (await import('../files/corpus.ts')).recordingBeside(input);
  const readHints = { sampleRate, encoding: options.encoding, recording: audioPath };
  const { annotation, warnings, extras } = await readAnnotationFile(input, readHints);
  warnings.forEach(warn);
  const tiers = options.tier ? tiersNamed(annotation, options.tier, input) : annotation.tiers;
  const { text, losses, remarks, isInSource } = writeAnnotation({ ...annotation, tiers }, format, {
    sampleRate,
    name: parse(output).name,
    media: audioPath ? mediaLink(audioPath, output) : undefined,
    source: extras && sourceFor(readWhole(input), input, { target: output, format }, readHints),
  });
  // Nearly every ELAN file has such extras, so they are named but do not count against --strict.
  const lostExtras = extras && !isInSource ? extrasLost(extras, format) : [];
  for (const loss of [...losses, ...remarks, ...lostExtras]) warn(`${output}: ${loss}`);
  if (options.strict && losses.length > 0)
    throw new InputError(`${output} was not written, as --strict allows no loss.`);
  if (existsSync(output))
    (await import('../operations/export/replace.ts')).keepIfMore(output, text, readHints).forEach(warn);
  writeAtomic(output, text);
}

export function register(program: Command): void {
  program
    .command('convert')
    .description('convert between annotation formats')
    .argument('<in>', 'an annotation, known by its content')
    .argument('<out>', 'the file to write; its extension gives the format')
    .addOption(
      new Option('--format <id>', 'the format to write, whatever the extension').choices(
        WRITABLE_FORMATS.map(({ id }) => id),
      ),
    )
    .option('--tier <name>', 'write only this tier; may be repeated', repeated)
    .option(
      '--sample-rate <hz>',
      'for times in samples; by default that of the recording beside IN',
      numberArgument('sampleRate'),
    )
    .option('--encoding <name>', 'of a file that is not Unicode, such as windows-1251 or shift_jis', parseEncoding)
    .option('--strict', 'write nothing if the format would lose any tier, time or label')
    .option('--force', 'replace an existing file, keeping a copy if it holds more')
    .action(run);
}
