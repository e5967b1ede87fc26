// Feeds mutated files to the readers: node test/fuzz/run.ts [SECONDS] [SEED]
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { seededRandom } from '../../core/dsp/random.ts';
import { mutate } from './mutate.ts';
import { collectedSeeds, isRead, ownSeeds } from './targets.ts';

const SLOW_MS = 2000;
const [seconds = 120, seed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const random = seededRandom(seed);
const groups = [ownSeeds(), collectedSeeds()].filter((group) => group.length > 0);
const failures = new Set<string>();
let [runs, read, slowest] = [0, 0, 0];

for (const end = Date.now() + 1000 * seconds; Date.now() < end; runs++) {
  const group = groups[runs % groups.length];
  const target = group[Math.floor(random() * group.length)];
  const bytes = mutate(target.bytes, random);
  const began = performance.now();
  try {
    read += Number(isRead(target, bytes));
    slowest = Math.max(slowest, performance.now() - began);
    if (performance.now() - began > SLOW_MS) throw new Error(`It took over ${SLOW_MS} ms.`);
  } catch (error) {
    const kind = String(error).split('\n')[0];
    if (failures.has(kind)) continue;
    failures.add(kind);
    const path = join(mkdtempSync(join(tmpdir(), 'juncture-fuzz-')), target.name);
    writeFileSync(path, bytes);
    console.error(path, (error as Error).stack);
  }
}
console.log(
  `Seed ${seed}: ${runs} files, ${read} read, ${failures.size} kinds of failure; the slowest took ${slowest.toFixed(0)} ms.`,
);
process.exitCode = Number(failures.size > 0);
