import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, utimesSync } from 'node:fs';
import { expect, it } from 'vitest';
import { clearPartials } from '../../../main/files/partials.ts';
import { writeAtomic } from '../../../main/files/write.ts';
import { scratch } from '../../support/scratch.ts';

it('leaves the partial file of a running Juncture, and clears it once that has been killed', async () => {
  const at = scratch();
  const script = `
    import { writeAtomicAsync } from ${JSON.stringify(new URL('../../../main/files/write.ts', import.meta.url))};
    import { writeSync } from 'node:fs';
    writeAtomicAsync(${JSON.stringify(at('out/a.TextGrid'))}, 'half');
    writeSync(1, 'writing');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);`;
  const writer = spawn(process.execPath, ['--input-type=module', '--eval', script]);
  await once(writer.stdout, 'data');
  clearPartials();
  expect(readdirSync(at('out'))).toEqual([expect.stringMatching(/\.partial$/)]);
  writer.kill('SIGKILL');
  await once(writer, 'exit');
  clearPartials();
  expect(readdirSync(at('out'))).toEqual([]);
});

it('clears an old partial file of unknown origin from a folder that it writes in', () => {
  const at = scratch({ '.juncture-0a.partial': '', '.juncture-0b.partial': '', 'mine.partial': '' });
  for (const name of ['.juncture-0a.partial', 'mine.partial']) utimesSync(at(name), 0, 0);
  writeAtomic(at('new'), '');
  expect(readdirSync(at()).sort()).toEqual(['.juncture-0b.partial', 'mine.partial', 'new']);
});
