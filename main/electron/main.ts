// The desktop app is also the command line. A command ends before Electron is ready, so it needs no display.
import { app } from 'electron';

interface CommandLine {
  asksForWindow(given: string[]): boolean;
  runProgram(given: string[]): Promise<void>;
}

const OWN_OPTION = /^--(help|version|browser|no-open|port)\b/;

// Chromium's switches come before the command, and so does Juncture's own folder where it is not packaged.
const plain = process.argv.slice(1).filter((argument) => argument !== '--no-sandbox');
const isSwitch = (argument: string): boolean => argument.startsWith('--') && !OWN_OPTION.test(argument);
if (!app.isPackaged)
  plain.splice(
    plain.findIndex((argument) => !argument.startsWith('-')),
    1,
  );
const first = plain.findIndex((argument) => !isSwitch(argument));
const given = first < 0 ? [] : plain.slice(first);

const commandLine: CommandLine = await import(new URL('../../bundled/cli/program.js', import.meta.url).href);
if (commandLine.asksForWindow(given)) {
  if (given[0] === 'open') process.argv.splice(process.argv.indexOf('open'), 1);
  (await import('./shell.ts')).startShell();
} else {
  await commandLine.runProgram(given);
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
  process.exit(process.exitCode ?? 0);
}
