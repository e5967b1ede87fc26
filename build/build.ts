// Builds dist/: the kernels, the compiled main process with its data files, and the renderer.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root: string = join(import.meta.dirname, '..');
const tsc: string = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');

function node(...args: string[]): void {
  execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
if (existsSync(join(root, 'build', 'kernels.ts'))) node(join('build', 'kernels.ts'));
node(tsc, '-p', 'main', '--noEmit', 'false', '--noCheck');
const model: string = join('core', 'neural', 'bundled.model');
if (existsSync(join(root, model))) cpSync(join(root, model), join(root, 'dist', model));
