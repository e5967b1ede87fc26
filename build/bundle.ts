// Bundles the command line and the workers' tasks: loaded module by module, they take half a second longer to start.
import { globSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { build, type Plugin } from 'vite';

/** Packages of many small modules that need no file beside them. */
const INLINED = ['commander', 'csv-parse', 'csv-stringify', 'entities', 'fast-xml-parser', 'zod'];

/** Gives each module the address that it has outside the bundle, so that it finds the same files. */
function ownAddresses(dist: string, outDir: string): Plugin {
  return {
    name: 'own-addresses',
    transform(code: string, id: string): string | undefined {
      const path = resolve(id);
      if (!path.startsWith(dist + sep)) return undefined;
      const fromBundle = (to: string): string => JSON.stringify(relative(outDir, to).replaceAll(sep, '/'));
      return code
        .replaceAll('import.meta.url', `new URL(${fromBundle(path)}, import.meta.url).href`)
        .replaceAll(
          'import.meta.dirname',
          `process.getBuiltinModule('node:path').join(import.meta.dirname, ${fromBundle(dirname(path))})`,
        );
    },
  };
}

/** To import one of Node's modules loads all that it offers, where a plain request loads only what is used. */
function lazyBuiltins(): Plugin {
  return {
    name: 'lazy-builtins',
    renderChunk: (code: string): string =>
      code
        .replace(/^import "node:[\w/]+";$/gm, '')
        .replace(
          /^import (\{.*\}) from ("node:[\w/]+");$/gm,
          (_, names: string, name: string) =>
            `const ${names.replaceAll(' as ', ': ')} = process.getBuiltinModule(${name});`,
        ),
  };
}

/** Bundles compiled modules into the folder `dist/bundled/NAME`. `entries` has each by the name of its bundle. */
async function bundle(dist: string, name: string, entries: readonly [string, string][]): Promise<void> {
  const outDir = join(dist, 'bundled', name);
  const input = Object.fromEntries(entries.map(([bundled, entry]) => [bundled, join(dist, entry)]));
  const { dependencies } = JSON.parse(readFileSync(join(dist, '..', 'package.json'), 'utf8'));
  await build({
    configFile: false,
    root: dist,
    logLevel: 'warn',
    plugins: [ownAddresses(dist, outDir), lazyBuiltins()],
    ssr: { noExternal: true, external: Object.keys(dependencies).filter((each) => !INLINED.includes(each)) },
    build: {
      ssr: true,
      outDir,
      target: 'es2024',
      license: { fileName: 'licenses.md' },
      rolldownOptions: {
        input,
        external: /^#/,
        preserveEntrySignatures: 'allow-extension',
        optimization: { inlineConst: { mode: 'all' } },
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js', comments: false },
      },
    },
  });
}

export async function bundleAll(dist: string): Promise<void> {
  await bundle(dist, 'cli', [['program', 'main/cli/program.js']]);
  const loaded = ['main/workers/worker.js', 'main/models/holder.js', ...globSync('main/**/tasks.js', { cwd: dist })];
  await bundle(
    dist,
    'workers',
    loaded.map((entry) => [`${basename(dirname(entry))}-${basename(entry, '.js')}`, entry]),
  );
}
