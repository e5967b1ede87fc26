import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { UsageError } from '../../core/errors.ts';
import { describeFault } from '../files/fault.ts';
import { version } from '../files/package.ts';

const MODULES: Record<string, () => Promise<{ register(program: Command): void }>> = {
  open: () => import('./open.ts'),
  utterances: () => import('./utterances.ts'),
  segment: () => import('./segment.ts'),
  align: () => import('./align.ts'),
  transcribe: () => import('./transcribe.ts'),
  train: () => import('./train.ts'),
  evaluate: () => import('./evaluate.ts'),
  compare: () => import('./compare.ts'),
  measure: () => import('./measure.ts'),
  report: () => import('./report.ts'),
  convert: () => import('./convert.ts'),
  info: () => import('./info.ts'),
  export: () => import('./export.ts'),
  methods: () => import('./methods.ts'),
  mask: () => import('./mask.ts'),
  handout: () => import('./handout.ts'),
  merge: () => import('./merge.ts'),
  reliability: () => import('./reliability.ts'),
  models: () => import('./models.ts'),
};
const COMMANDS = Object.keys(MODULES);
const USAGE_EXIT = 2;
const HELP_HINT = 'Add --help to see the usage.';

/** The program with the named commands. Only those asked for are loaded. */
export async function createProgram(names: readonly string[] = COMMANDS): Promise<Command> {
  const program = new Command('juncture')
    .description('Propose phone boundaries in speech, correct them, and export Praat TextGrids.')
    .version(version())
    .showHelpAfterError(HELP_HINT)
    .exitOverride();
  for (const name of names) (await MODULES[name]()).register(program);
  return program;
}

/** A bare word that names no file is more likely a mistyped command than something to open. */
function withDefaultCommand(args: string[]): string[] {
  const [first] = args;
  if (first === undefined) return ['open'];
  if ([...COMMANDS, 'help', '-h', '--help', '-V', '--version'].includes(first)) return args;
  return /^[a-z]+$/.test(first) && !existsSync(first) ? args : ['open', ...args];
}

/** Whether the arguments ask for nothing but the desktop app's window. */
export function asksForWindow(given: string[]): boolean {
  const [command, ...rest] = withDefaultCommand(given);
  return command === 'open' && !rest.some((argument) => /^(-h|--(help|browser|no-open|port))\b/.test(argument));
}

export async function runProgram(given: string[]): Promise<void> {
  const args = withDefaultCommand(given);
  const needed = ['-V', '--version'].includes(args[0]) ? [] : COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  try {
    await (await createProgram(needed)).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : USAGE_EXIT;
    else if (error instanceof UsageError) {
      console.error(`error: ${error.message}\n${HELP_HINT}`);
      process.exitCode = USAGE_EXIT;
    } else {
      console.error(describeFault(error));
      process.exitCode = 1;
    }
  }
}
