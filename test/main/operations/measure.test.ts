import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { throughout } from '../../../core/annotation/annotation.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { blankRow } from '../../../core/corpus/speaker-table.ts';
import { readSpeakerFile } from '../../../main/files/speaker-table.ts';
import { intervals, openCorpus, PLANTED, PLANTED_SECONDS, smallCorpus } from '../../support/corpus.ts';
import { runCli } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { syntheticVowels, VOICES } from '../../support/synthetic-vowels.ts';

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

const rowsOf = (path: string) => parse(readFileSync(path), { columns: true, bom: true });

it('takes the same options in the window as on the command line, and pools a speaker’s recordings', async () => {
  const { at, project } = await openCorpus((at) => {
    rmSync(at('corpus/sub'), { recursive: true });
    rmSync(at('corpus/bare.wav'));
    for (const [name, voice, seed] of [
      ['tom_1', 'man', 1],
      ['tom_2', 'man', 2],
      ['kim_1', 'child', 3],
    ] as const) {
      const { signal, vowels } = syntheticVowels(voice, 1, seed, 16000);
      const { items } = throughout('phones', vowels, signal.samples.length / 16000);
      writeRecording(at('corpus'), name, { signal, tiers: { phones: items, other: items } });
    }
  });
  await project.call('/settings', { speakersFrom: 'prefix' });
  const options = {
    tiers: ['phones'],
    query: { label: '^[iu]$', mode: 'pattern' },
    points: [20, 80],
    dialect: 'excel',
  };
  await project.job('measure', { path: at('window.csv'), acoustics: DEFAULT_ACOUSTICS, auto: true, ...options });
  const flags = '--speakers-from prefix --tier phones --label ^[iu]$ --match pattern --points 20,80 --dialect excel';
  runCli('measure', at('corpus'), '-o', at('command.csv'), '--formant-ceiling', 'auto', ...flags.split(' '));
  expect(readFileSync(at('command.csv'), 'utf8')).toBe(readFileSync(at('window.csv'), 'utf8'));
  const rows = rowsOf(at('window.csv'));
  expect(rows.map(({ speaker, label, analysis }) => `${speaker} ${label} ${analysis}`)).toEqual(
    ['kim i', 'kim u', 'tom i', 'tom u', 'tom i', 'tom u'].map((token) => `${token} smoothest`),
  );
  expect(rows.map(({ formant_ceiling }) => formant_ceiling > 5800)).toEqual([true, true, false, false, false, false]);
  expect(new Set(rows.slice(2).map((row) => `${row.pitch_floor} ${row.pitch_ceiling}`)).size).toBe(1);
  expect(rows[0].f2_80 / VOICES.child.f2[0]).toBeCloseTo(1, 0.7);
});

it('says of each edge whether it was checked', async () => {
  const { at, project } = await openCorpus();
  const { recording, grid } = await project.read('sub/labelled');
  const { id, marks } = tierNamed(grid, 'phones');
  const add = (['proposed', 'accepted', 'bulk', 'manual'] as const).map((state, i) => ({
    ...marks[i + 1],
    state,
    confidence: 0.5,
  }));
  await project.edit(recording.id, [{ kind: 'marks', tier: id, remove: marks.slice(1, 5), add }]);
  await project.job('measure', { path: at('out.csv'), acoustics: DEFAULT_ACOUSTICS, tiers: ['phones'] });
  expect(rowsOf(at('out.csv')).map((row) => `${row.start_checked} ${row.start_confidence} ${row.end_checked}`)).toEqual(
    ['no 0.5 yes', 'yes 0.5 bulk', 'bulk 0.5 yes', 'yes  imported', 'imported  imported'],
  );
});

it('writes its other tables for Excel too', async () => {
  const { at, project } = await openCorpus();
  const rows = [{ ...blankRow('Zoë'), columns: { age: '1-2' } }];
  await project.job('listHits', { path: at('hits.csv'), query: { label: 'æ' }, dialect: 'excel' });
  await project.job('reportDoubts', { path: at('doubts.csv'), dialect: 'excel' });
  await project.call('/speakers/export', { path: at('speakers.csv'), rows, dialect: 'excel' });
  for (const name of ['hits', 'doubts', 'speakers']) expect(readFileSync(at(`${name}.csv`), 'utf8')[0]).toBe('\ufeff');
  expect(readSpeakerFile(at('speakers.csv')).rows).toEqual(rows);
});

it.each([
  ['--points 20,x', /percentage from 0 to 100.*"x"/],
  ['--label ( --match pattern', /^The pattern \( cannot be used[^\n]*\n$/],
])('refuses %s by its cause', (flags, message) => {
  const at = smallCorpus();
  const { status, stderr } = runCli('measure', at('corpus/sub'), '-o', at('out.csv'), ...flags.split(' '));
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
});
