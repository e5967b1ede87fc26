import type { Command } from 'commander';
import { ACCURATE_ENCODER } from '../../core/options.ts';

export function accurateOption(command: Command): Command {
  return command.option('--accurate', `better boundaries, more slowly; it needs ${ACCURATE_ENCODER}`);
}

/** A large model uses the cores itself, so it is told of a limit that the user has set. */
export function limitLargeModel({ jobs }: { jobs: number }, command: Command): void {
  if (command.getOptionValueSource('jobs') === 'cli') process.env.JUNCTURE_THREADS = String(jobs);
}
