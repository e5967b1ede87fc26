import type { Command } from 'commander';
import { methodsMarkdown } from '../../core/corpus/methods-paragraph.ts';

async function run(given: string, { json }: { json?: boolean }): Promise<void> {
  const { existingProject } = await import('../project/location.ts');
  const { Project } = await import('../project/project.ts');
  const { reportOf } = await import('../operations/report/report.ts');
  const project = Project.openAsAble(existingProject(given));
  try {
    const report = reportOf(project);
    process.stdout.write(json ? `${JSON.stringify(report, null, 2)}\n` : methodsMarkdown(report));
  } finally {
    project.close();
  }
}

export function register(program: Command): void {
  program
    .command('report')
    .description('write the paragraph on methods for a paper, with its counts and citations, as Markdown')
    .argument('<project>', 'a .juncture file, or the folder that holds it')
    .option('--json', 'print the counts and the record of each job too, as JSON')
    .action(run);
}
