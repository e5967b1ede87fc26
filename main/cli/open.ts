import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { pathOfAddress } from '../files/address.ts';
import { numberArgument } from './arguments.ts';

interface Options {
  browser?: boolean;
  port?: number;
  open: boolean;
}

/** Where the user typed the command: npm moves to the package's folder before it runs `npm start`. */
function typedIn(): string {
  return (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) || process.cwd();
}

async function run(given: string | undefined, options: Options): Promise<void> {
  const startPath = given === undefined ? undefined : resolve(typedIn(), pathOfAddress(given));
  if (startPath) statSync(startPath);
  if (!options.browser && options.port === undefined && options.open) {
    const obstacle = await (await import('./desktop.ts')).runDesktop(startPath);
    if (!obstacle) return;
    console.error(`Juncture runs in a browser window, because ${obstacle}. Ctrl+C here stops it.`);
  }
  const { startServer } = await import('../browser/server.ts');
  const { hasDisplay, openInBrowser } = await import('../browser/launch.ts');
  const { userFolder } = await import('../files/preferences.ts');
  const server = await startServer({ port: options.port ?? 0, userFolder: userFolder(), startPath });
  const stopped = new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, stop);
  });
  const opens = options.open && hasDisplay();
  if (options.open) console.error(`${opens ? 'If no window appears, open' : 'Open'} this address in a browser:`);
  console.log(server.url);
  if (opens) openInBrowser(server.url, server.visited);
  await stopped;
  await server.close();
  process.exit();
}

export function register(program: Command): void {
  program
    .command('open')
    .description('open the editor (the default command)')
    .argument('[path]', 'a project, a folder or a recording')
    .option('--browser', 'use a browser window instead of Electron, and print its address')
    .option('--port <n>', 'the port of the browser window, on 127.0.0.1', numberArgument('port'))
    .option('--no-open', 'only print the address')
    .action(run);
}
