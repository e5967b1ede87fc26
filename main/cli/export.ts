import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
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

/** SQLite cannot open a project in a read-only place, so a copy is read, which lasts until the command ends. */
function scratchCopy(path: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const copy = join(folder, basename(path));
  for (const suffix of ['', '-wal'].filter((each) => existsSync(path + each))) {
    copyFileSync(path + suffix, copy + suffix);
    chmodSync(copy + suffix, 0o600);
  }
  return copy;
}

async function run(given: string, { output, format, force }: Options): Promise<void> {
  const { existingProject, isReadOnly } = await import('../project/location.ts');
  const { Project } = await import('../project/project.ts');
  const { rememberFile } = await import('../project/files.ts');
  const { hashOf } = await import('../files/identity.ts');
  const { annotatedRecordings, exportedText, pathIn } = await import('../operations/export/export-project.ts');
  const found = existingProject(given);
  const project = Project.open(isReadOnly(found) ? scratchCopy(found) : found);
  const extension = WRITABLE_FORMATS.find(({ id }) => id === format)?.extension ?? '';
  const recordings = annotatedRecordings(project);
  if (recordings.length === 0) warn(`${found}: no recording has tiers yet, so there is nothing to export.`);
  for (const recording of recordings) {
    const path = pathIn(output, recording, extension);
    if (existsSync(path) && !force) {
      fail(`${path} exists. Add --force to replace it.`);
      continue;
    }
    try {
      const { text, losses } = exportedText(project, recording, format);
      for (const loss of losses) warn(`${path}: ${loss}`);
      writeAtomic(path, text);
      console.log(path);
      rememberFile(project, path, { role: 'exported', hash: hashOf(text) });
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
