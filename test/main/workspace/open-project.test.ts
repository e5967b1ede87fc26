import { copyFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { removeTier } from '../../../core/annotation/tier-edits.ts';
import { openCorpus, SPECTRAL } from '../../support/corpus.ts';

it('backs up after a corrected pronunciation alone, and not after a mere look', async () => {
  const { at, app, project, close } = await openCorpus();
  const path = at('corpus/corpus.juncture');
  const backupsAfter = async (settings: object) => {
    await project.call('/settings', settings);
    await close();
    return (await app.call('/backups', { path })).length;
  };
  const first = await backupsAfter({});
  expect(await backupsAfter({ resume: { recording: 1, start: 0, end: 1, cursor: 0 } })).toBe(first);
  expect(await backupsAfter({ pronunciations: 'she\tʃ iː' })).toBe(first + 1);
});

it('offers undo of what a cancelled job did', async () => {
  const { project } = await openCorpus((at) => {
    for (let i = 0; i < 60; i++) copyFileSync(at('corpus/bare.wav'), at(`corpus/copy-${i}.wav`));
  });
  const proposedIn = async () => (await project.state()).recordings.filter(({ proposals }) => proposals > 0).length;
  const { id } = await project.call('/jobs/start', { name: 'propose', input: SPECTRAL });
  await expect.poll(proposedIn, { interval: 5 }).toBeGreaterThan(0);
  await project.call('/jobs/cancel', { id });
  const { state } = await project.call('/jobs/wait', { id });
  expect(state.state).toBe('cancelled');
  await project.call('/travel', { step: state.step, direction: 'undo' });
  expect(await proposedIn()).toBe(0);
});

it('clears, on opening, the analyses and the learned models that nothing needs any more', async () => {
  const { at, app, project, close } = await openCorpus();
  const id = await project.idOf('bare');
  for (const tier of ['removed', 'finished', 'open']) {
    await project.job('propose', { ...SPECTRAL, tier, recordings: [id] });
    if (tier === 'finished') await project.job('acceptAbove', { scope: id, least: 0 });
  }
  const [removed, , open] = (await project.read('bare')).grid.tiers;
  await project.edit(id, removeTier(removed));
  await project.call(`/recordings/${id}/fields`, { patch: { status: 'done' }, expected: {} });
  await project.call('/settings', { model: 3 });
  await close();
  const db = new Database(at('corpus/corpus.juncture'));
  const values = (sql: string) => db.prepare(sql).pluck().all();
  const insert = db.prepare("INSERT INTO models VALUES (:id, '', '', :base, :score, :score, x'00')");
  for (let id = 1; id <= 10; id++) insert.run({ id, base: id === 1 ? null : 1, score: id === 1 ? null : 0.9 });

  await app.open(at('corpus'));
  await expect.poll(() => values('SELECT id FROM models')).toEqual([1, 3, 6, 7, 8, 9, 10]);
  expect(values('SELECT tier FROM analyses UNION SELECT tier FROM candidates')).toEqual([open.id]);
  db.close();
  await project.call(`/recordings/${id}/travel`, { direction: 'undo' });
  expect((await project.read('bare')).grid.tiers[0]).toEqual(removed);
});
