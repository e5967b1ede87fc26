import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { intervals, openCorpus, PLANTED, PLANTED_SECONDS } from '../../support/corpus.ts';
import { runCli } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

it('writes the same table from the window as from the command line, and keeps it when every recording fails', async () => {
  const { at, project } = await openCorpus();
  const measure = () => project.job('measure', { path: at('window.csv'), acoustics: DEFAULT_ACOUSTICS });
  await measure();
  runCli('measure', at('corpus'), '-o', at('command.csv'));
  const table = readFileSync(at('command.csv'), 'utf8');
  expect(table.split('\n')).toHaveLength(9);
  expect(readFileSync(at('window.csv'), 'utf8')).toBe(table);
  rmSync(at('corpus/sub/labelled.wav'));
  expect(await measure()).toMatchObject({
    state: 'failed',
    failureCount: 1,
    summary: expect.stringMatching(/left as it was/),
  });
  expect(readFileSync(at('window.csv'), 'utf8')).toBe(table);
});

it('replaces no table with one that has no rows', async () => {
  const { at, project } = await openCorpus((at) =>
    writeRecording(at('corpus/sub'), 'labelled', {
      signal: PLANTED.signal,
      tiers: { phones: intervals(PLANTED_SECONDS, '') },
    }),
  );
  writeFileSync(at('good.csv'), 'good');
  expect((await project.job('measure', { path: at('good.csv'), acoustics: DEFAULT_ACOUSTICS })).state).toBe('failed');
  expect(runCli('measure', at('corpus/sub'), '-o', at('good.csv'), '--force').status).toBe(1);
  expect(readFileSync(at('good.csv'), 'utf8')).toBe('good');
});
