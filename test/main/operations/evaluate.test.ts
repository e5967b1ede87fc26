import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openCorpus, PLANTED, SPECTRAL, TIERS } from '../../support/corpus.ts';
import { runCli } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

const REQUEST = { reference: 'phones', methods: ['spectral'], tiers: [], onlyDone: false, toleranceSeconds: 0.02 };

it.each([
  ['unchecked proposals in a recording that is marked as done', { status: 'done' }, false],
  ['proposals that were accepted in bulk', {}, true],
])('does not score against %s', async (_, patch, inBulk) => {
  const { project } = await openCorpus();
  const id = await project.idOf('bare');
  await project.job('propose', { ...SPECTRAL, recordings: [id] });
  await project.job('propose', { ...SPECTRAL, tier: 'auto', recordings: [id] });
  if (inBulk) await project.job('acceptAbove', { scope: id, least: 0 });
  await project.call(`/recordings/${id}/fields`, { patch, expected: {} });
  expect((await project.job('evaluate', REQUEST)).result).toMatchObject({ recordings: 1, unchecked: 1 });
  expect(await project.job('evaluate', { ...REQUEST, reference: 'auto' })).toMatchObject({
    state: 'failed',
    summary: expect.stringMatching(/accepted in bulk/),
  });
});

it('names the recordings that it leaves out for their audio, whether or not the project knew', async () => {
  const { project, at } = await openCorpus((at) =>
    writeRecording(at('corpus'), 'gone', { signal: PLANTED.signal, tiers: TIERS }),
  );
  rmSync(at('corpus/gone.wav'));
  const expected = { recordings: 1, withoutAudio: ['gone'] };
  expect((await project.job('evaluate', REQUEST)).result).toMatchObject(expected);
  await project.job('propose', { ...SPECTRAL, tier: 'auto' });
  expect((await project.read('gone')).recording.problem).toBe('missing');
  expect((await project.job('evaluate', REQUEST)).result).toMatchObject(expected);
  rmSync(at('corpus/sub/labelled.wav'));
  expect((await project.job('evaluate', REQUEST)).summary).toMatch(/missing or has changed: gone, sub\/labelled/);
});

it('runs presets, sweeps and noise, with the same scores as `juncture compare`', async () => {
  const { project, at } = await openCorpus();
  const sweeps = [{ option: 'jumpFrames', values: [2, 4] }];
  const request = { ...REQUEST, methods: ['jump'], presets: ['paper'], sweeps, noises: ['babble'], snrsDb: [0] };
  const { systems } = (await project.job('evaluate', request)).result;
  const flags = '--method jump --preset paper --sweep jumpFrames=2,4 --noise babble --snr 0 --json --jobs 1'.split(' ');
  const { results } = JSON.parse(runCli('compare', at('corpus'), ...flags).stdout);
  expect(results).toHaveLength(4);
  expect(
    systems.toSorted((a, b) => a.order - b.order).map(({ report, roc }) => [report.proposed, report.hits, roc]),
  ).toEqual(results.map(({ proposed, hits, roc }) => [proposed, hits, roc]));
});
