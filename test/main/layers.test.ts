import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.ts';

const ROOT = join(import.meta.dirname, '../..');
const LAYERS = [
  ['files'],
  ['project'],
  ['workers'],
  ['models'],
  ['workspace'],
  ['operations'],
  ['api'],
  ['electron', 'browser'],
  ['cli'],
];

it('has the linter refuse every import that runs upwards in main, and no other', () => {
  const at = scratch();
  for (const config of ['biome.json', ...JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8')).extends])
    cpSync(join(ROOT, config), at(config));
  const folders = LAYERS.flatMap((names, level) => names.map((name) => ({ name, level })));
  const upwards = [];
  for (const from of folders) {
    mkdirSync(at(`main/${from.name}`), { recursive: true });
    for (const to of [...folders, { name: 'renderer', level: LAYERS.length }]) {
      const file = `main/${from.name}/${to.name}.ts`;
      writeFileSync(at(file), `export type { A } from '../${to.name === 'renderer' ? '../' : ''}${to.name}/a.ts';\n`);
      if (to.level > from.level) upwards.push(file);
    }
  }
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const args = ['lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', 'main'];
  const { stdout } = spawnSync(process.execPath, [biome, ...args], { cwd: at(), encoding: 'utf8' });
  const refused = [...stdout.matchAll(/noRestrictedImports,file=.*?(main\/[^,]+)/g)].map(([, file]) => file);
  expect(refused.sort()).toEqual(upwards.sort());
});
