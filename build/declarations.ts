import { globSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Deletes the declarations in `dist` that the exports do not need, since only those are promised. */
export function keepDeclarationsOf(dist: string, exports: readonly string[]): void {
  const needed = new Set(exports.map((path) => join(dist, path)));
  for (const path of needed)
    for (const [, module] of readFileSync(path, 'utf8').matchAll(/(?:from |import[ (])['"](\.[^'"]+)\.ts['"]/g))
      needed.add(join(dirname(path), `${module}.d.ts`));
  for (const path of globSync('**/*.d.ts', { cwd: dist })) if (!needed.has(join(dist, path))) rmSync(join(dist, path));
}
