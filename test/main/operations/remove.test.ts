import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { addMark, openCorpus, SPECTRAL } from '../../support/corpus.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { tone } from '../../support/synthetic.ts';

const names = async (project) => (await project.state()).recordings.map(({ name }) => name).sort();

/** All that the window and the exports can say of the corpus. */
async function everything(project) {
  const at = scratch();
  const { recordings, recordingCount } = await project.state();
  await project.job('export', { folder: at('out'), format: 'textgrid', approved: [] });
  await project.job('measure', { path: at('table.csv'), acoustics: DEFAULT_ACOUSTICS });
  await project.job('reportDoubts', { path: at('doubts.csv') });
  const reviewed = { scope: null, query: null };
  return {
    list: recordings.map(({ revision, ...rest }) => rest).sort((a, b) => a.id - b.id),
    recordingCount,
    tiers: await project.call('/tier-names'),
    search: await project.call('/corpus/search', { query: { label: 's' }, limit: 100, replacement: null }),
    queue: await project.call('/corpus/queue', { ...reviewed, skip: 0, withDoubts: true }),
    queueSize: await project.call('/corpus/queue-size', reviewed),
    bulk: await project.call('/corpus/bulk-preview', { scope: null, least: 0 }),
    material: await project.call('/corpus/material'),
    checks: await project.call('/corpus/checks'),
    labels: await project.call('/corpus/labels', { tier: 'phones' }),
    exported: readdirSync(at('out'), { recursive: true }).sort(),
    tables: ['table.csv', 'doubts.csv'].map((name) => existsSync(at(name)) && readFileSync(at(name), 'utf8')),
  };
}

it('leaves the project as if the recording had never been in it, until that is undone', async () => {
  const never = await openCorpus((at) => rmSync(at('corpus/sub'), { recursive: true }));
  const { at, app, project, close } = await openCorpus();
  await never.project.job('propose', SPECTRAL);
  await project.job('propose', { ...SPECTRAL, recordings: [await project.idOf('bare')] });
  const { recording, grid } = await project.read('sub/labelled');
  const doubt = { start: 0.2, end: 0.6, reason: 'misfit', text: 'she', detail: '', verdict: 'open' };
  await project.edit(recording.id, [{ kind: 'doubts', tier: grid.tiers[0].id, remove: [], add: [doubt] }]);
  await project.job('propose', { ...SPECTRAL, tier: 'found', recordings: [recording.id] });
  const whole = await everything(project);
  // The two projects number their rows differently.
  const withoutIds = (value: object) => JSON.stringify(value).replace(/"(id|tier|recording)":\d+/g, '');

  const { summary } = await project.job('removeRecordings', { recordings: [recording.id] });
  expect(summary).toBe('Removed sub/labelled from the project. No file was deleted.');
  expect(withoutIds(await everything(project))).toBe(withoutIds(await everything(never.project)));
  expect(readdirSync(at('corpus/sub'))).toHaveLength(3);
  await expect(project.edit(recording.id, [addMark(grid.tiers[0].id, 0.1)])).rejects.toThrow(/has been removed/);

  await close();
  expect(runCli('export', at('corpus'), '-o', at('out')).stdout.trim()).toBe(at('out/bare.TextGrid'));
  expect((await app.open(at('corpus'))).intake).toMatchObject({ summary: '', warnings: [] });
  const from = await project.idOf('bare');
  expect(await project.call(`/recordings/${from}/travel`, { direction: 'undo' })).toMatchObject({
    label: 'Remove sub/labelled',
  });
  expect(await everything(project)).toEqual(whole);
  await project.call(`/recordings/${recording.id}/travel`, { direction: 'redo' });
  expect(await names(project)).toEqual(['bare']);
});

it('removes all, even one that is done, and undoes that with no recording to start from', async () => {
  const { project } = await openCorpus();
  const recordings = (await project.state()).recordings.map(({ id }) => id);
  await project.call(`/recordings/${recordings[0]}/fields`, { patch: { status: 'done' }, expected: {} });
  await project.job('removeRecordings', { recordings });
  expect(await names(project)).toEqual([]);
  expect(await project.call('/travel', { direction: 'undo' })).toEqual({
    changed: 2,
    skipped: 0,
    label: 'Remove 2 recordings',
  });
  expect(await names(project)).toEqual(['bare', 'sub/labelled']);
});

it('passes over the removed file even if it had changed or is renamed, but takes in a copy and a new take', async () => {
  const { at, project } = await openCorpus();
  const afterReading = async () => (await project.job('rescan')) && names(project);
  writeRecording(at('corpus'), 'bare', { signal: tone(200, 1) });
  await project.job('removeRecordings', { recordings: [await project.idOf('bare')] });
  expect(await afterReading()).toEqual(['sub/labelled']);
  renameSync(at('corpus/bare.wav'), at('corpus/renamed.wav'));
  expect(await afterReading()).toEqual(['sub/labelled']);
  renameSync(at('corpus/renamed.wav'), at('corpus/bare.wav'));
  copyFileSync(at('corpus/bare.wav'), at('corpus/copy.wav'));
  expect(await afterReading()).toEqual(['copy', 'sub/labelled']);
  writeRecording(at('corpus'), 'bare', { signal: tone(300, 1) });
  expect(await afterReading()).toEqual(['bare', 'copy', 'sub/labelled']);
});

it('brings a recording back with its work and its undo, when asked or when its file is opened', async () => {
  const { at, app, project } = await openCorpus();
  const { recording, grid } = await project.read('sub/labelled');
  await project.edit(recording.id, [addMark(grid.tiers[0].id, 0.1, 'own')]);
  const edited = (await project.read('sub/labelled')).grid;
  const recordings = [recording.id];
  await project.job('removeRecordings', { recordings });
  expect(await project.call('/removed')).toMatchObject([{ id: recording.id, name: 'sub/labelled' }]);
  expect((await project.job('restoreRecordings', { recordings })).summary).toBe('Brought back sub/labelled.');
  expect([(await project.read('sub/labelled')).grid, await project.call('/removed')]).toEqual([edited, []]);

  await project.job('removeRecordings', { recordings });
  expect((await app.open(at('corpus/sub/labelled.wav'))).recording).toBe(recording.id);
  for (const _ of ['opening', 'removing', 'bringing back', 'removing', 'the edit'])
    await project.call('/travel', { direction: 'undo' });
  expect((await project.read('sub/labelled')).grid).toEqual(grid);
});

it('does not bring a recording back onto a file that another with work has since been given', async () => {
  const { at, project } = await openCorpus();
  const [bare, labelled] = [await project.idOf('bare'), await project.idOf('sub/labelled')];
  await project.job('removeRecordings', { recordings: [bare] });
  await project.job('relink', { recording: labelled, path: at('corpus/bare.wav') });
  const { failures } = await project.job('restoreRecordings', { recordings: [bare] });
  expect(failures).toEqual([expect.stringContaining('cannot have bare.wav back')]);
  expect((await project.state()).recordings).toMatchObject([{ id: labelled }]);
});
