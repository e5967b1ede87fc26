// Some packages hold far more than Juncture uses: a second copy, their C source, a model for speech enhancement. They are
// only for development, and what is needed of them goes into dist/runtime/. The source asks for each by a name that begins
// with #, which package.json maps to the package, and dist/package.json to this copy.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { build } from 'vite';

export const TRIMMED_IMPORTS: Record<string, string> = {
  '#ffmpeg': './runtime/ffmpeg/ffmpeg-core.mjs',
  '#ffmpeg/wasm': './runtime/ffmpeg/ffmpeg-core.wasm.br',
  '#opus': './runtime/bundled/opus.mjs',
  '#protobuf': './runtime/bundled/protobuf.mjs',
  '#sqlite': './runtime/better-sqlite3/lib/index.js',
};

/** Those that are copied, and so are not in the bundler's list of licences. */
export const COPIED_PACKAGES: string[] = ['@ffmpeg/core', 'better-sqlite3'];

/** WebAssembly takes a quarter of the room this way, and a tenth of a second more to load. */
export function copyCompressed(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: 6,
    [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS,
  };
  writeFileSync(to, brotliCompressSync(readFileSync(from), { params }));
}

export async function copyTrimmed(root: string, dist: string): Promise<void> {
  const inPackage = (...path: string[]): string => join(root, 'node_modules', ...path);
  const ffmpeg = inPackage('@ffmpeg', 'core', 'dist', 'esm', 'ffmpeg-core');
  copyCompressed(`${ffmpeg}.wasm`, join(dist, TRIMMED_IMPORTS['#ffmpeg/wasm']));
  cpSync(`${ffmpeg}.js`, join(dist, TRIMMED_IMPORTS['#ffmpeg']));
  for (const folder of ['lib', 'prebuilds'])
    cpSync(inPackage('better-sqlite3', folder), join(dist, 'runtime', 'better-sqlite3', folder), { recursive: true });
  await build({
    configFile: false,
    root,
    logLevel: 'warn',
    ssr: { noExternal: true, external: ['@wasm-audio-decoders/opus-ml'] },
    build: {
      ssr: true,
      outDir: join(dist, 'runtime', 'bundled'),
      target: 'es2024',
      license: { fileName: 'licenses.md' },
      rolldownOptions: {
        input: { opus: inPackage('ogg-opus-decoder', 'index.js'), protobuf: inPackage('protobufjs', 'minimal.js') },
        output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' },
      },
    },
  });
}
