// Builds dist/: the kernels, the compiled main process with its data files and bundles, the renderer and the manual.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'vite';
import { bundleAll } from './bundle.ts';
import { keepDeclarationsOf } from './declarations.ts';
import { buildManual } from './manual.ts';
import { copyRuntime } from './runtime.ts';
import { copyTrimmed, TRIMMED_IMPORTS } from './trimmed.ts';

const root: string = join(import.meta.dirname, '..');
const dist: string = join(root, 'dist');
const tsc: string = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
const models: string[] = [
  join('core', 'neural', 'bundled.model'),
  join('core', 'neural', 'accurate.model'),
  join('core', 'voices', 'bundled.map'),
];

function node(...args: string[]): void {
  execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
}

rmSync(dist, { recursive: true, force: true });
node(join('build', 'kernels.ts'));
node(tsc, '-p', 'main', '--noEmit', 'false', '--noCheck');
node(tsc, '-p', join('main', 'tsconfig.library.json'));
keepDeclarationsOf(dist, [join('main', 'index.d.ts'), join('core', 'index.d.ts')]);
for (const model of models) cpSync(join(root, model), join(dist, model));
cpSync(join(root, 'build', 'icon.png'), join(dist, 'icon.png'));
copyRuntime(root, dist);
await copyTrimmed(root, dist);
// The desktop app runs its workers from a copy of dist/ that has no package.json above it.
writeFileSync(join(dist, 'package.json'), JSON.stringify({ type: 'module', imports: TRIMMED_IMPORTS }));
// A sandboxed preload is no true module, and must not count on having `exports`.
const preload: string = join(dist, 'main', 'electron', 'preload.cjs');
writeFileSync(preload, readFileSync(preload, 'utf8').replace(/^.*__esModule.*\r?\n/m, ''));
await bundleAll(dist);
const bin: string = join(dist, 'main', 'cli', 'bin.js');
writeFileSync(bin, readFileSync(bin, 'utf8').replace('./program.js', '../../bundled/cli/program.js'));
chmodSync(bin, 0o755);
await build({
  configFile: false,
  root: join(root, 'renderer'),
  logLevel: 'warn',
  build: {
    outDir: join(dist, 'renderer'),
    emptyOutDir: true,
    target: 'es2024',
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
buildManual(root, join(dist, 'renderer'));
