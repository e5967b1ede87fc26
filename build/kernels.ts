// Compiles the SIMD kernels into a TypeScript module, so that they load the same way from source, dist/ and an asar.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const OPTIONS = [
  '--optimizeLevel',
  '3',
  '--runtime',
  'stub',
  '--enable',
  'simd,relaxed-simd',
  '--disableWarning',
  '112,201',
];
const folder: string = join(import.meta.dirname, '..', 'core', 'neural');
let binary: Uint8Array | undefined;
const { error, stderr } = await asc.main(
  ['kernels.ts', '--baseDir', join(folder, 'assembly'), '--outFile', 'kernels.wasm', ...OPTIONS],
  {
    writeFile(_: string, contents: Uint8Array | string): void {
      if (typeof contents !== 'string') binary = contents;
    },
  },
);
if (error || !binary) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
writeFileSync(
  join(folder, 'kernels.generated.ts'),
  `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
