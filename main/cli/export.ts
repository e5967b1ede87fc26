import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { WRITABLE_FORMATS, type WritableFormat } from '../../core/formats/format-list.ts';
import { describeFault } from '../files/fault.ts';
import { writeAtomic } from '../files/write.ts';
import { fail, warn } from './batch.ts';

interface Options {
  output: string;
  format: WritableFormat;
  force?: boolean;
}

async function run(given: string, { output, format, force }: Options): Promise<void> {
  const { existingProject, isWritable } = await import('../project/location.ts');
  const { Project } = await import('../project/project.ts');
  const { rememberFile } = await import('../project/files.ts');
  const { hashOf } = await import('../files/identity.ts');
  const { annotatedRecordings, exportedText, pathIn } = await import('../jobs/corpus/export.ts');
  const project = Project.open(existingProject(given));
  const extension = WRITABLE_FORMATS.find(({ id }) => id === format)?.extension ?? '';
  const recordings = annotatedRecordings(project);
  if (recordings.length === 0) warn(`${project.path}: no recording has tiers yet, so there is nothing to export.`);
  for (const recording of recordings) {
    const path = pathIn(output, recording, extension);
    if (existsSync(path) && !force) {
      fail(`${path} exists. Add --force to replace it.`);
      continue;
    }
    try {
      const { text, losses } = exportedText(project, recording, format);
      for (const loss of losses) warn(`${path}: ${loss}`);
      await writeAtomic(path, text);
      console.log(path);
      if (isWritable(project.path)) rememberFile(project, path, { role: 'exported', hash: hashOf(text) });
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
    .option('--force', 'replace existing files')
    .action(run);
}
