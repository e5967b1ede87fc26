import { resolve } from 'node:path';
import type { Command } from 'commander';
import { runOnProject } from './project-job.ts';

async function run(given: string, handout: string): Promise<void> {
  const { takeBack } = await import('../operations/handout/job.ts');
  await runOnProject(given, (open, job) => takeBack(open, job, resolve(handout)));
}

export function register(program: Command): void {
  program
    .command('merge')
    .description("take a handout's work back into the project, as one step of undo")
    .argument('<project>', 'a .juncture file, or the folder that holds it')
    .argument('<handout>', 'the folder of the handout, or its .juncture file')
    .action(run);
}
