import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { labelsOf, tierOf } from '../../support/alignment.ts';
import { scratch } from '../../support/scratch.ts';
import { BIN } from '../../support/server.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { speak } from '../../support/synthetic-speech.ts';
import { untidy } from '../../support/untidy.ts';

const HEADER = 'file,speaker,start,end,reason,text,detail,person\n';

function commandLine() {
  const at = scratch();
  const juncture = (line: string) =>
    spawnSync(process.execPath, [BIN, ...line.split(' ')], { cwd: at(''), encoding: 'utf8' });
  return { at, juncture, text: (path: string) => readFileSync(at(path), 'utf8') };
}

test('align counts and lists its doubts, and measure leaves the unsaid words out', async () => {
  const { at, juncture, text } = commandLine();
  writeRecording(at('in'), 'a', await untidy());
  writeRecording(at('in'), 'b', await speak('mice never sleep'));
  const align = 'align in -o out --language en --no-fit --jobs 1 --report doubts.csv';
  const { status, stderr } = juncture(align);
  expect([status, stderr]).toEqual([0, '2 doubts: 1 unsaid, 1 untranscribed. See doubts.csv.\n']);
  const report = text('doubts.csv');
  expect(report).toMatch(
    new RegExp(
      `^${HEADER}a,,[\\d.]+,[\\d.]+,unsaid,photographic,"after “small”, before “shell”",\na,,.*untranscribed.*\n$`,
    ),
  );
  const [a, b] = ['a', 'b'].map((name) => readAnnotation(readFileSync(at(`out/${name}.TextGrid`)), name));
  expect([a, b].map(({ annotation }) => annotation.tiers.map(({ name }) => name))).toEqual([
    ['words', 'phones', 'unsaid'],
    ['words', 'phones'],
  ]);
  expect(labelsOf(tierOf(a, 'unsaid'))).toEqual(['photographic']);
  expect(tierOf(a, 'words')).toContainEqual(tierOf(a, 'unsaid')[1]);

  expect(juncture(`${align} --skip-existing`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/doubts.csv exists/),
  });
  expect([juncture(`${align} --skip-existing --force`).status, text('doubts.csv')]).toEqual([0, report]);
  expect([juncture(`${align} --force --shard 2/2`).stderr, text('doubts.csv')]).toEqual(['', HEADER]);

  expect(juncture('measure in --annotations out -o table.csv --jobs 1').stderr).toMatch(/^Left out 1\d intervals/);
  expect(text('table.csv')).not.toMatch(/photographic|unsaid/);
}, 240_000);

test('align names a language that fits better, as one doubt', async () => {
  const { at, juncture, text } = commandLine();
  const said =
    'die zwei jungen Mädchen wollen heute Abend zusammen zu ihrer Schwester nach Leipzig fahren und dort ein schönes Wochenende verbringen';
  writeRecording(at('in'), 'a', { signal: (await speak(said, 'de')).signal, text: said });
  const { status, stderr } = juncture('align in -o out --language en --no-fit --jobs 1 --report doubts.csv');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/sound more like German \(de\)[\s\S]*1 wrong language/)]);
  expect(text('doubts.csv')).toMatch(/\na,,0,[\d.]+,language,die zwei .* verbringen,German \(de\) fits better,\n/);
  expect(text('doubts.csv')).not.toContain('misfit');
}, 120_000);
