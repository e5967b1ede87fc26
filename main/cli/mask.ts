import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { MaskSound } from '../../core/corpus/masking/masked-copy.ts';
import { MASK_SOUNDS } from '../../core/corpus/masking/masked-copy.ts';
import { InputError } from '../../core/errors.ts';
import type { WritableFormat } from '../../core/formats/format-list.ts';
import { WRITABLE_FORMATS } from '../../core/formats/format-list.ts';
import { describeFault } from '../files/fault.ts';
import type { PlannedCopy } from '../operations/mask/copies.ts';
import { fail, warn } from './batch.ts';
import { repeated } from './repeated.ts';

interface Options {
  output: string;
  format: WritableFormat;
  sound: MaskSound;
  word?: string[];
  words?: string;
}

async function run(given: string, { output, format, sound, word = [], words }: Options): Promise<void> {
  const [
    { existingProject },
    { Project },
    { readRecordings, soundPathOf },
    { readSettings, readEncoding },
    { holdsSoundOf },
    masking,
  ] = await Promise.all([
    import('../project/location.ts'),
    import('../project/project.ts'),
    import('../project/recordings.ts'),
    import('../project/settings.ts'),
    import('../project/digests.ts'),
    import('../operations/mask/copies.ts'),
  ]);
  const project = Project.openAsAble(existingProject(given));
  try {
    const listed =
      words === undefined
        ? []
        : [(await (await import('../files/annotation.ts')).readTranscriptFile(words, readEncoding(project))).text];
    const choice = {
      folder: resolve(output),
      format,
      sound,
      secrets: [readSettings(project).secrets, ...listed, ...word].join('\n'),
    };
    masking.checkFolder(project, choice.folder);
    const recordings = readRecordings(project);
    const names = masking.namesOfCopies(recordings, choice.secrets);
    const copies: PlannedCopy[] = [];
    for (const recording of recordings) {
      const { id, name, problem } = recording;
      try {
        const audioPath = soundPathOf(project, recording);
        if (problem === 'changed' || !holdsSoundOf(project, recording, audioPath))
          throw new InputError(
            'the audio has changed since it was annotated, so the masks might miss. Open the project and relink it.',
          );
        const copy = masking.planCopy(project, id, names.get(id) ?? '', choice);
        await masking.writeCopy({ audioPath, copy, sound }, () => undefined);
        copy.warnings.forEach(warn);
        console.log(copy.paths.join('\n'));
        copies.push(copy);
      } catch (error) {
        fail(`${name}: ${describeFault(error)}`);
      }
    }
    warn(masking.summaryOfCopies(copies, output));
  } finally {
    project.close();
  }
}

export function register(program: Command): void {
  program
    .command('mask')
    .description("write copies of a project's recordings for sharing, with listed words and marked stretches masked")
    .argument('<project>', 'a .juncture file, or the folder that holds it')
    .requiredOption('-o, --output <folder>', 'a new or empty folder, outside the corpus')
    .option('--word <text>', "a word or a phrase to mask besides the project's; may be repeated", repeated)
    .option('--words <file>', 'more of them, one on each line')
    .addOption(new Option('--sound <kind>', 'what takes the place of the speech').choices(MASK_SOUNDS).default('tone'))
    .addOption(
      new Option('--format <name>', 'of the annotations')
        .choices(WRITABLE_FORMATS.map(({ id }) => id))
        .default('textgrid'),
    )
    .action(run);
}
