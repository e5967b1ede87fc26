#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** better-sqlite3 crashes the process below this Node-API version. */
const NAPI_NEEDED = 10;

function packagedNode(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find(existsSync);
  } catch {
    return undefined;
  }
}

function rerunUnder(node: string): void {
  const child = spawn(node, process.argv.slice(1), { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? 1));
}

if (Number(process.versions.napi) >= NAPI_NEEDED) {
  const { runProgram } = await import('./program.ts');
  await runProgram(process.argv.slice(2));
} else {
  const node = packagedNode();
  if (node && node !== process.execPath) rerunUnder(node);
  else {
    console.error(
      `Juncture needs Node 22.14 or later, and this is ${process.version}. Install a newer Node, or install Juncture again with its optional dependencies and their install scripts, which brings one. npm's option --allow-scripts breaks those.`,
    );
    process.exitCode = 1;
  }
}
