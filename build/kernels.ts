// Compiles the SIMD kernels into a TypeScript module, so that they load the same way from source, dist/ and an asar.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const folder: string = join(import.meta.dirname, '..', 'core', 'neural');
const { error, stderr, binary } = await asc.compileString(
  readFileSync(join(folder, 'assembly', 'kernels.ts'), 'utf8'),
  { optimizeLevel: 3, runtime: 'stub', enable: ['simd', 'relaxed-simd'] },
);
if (error || !binary) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
writeFileSync(
  join(folder, 'kernels.generated.ts'),
  `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
