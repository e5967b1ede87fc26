import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { EXAMPLE, tierOf } from '../../support/annotations.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { tone } from '../../support/synthetic.ts';

const gridOf = (...tiers: ReturnType<typeof tierOf>[]) => writeAnnotation({ start: 0, end: 1, tiers }, 'textgrid').text;
const sound = encodeWav(tone(200, 1, 8000));

it('info reports each recording, and names the one that is not', () => {
  const path = scratch({ 'a.wav': sound, 'b.wav': 'words' });
  expect(JSON.parse(runCli('info', path('a.wav'), '--json').stdout)).toEqual({
    sampleRate: 8000,
    channels: 1,
    duration: 1,
  });
  const { status, stdout, stderr } = runCli('info', path('b.wav'), path('a.wav'));
  expect([status, stdout]).toEqual([1, `${path('a.wav')}: WAV, 16-bit, 8000 Hz, 1 channel, 1.000 s\n`]);
  expect(stderr).toMatch(/^[^\n]*b\.wav: this is text, not audio[^\n]*\n$/);
});

describe('convert', () => {
  it('goes by content and extension, and replaces a file only when told to', () => {
    const path = scratch({ 'in.txt': writeAnnotation(EXAMPLE, 'textgrid').text });
    const convert = (...more: string[]) => runCli('convert', path('in.txt'), path('new/out.JSON'), ...more);
    expect(convert()).toMatchObject({ status: 0, stderr: '' });
    expect(JSON.parse(readFileSync(path('new/out.JSON'), 'utf8'))).toEqual(EXAMPLE);
    expect([
      convert().status,
      convert('--force').status,
      runCli('convert', path('in.txt'), path('a.doc')).status,
    ]).toEqual([1, 0, 2]);
  });

  it('says what will be lost, and counts samples at the rate of the recording', () => {
    const path = scratch({ 'a.TextGrid': writeAnnotation(EXAMPLE, 'textgrid').text, 'A.wav': sound });
    const strict = runCli('convert', path('a.TextGrid'), path('b.phn'), '--strict');
    expect([strict.status, existsSync(path('b.phn'))]).toEqual([1, false]);
    expect(strict.stderr).toMatch(/cannot hold point tiers: "tones"/);
    runCli('convert', path('a.TextGrid'), path('b.wrd'), '--tier', 'phones');
    expect(readFileSync(path('b.wrd'), 'utf8')).toMatch(/^2000 4000 t͡ʃ\n/);
  });
});

it('measure writes a row per labelled interval, and goes on past a recording with no annotation', () => {
  const path = scratch({
    'in/a.wav': sound,
    'in/b.wav': sound,
    'grids/A.TextGrid': gridOf(tierOf('phones', 0, '', 0.25, '@', 1)),
  });
  const { status, stderr } = runCli(
    'measure',
    path('in'),
    '-o',
    path('m.csv'),
    '--annotations',
    path('grids'),
    '--jobs',
    '1',
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/b\.wav: it has no annotation/)]);
  expect(readFileSync(path('m.csv'), 'utf8').split('\n').slice(1)).toEqual([
    expect.stringMatching(/^a,phones,'@,0.25,1,0.75,(200|199\.9)/),
    '',
  ]);
});

describe('evaluate', () => {
  const reference = gridOf(tierOf('words', 0, 'ab', 1), tierOf('segments', 0, 'a', 0.3, 'b', 0.6, 'c', 1));
  const proposal = (...edges: [number, number]) => gridOf(tierOf('phones', 0, 'a', edges[0], 'b', edges[1], 'c', 1));

  it('scores folders, tests two systems, and names a file that has no answer', () => {
    const path = scratch({
      ...Object.fromEntries(['x', 'deep/y', 'z'].map((name) => [`ref/${name}.TextGrid`, reference])),
      'one/X.TextGrid': proposal(0.31, 0.6),
      'one/deep/y.TextGrid': proposal(0.3, 0.65),
      'two/x.lab': '0 1000000 a\n1000000 10000000 b\n',
      'two/deep/y.TextGrid': proposal(0.1, 0.9),
    });
    const { status, stdout, stderr } = runCli(
      'evaluate',
      path('ref'),
      path('one'),
      '--tier',
      'segments',
      '--against',
      path('two'),
      '--differences',
      '--json',
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/z\.TextGrid.*not scored/)]);
    expect(JSON.parse(stdout)).toMatchObject({
      files: 2,
      f1: 0.75,
      alignment: { within: { 5: 0.5, 10: 0.75 } },
      against: { f1: 0, meanDifference: 0.75, t: 3 },
      differences: [{ file: 'deep/y', kind: 'moved', time: 0.6 }],
    });
  });

  it('scores two files at a tolerance, and lists the tiers when it cannot choose', () => {
    const path = scratch({ 'a.TextGrid': reference, 'b.TextGrid': proposal(0.3, 0.65) });
    const evaluate = (...more: string[]) => runCli('evaluate', path('a.TextGrid'), path('b.TextGrid'), ...more);
    expect(evaluate('--tier', 'segments', '--tolerance', '50').stdout).toMatch(/F1 +100\.0.*kappa 1\.000/s);
    expect(evaluate()).toMatchObject({ status: 1, stderr: expect.stringContaining('Choose from "words", "segments"') });
  });
});

it('methods lists every method, and the options of one', () => {
  const names = runCli('methods')
    .stdout.trim()
    .split('\n')
    .map((line) => line.split(' ')[0]);
  expect(names.join(' ')).toBe(
    'neural spectral dcf svf distbic disttic distbic-gamma distbicc-gamma distabf2-gamma jump jump-cmd cmd schur brandt divergence forward-backward three-ar hmm vsmsf',
  );
  expect(runCli('methods', 'distbic').stdout).toMatch(/penalty=[\d.]+ \(.*paper 7\)/);
  expect(runCli('methods', 'brandt').stdout).toMatch(/order=12 \(2 to 24; our value in the preset 10\)/);
  expect(runCli('methods', 'none').status).toBe(2);
});
