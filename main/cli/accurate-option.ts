import type { Command } from 'commander';
import { ACCURATE_ENCODER } from '../../core/options.ts';
import type { Accuracy } from '../operations/accurate/job.ts';

export interface AccurateOptions {
  accurate?: boolean;
  jobs: number;
}

export function accurateOption(command: Command): Command {
  return command.option('--accurate', `better boundaries, more slowly; it needs ${ACCURATE_ENCODER}`);
}

/** A lack of the large model is told once, before any recording is read. */
export async function accuracyOfOptions({ accurate, jobs }: AccurateOptions, command: Command): Promise<Accuracy> {
  if (!accurate) return {};
  if (command.getOptionValueSource('jobs') === 'cli') process.env.JUNCTURE_THREADS = String(jobs);
  return { accurate: { encoder: await (await import('../operations/accurate/job.ts')).storedEncoder() } };
}
