// `npm run bench`: every benchmark that has a table in docs/evaluation.md, but for those that need held-out models.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const page = readFileSync(join(import.meta.dirname, '../../docs/evaluation.md'), 'utf8');
for (const command of new Set(page.match(/(?<=`node test\/bench\/)[^`]+/g))) {
  const [name, ...args] = command.split(' ');
  if (args.some((each) => each.endsWith('.model'))) continue;
  console.log(`\n$ node test/bench/${command}`);
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, name), ...args], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
