import { relative, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { USUAL_SEED } from '../../core/options.ts';
import type { Project } from '../project/project.ts';
import type { Recording } from '../project/recordings.ts';
import { numberArgument } from './arguments.ts';
import { runOnProject } from './project-job.ts';

interface Options {
  output: string;
  labeller?: string;
  sample?: number;
  seed: number;
}

/** A recording is named as in the window's list, or by its audio file. A folder's name stands for all in it. */
function recordingsCalled(project: Project, all: readonly Recording[], given: string): Recording[] {
  const fold = (name: string): string => name.normalize('NFC').split(sep).join('/').replace(/\/$/, '');
  const wanted = [given, relative(project.folder, resolve(given))].map(fold);
  const called = (isIt: (name: string, audio: string, asked: string) => boolean): Recording[] =>
    all.filter(({ name, audio }) => wanted.some((asked) => isIt(fold(name), fold(audio), asked)));
  const found = [
    called((name, audio, asked) => name === asked || audio === asked),
    called((name, _, asked) => name.startsWith(`${asked}/`)),
  ].find(({ length }) => length > 0);
  if (found) return found;
  throw new InputError(
    `${project.name} has no recording or folder "${given}". Name it as the list of recordings does.`,
  );
}

async function run(given: string, names: string[], options: Options, command: Command): Promise<void> {
  const { output, labeller, sample: size, seed } = options;
  if (names.length === 0 && size === undefined) command.error('error: name the recordings, or ask for a --sample');
  const { handOut } = await import('../operations/handout/job.ts');
  const { readRecordings } = await import('../project/recordings.ts');
  await runOnProject(given, async (open, job) => {
    const all = readRecordings(open.project);
    const named = names.flatMap((name) => recordingsCalled(open.project, all, name)).map(({ id }) => id);
    return handOut(open, job, {
      recordings: names.length > 0 ? named : undefined,
      folder: resolve(output),
      labeller: labeller?.trim(),
      sample: size === undefined ? undefined : { size, seed },
    });
  });
}

export function register(program: Command): void {
  program
    .command('handout')
    .description('write some recordings as a project of their own, for a colleague to work on')
    .argument('<project>', 'a .juncture file, or the folder that holds it')
    .argument('[recording...]', 'the names of recordings, their audio files, or folders of them')
    .requiredOption('-o, --output <folder>', 'a new or empty folder')
    .option('--labeller <name>', 'whom it is for; their checks carry this name')
    .option('--sample <count>', 'so many random stretches, to be labelled afresh', numberArgument('sampleSize'))
    .option('--seed <number>', 'of the sample', numberArgument('seed'), USUAL_SEED)
    .action(run);
}
