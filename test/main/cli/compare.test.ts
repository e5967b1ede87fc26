import { readFileSync } from 'node:fs';
import { XMLValidator } from 'fast-xml-parser';
import { expect, it } from 'vitest';
import { tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { planExperiment } from '../../../main/operations/evaluate/experiment.ts';
import { sphere } from '../../support/containers.ts';
import { writeChannels } from '../../support/dialogue.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { plantedChanges, signalOf, tone } from '../../support/synthetic.ts';

/** Two speakers who have the same sentences, as on TIMIT's disc. Sentence n has n boundaries. */
function timit(more: Record<string, string | Uint8Array> = {}) {
  const sentences = Object.entries({ SA1: 3, SX5: 5, SI8: 8 }).flatMap(([name, count]) => {
    const { signal, times } = plantedChanges(count);
    const { length } = signal.samples;
    const edges = [0, ...times.map((time) => Math.round(16000 * time)), length];
    const data = new Uint8Array(Int16Array.from(signal.samples, (x) => 20000 * x).buffer);
    const files = {
      WAV: sphere(
        data,
        'channel_count -i 1',
        'sample_n_bytes -i 2',
        'sample_byte_format -s2 01',
        `sample_count -i ${length}`,
      ),
      PHN: edges
        .slice(1)
        .map((end, i) => `${edges[i]} ${end} ${['aa', 's', 'iy', 'm'][i % 4]}\n`)
        .join(''),
      WRD: `0 ${length} word\n`,
      TXT: `0 ${length} Word.\n`,
    };
    return ['DR1/FAKS0', 'DR2/MABW0'].flatMap((speaker) =>
      Object.entries(files).map(([extension, content]) => [`TEST/${speaker}/${name}.${extension}`, content]),
    );
  });
  const at = scratch({ ...Object.fromEntries(sentences), ...more });
  return {
    at,
    compare: (flags: string, ...paths: string[]) =>
      runCli('compare', at('TEST'), '--jobs', '1', ...flags.split(' '), ...paths),
  };
}

it('gives a paper’s table and figure from TIMIT as it ships, without the SA sentences', () => {
  const { at, compare } = timit();
  const { status, stdout, stderr } = compare('--paper cho --plot', at('cho.svg'));
  expect([status, stderr]).toEqual([0, 'Left out 2 SA sentences of TIMIT.\n']);
  expect(stdout).toMatch(/^26 boundaries in 4 recordings/);
  expect(stdout).toMatch(/Bad locations.*\| three-ar \(paper\) +\| +26 \|/s);
  const plot = readFileSync(at('cho.svg'), 'utf8');
  expect([XMLValidator.validate(plot), plot.includes('NaN'), plot.includes('forward-backward (paper)')]).toEqual([
    true,
    false,
    true,
  ]);
  expect(compare('--paper cho --plot', at('cho.svg'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--force'),
  });
});

it('scores as segment and evaluate do, and has a point on the ROC curve for a run at that β', () => {
  const { at, compare } = timit();
  const [usual, other] = JSON.parse(
    compare('--method cmd --preset paper --sweep threshold=0.05,0.3 --json').stdout,
  ).results;
  runCli(
    'segment',
    at('TEST'),
    '-o',
    at('out'),
    ...'--method cmd --preset paper --option threshold=0.3 --jobs 1'.split(' '),
  );
  const { reference, proposed, hits, ratings } = JSON.parse(runCli('evaluate', at('TEST'), at('out'), '--json').stdout);
  expect(other).toMatchObject({ reference: 32, proposed, hits, ratings, settings: { threshold: 0.3 } });
  expect(usual.rocOver).toBe('threshold');
  expect(usual.roc.find(({ threshold }) => threshold === 0.3)).toMatchObject({ reference, proposed, hits });
  expect(usual.proposed).toBeGreaterThan(proposed);
});

it('adds each noise at each ratio, and names a bad recording once while it scores the rest', () => {
  const bad = {
    'TEST/BAD.WAV': 'words',
    'TEST/BAD.PHN': '0 9 a\n9 99 b\n',
    'TEST/BARE.WAV': encodeWav(tone(200, 0.1)),
  };
  const { at, compare } = timit({
    ...bad,
    'hum.wav': encodeWav(tone(50, 0.2, 44100)),
    'hush.wav': encodeWav(signalOf(1, 8000, () => 0)),
  });
  const { status, stdout, stderr } = compare('--method spectral dcf --snr 60 -20 --json --noise white', at('hum.wav'));
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringMatching(/no annotation.*BARE/),
    expect.stringMatching(/BAD\.WAV: this is text/),
  ]);
  const own = JSON.parse(stdout).results.filter(({ method }) => method === 'spectral');
  expect(own.map(({ snrDb, files }) => [snrDb, files])).toEqual([null, 60, -20, 60, -20].map((snrDb) => [snrDb, 6]));
  expect(own.slice(0, 2).map(({ recall }) => recall)).toEqual([1, 1]);
  expect(own[2].recall).toBeLessThan(0.5);
  expect(compare('--method dcf --noise', at('hush.wav')).stderr).toContain('hush.wav: this noise is silent');
});

it('scores each speaker on their own channel, within their own utterances', () => {
  const { signal, times } = plantedChanges(8);
  const { length } = signal.samples;
  const half = length / 16000;
  const channels = [0, 1].map((turn) => {
    const samples = new Float32Array(2 * length);
    samples.set(signal.samples, turn * length);
    samples.set(
      signal.samples.toReversed().map((x) => x / 10),
      (1 - turn) * length,
    );
    return samples;
  });
  const tiers = ['A', 'B'].flatMap((speaker, turn) => {
    const utterances = tierFromBoundaries(speaker, [half], 0, 2 * half);
    utterances.items[turn].text = 'some words were said';
    return [
      utterances,
      tierFromBoundaries(
        `${speaker} - phones`,
        times.map((time) => time + turn * half),
        0,
        2 * half,
      ),
    ];
  });
  const at = scratch({ 'talk.TextGrid': writeAnnotation({ start: 0, end: 2 * half, tiers }, 'textgrid').text });
  writeChannels(at('talk.wav'), channels);
  const [{ perFile }] = JSON.parse(runCli('compare', at(), '--method', 'dcf', '--json').stdout).results;
  expect(perFile).toMatchObject([
    { file: 'talk (A)', hits: 8 },
    { file: 'talk (B)', hits: 8 },
  ]);
  for (const { proposed } of perFile) expect(proposed).toBeLessThan(11);
});

it.each([
  ['--json', /--method, or a paper/],
  ['--method vsmsf', /juncture train/],
  ['--method dcf --sweep order=3', /None of these methods has an option "order"/],
  ['--method dcf --sweep threshold=0.1,7', /cannot be 7/],
  ['--method dcf --noise pink', /white, babble or a recording/],
])('refuses %s before it reads anything', (flags, message) => {
  expect(runCli('compare', 'nowhere', ...flags.split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

it('plans the cells of each paper’s tables', () => {
  const sizes = (['almpanidis', 'cherniz', 'makowski', 'cho'] as const).map((paper) => {
    const { variants, conditions } = planExperiment({ methods: [], paper });
    return [variants.length, conditions.length];
  });
  expect(sizes).toEqual([
    [7, 7],
    [27, 1],
    [16, 2],
    [3, 1],
  ]);
});
