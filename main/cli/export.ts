import { type Command, Option } from 'commander';
import { WRITABLE_FORMATS, type WritableFormat } from '../../core/formats/format-list.ts';
import { describeFault } from '../files/fault.ts';
import { fail, warn } from './batch.ts';
import { checkReplaceable, exists } from './output.ts';

interface Options {
  output: string;
  format: WritableFormat;
  force?: boolean;
}

async function run(given: string, { output, format, force }: Options): Promise<void> {
  const { existingProject } = await import('../project/location.ts');
  const { Project } = await import('../project/project.ts');
  const { annotatedRecordings, exportFile, noteExport, targetIn } = await import('../operations/export/export-file.ts');
  const found = existingProject(given);
  const project = Project.openAsAble(found);
  if (project.readOnly) warn(project.readOnly);
  const recordings = annotatedRecordings(project);
  if (recordings.length === 0) warn(`${found}: no recording has tiers yet, so there is nothing to export.`);
  for (const recording of recordings) {
    const path = targetIn(project, output, recording, format);
    try {
      await checkReplaceable(path, force, { isAnnotation: true });
      const { hash, losses, warnings } = exportFile(project, { recording, path, format }, () => force === true);
      if (hash === undefined) throw exists(path);
      [...losses.map((loss) => `${path}: ${loss}`), ...warnings].forEach(warn);
      console.log(path);
      try {
        noteExport(project, recording, path, hash);
      } catch {
        // The file is written. Without the note, Juncture only asks before it replaces it.
      }
    } catch (error) {
      fail(describeFault(error, path));
    }
  }
  project.close();
}

export function register(program: Command): void {
  const formats = WRITABLE_FORMATS.map(({ id }) => id);
  program
    .command('export')
    .description("write a project's tiers as TextGrids")
    .argument('<project>', 'a .juncture file, or the folder that holds it')
    .requiredOption('-o, --output <folder>', "where to write NAME.TextGrid, mirroring the project's folders")
    .addOption(new Option('--format <name>', 'what to write').choices(formats).default('textgrid'))
    .option('--force', 'replace existing files, keeping a copy of any that holds changes of its own')
    .action(run);
}
