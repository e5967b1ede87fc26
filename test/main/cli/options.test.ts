import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { openCorpus, SPECTRAL } from '../../support/corpus.ts';
import { runCli } from '../../support/scratch.ts';

it.each([
  ['--formants 1 --formant-ceiling auto', { formantCount: 1 }],
  ['--formants 2', { formantCount: 2 }],
  [
    '--formants 5.5 --pitch-floor 62.5 --formant-ceiling 5250.5',
    { formantCount: 5.5, pitchFloorHz: 62.5, formantCeilingHz: 5250.5 },
  ],
])('measure %s writes the table that the window does', async (flags, given) => {
  const { at, project } = await openCorpus();
  const run = runCli('measure', at('corpus/sub'), '-o', at('command.csv'), ...flags.split(' '));
  expect(run.status, run.stderr).toBe(0);
  const acoustics = { ...DEFAULT_ACOUSTICS, ...given };
  await project.job('measure', { path: at('window.csv'), acoustics, auto: flags.includes('auto') });
  expect(readFileSync(at('command.csv'), 'utf8')).toBe(readFileSync(at('window.csv'), 'utf8').replaceAll('sub/', ''));
});

it('refuses a value with the same words on the command line and in the API', async () => {
  const { at, project } = await openCorpus();
  const rule = 'It must be a number from 1 to 10.';
  for (const given of ['11', '0.5', '', 'five'])
    expect(runCli('measure', at('corpus'), '-o', at('a.csv'), '--formants', given)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(rule),
    });
  const acoustics = { ...DEFAULT_ACOUSTICS, formantCount: 11 };
  await expect(project.job('measure', { path: at('a.csv'), acoustics })).rejects.toThrow(rule);
});

it('takes the ends of the threshold, and a tolerance under a millisecond, on both sides', async () => {
  const { at, project } = await openCorpus();
  for (const threshold of [0, 1]) {
    const flags = ['--method', 'spectral', '--threshold', String(threshold)];
    expect(runCli('segment', at('corpus/bare.wav'), '-o', at(`out-${threshold}`), ...flags).status).toBe(0);
    expect((await project.job('propose', { ...SPECTRAL, tier: 'found', threshold })).state).toBe('done');
  }
  const grid = at('corpus/sub/labelled.TextGrid');
  expect(runCli('evaluate', grid, grid, '--tolerance', '0.5').status).toBe(0);
  const scoring = { reference: 'phones', methods: ['spectral'], tiers: [], onlyDone: false };
  expect((await project.job('evaluate', { ...scoring, toleranceSeconds: 0.0005 })).state).toBe('done');
  expect(runCli('evaluate', grid, grid, '--tolerance', '0').status).toBe(2);
  await expect(project.job('evaluate', { ...scoring, toleranceSeconds: 0 })).rejects.toThrow(/above 0/);
});
