import { describe, expect, it } from 'vitest';
import { acceptBoundaries, moveBoundaries, removeBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { addMark, inProcess, PLANTED, SPECTRAL, smallCorpus } from '../../support/corpus.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

async function setUp(prepare: (at: (name?: string) => string) => unknown = () => undefined) {
  const at = smallCorpus();
  prepare(at);
  const project = await inProcess(at('home')).open(at('corpus'));
  const within = async (name: string, route: string, body: object) =>
    project.call(`/recordings/${await project.idOf(name)}${route}`, body);
  return {
    project,
    within,
    tiers: async (name: string) => (await project.read(name)).grid.tiers,
    markDone: (name: string, step?: object) =>
      within(name, '/fields', { patch: { status: 'done' }, expected: {}, step }),
  };
}

describe('a recording marked as done', () => {
  it.each([
    ['propose', { ...SPECTRAL, tier: 'auto' }],
    ['align', {}],
    ['replace', { query: { label: 'x' }, replacement: 'y' }],
  ])('while %s runs is left alone, and the job says so', async (name, input) => {
    const blank = [
      { start: 0, end: 0.5, text: 'x' },
      { start: 0.5, end: 1, text: '' },
    ];
    const { project, tiers } = await setUp((at) =>
      writeRecording(at('corpus'), 'late', { signal: PLANTED.signal, text: 'she sat', tiers: { notes: blank } }),
    );
    const [late, before] = [await project.idOf('late'), await tiers('late')];
    const { id } = await project.call('/jobs/start', { name, input });
    await project.call(`/recordings/${late}/fields`, { patch: { status: 'done' }, expected: {} });
    const { state } = await project.call('/jobs/wait', { id });
    expect(await tiers('late')).toEqual(before);
    expect(state.summary).toMatch(/Left alone 1 recording marked as done/);
  });

  it('is not reached by redo from another', async () => {
    const { project, within, tiers, markDone } = await setUp();
    await project.job('propose', { ...SPECTRAL, tier: 'auto' });
    await within('sub/labelled', '/travel', { direction: 'undo' });
    await markDone('bare');
    expect(await within('sub/labelled', '/travel', { direction: 'redo' })).toMatchObject({ skipped: 1 });
    expect(await tiers('bare')).toEqual([]);
  });

  it('keeps its proposals when the rest of the corpus is accepted in bulk', async () => {
    const { project, tiers, markDone } = await setUp();
    await project.job('propose', { ...SPECTRAL, tier: 'auto' });
    await markDone('bare');
    const before = await tiers('bare');
    await project.job('acceptAbove', { scope: null, least: 0 });
    expect(await tiers('bare')).toEqual(before);
  });
});

describe('two windows', () => {
  const move =
    (by: number, index = 3) =>
    (grid, tier) =>
      moveBoundaries(grid, [{ tier, index }], tier.marks[index].time + by);
  const accept = (_, tier) => acceptBoundaries([{ tier, index: 3 }]);
  const remove = (_, tier) => removeBoundaries(tier, 3);

  it.each([
    ['move one proposal', move(0.01), move(-0.01)],
    ['remove and accept one', remove, accept],
    ['move and accept one', move(0.03), accept],
    ['remove and move one', remove, move(0.01)],
  ])('that %s do not double it', async (_, first, second) => {
    const { project, tiers } = await setUp();
    const id = await project.idOf('bare');
    await project.job('propose', { ...SPECTRAL, recordings: [id] });
    const { grid } = await project.read('bare');
    await project.edit(id, first(grid, grid.tiers[0]));
    const once = await tiers('bare');
    await expect(project.edit(id, second(grid, grid.tiers[0]))).rejects.toMatchObject({ status: 409 });
    expect(await tiers('bare')).toEqual(once);
  });

  it('do not drag two boundaries past each other', async () => {
    const { project } = await setUp();
    const { recording, grid } = await project.read('sub/labelled');
    await project.edit(recording.id, move(0.15, 1)(grid, grid.tiers[1]));
    await expect(project.edit(recording.id, move(-0.15, 2)(grid, grid.tiers[1]))).rejects.toMatchObject({
      status: 409,
    });
  });

  it("keep each other's pronunciations", async () => {
    const { project } = await setUp();
    await project.call('/speech/correct', { word: 'she', phones: 'ʃ iː' });
    await project.call('/speech/correct', { word: 'sat', phones: 's a t' });
    await project.call('/speech/correct', { word: 'She', phones: 'ʃ  i' });
    expect((await project.state()).settings.pronunciations).toBe('sat\ts a t\nShe\tʃ i');
  });
});

describe('undo', () => {
  it('takes back Replace all from a recording with no hit, and not what is older there', async () => {
    const { project, within, tiers } = await setUp();
    await project.job('propose', { ...SPECTRAL, recordings: [await project.idOf('bare')] });
    const before = [await tiers('bare'), await tiers('sub/labelled')];
    await project.job('replace', { query: { label: 'sat' }, replacement: 'stood' });
    const replaced = await tiers('sub/labelled');
    expect((await within('bare', '/travel', { direction: 'undo' })).label).toBe('Replace labels');
    expect([await tiers('bare'), await tiers('sub/labelled')]).toEqual(before);
    expect((await within('bare', '/travel', { direction: 'redo' })).label).toBe('Replace labels');
    expect(await tiers('sub/labelled')).toEqual(replaced);
  });

  it("follows a window's own steps from recording to recording, past another window's", async () => {
    const { project, within, tiers, markDone } = await setUp((at) =>
      writeRecording(at('corpus'), 'third', { signal: PLANTED.signal }),
    );
    const { recording, grid } = await project.read('sub/labelled');
    await project.edit(recording.id, [addMark(grid.tiers[0].id, 0.1)], 'first');
    await markDone('sub/labelled', { id: 'second', label: 'Mark as done' });
    await project.job('propose', { ...SPECTRAL, recordings: [await project.idOf('third')] });
    const travel = (direction: string) => within('bare', '/travel', { direction, reach: { own: ['first', 'second'] } });
    expect([(await travel('undo')).label, (await travel('undo')).label]).toEqual(['Mark as done', 'Edit']);
    expect(await project.read('sub/labelled')).toMatchObject({ grid, recording: { status: 'todo' } });
    expect(await tiers('third')).toHaveLength(1);
    expect([(await travel('redo')).label, (await travel('redo')).label]).toEqual(['Edit', 'Mark as done']);
    expect((await travel('undo')).label).toBe('Mark as done');
  });

  it("takes back a job's flag with its tiers", async () => {
    const { project } = await setUp((at) =>
      writeRecording(at('corpus'), 'wrong', { signal: PLANTED.signal, text: 'nobody knows the name of my lemon' }),
    );
    const before = await project.read('wrong');
    const { step } = await project.job('align', { recordings: [before.recording.id] });
    expect((await project.read('wrong')).recording.status).toBe('flagged');
    await project.call('/travel', { step, direction: 'undo' });
    expect(await project.read('wrong')).toMatchObject({ grid: before.grid, recording: { status: 'todo' } });
  });

  it('brings back the curve and candidates of the method before', async () => {
    const { project, within, tiers } = await setUp();
    const recordings = [await project.idOf('bare')];
    await project.job('propose', { ...SPECTRAL, recordings });
    const analysis = async () => within('bare', '/analysis', { tier: (await tiers('bare'))[0].id });
    const first = await analysis();
    await project.job('propose', { ...SPECTRAL, method: 'svf', recordings });
    const second = await analysis();
    await within('bare', '/travel', { direction: 'undo' });
    expect(await analysis()).toEqual(first);
    await within('bare', '/travel', { direction: 'redo' });
    expect(await analysis()).toEqual(second);
  });

  it('takes back the choice of a model', async () => {
    const { project, within } = await setUp();
    await project.job('importModel', { path: `${import.meta.dirname}/../../../core/neural/bundled.model` });
    expect((await project.state()).settings.model).not.toBeNull();
    expect((await within('bare', '/travel', { direction: 'undo' })).label).toBe('Use model bundled.model');
    expect((await project.state()).settings.model).toBeNull();
  });
});
