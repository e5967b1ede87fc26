import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { countMatches, strictScores } from '../../../core/scoring/matching.ts';
import { addMark, intervals, openCorpus, PLANTED, PLANTED_SECONDS, SPECTRAL, TIERS } from '../../support/corpus.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { concatenate } from '../../support/synthetic.ts';
import { speak } from '../../support/synthetic-speech.ts';

describe('proposing', () => {
  it('finds planted changes, and is one step of undo over all recordings', async () => {
    const { project } = await openCorpus();
    const { step } = await project.job('propose', { ...SPECTRAL, tier: 'auto' });
    const [tier] = (await project.read('bare')).grid.tiers;
    expect(
      strictScores([
        countMatches(
          PLANTED.times,
          tier.marks.slice(1).map(({ time }) => time),
        ),
      ]).recall,
    ).toBeGreaterThan(0.9);
    expect(await project.call('/travel', { step, direction: 'undo' })).toEqual({
      changed: 2,
      skipped: 0,
      label: 'Propose boundaries',
    });
    expect((await project.read('bare')).grid.tiers).toEqual([]);
  });

  it('can be cancelled, while edits and sound go on', async () => {
    const long = { ...PLANTED.signal, samples: concatenate(new Array(400).fill(PLANTED.signal.samples)) };
    const { project } = await openCorpus((at) => writeRecording(at('corpus'), 'long', { signal: long }));
    const { recording, grid } = await project.read('sub/labelled');
    const { id } = await project.call('/jobs/start', {
      name: 'propose',
      input: { ...SPECTRAL, method: 'schur', recordings: [await project.idOf('long')] },
    });
    await project.edit(recording.id, [addMark(grid.tiers[0].id, 0.1)]);
    expect((await project.call(`/recordings/${recording.id}/samples`, { first: 0, count: 8 })).byteLength).toBe(32);
    await project.call('/jobs/cancel', { id });
    expect((await project.call('/jobs/wait', { id })).state.state).toBe('cancelled');
    expect((await project.read('long')).grid.tiers).toEqual([]);
    expect((await project.job('propose', { ...SPECTRAL, recordings: [await project.idOf('bare')] })).summary).toMatch(
      /^Proposed \d+/,
    );
  });

  it('names a wrong option', async () => {
    const { project } = await openCorpus();
    expect((await project.job('propose', { ...SPECTRAL, options: { bands: 1 } })).failures[0]).toMatch(
      /Option bands of method spectral cannot be 1/,
    );
  });
});

describe('the queue', () => {
  const queue = (project) => project.call('/corpus/queue', { scope: null, query: null, skip: 0 });

  it('has the least confident first, with likely misses until they are settled', async () => {
    const { project } = await openCorpus();
    const id = await project.idOf('bare');
    await project.job('propose', { ...SPECTRAL, recordings: [id] });
    const strengths = (await project.read('bare')).grid.tiers[0].marks
      .slice(1)
      .map(({ confidence }) => confidence)
      .sort();
    expect(
      (await queue(project)).filter(({ kind }) => kind === 'proposal').map(({ confidence }) => confidence),
    ).toEqual(strengths);

    await project.job('propose', { ...SPECTRAL, threshold: strengths.at(-3), recordings: [id] });
    const misses = async () => (await queue(project)).filter(({ kind }) => kind === 'miss');
    const [first, second, ...rest] = await misses();
    expect(first.confidence).toBe(strengths.at(-4));
    await project.edit(id, [
      addMark(first.tier, first.time + 0.01),
      { kind: 'rejections', tier: second.tier, remove: [], add: [second.time] },
    ]);
    expect(await misses()).toEqual(rest);
    await project.call(`/recordings/${id}/travel`, { direction: 'undo' });
    expect(await misses()).toEqual([first, second, ...rest]);
  });

  it('accepts in bulk, as a state of its own', async () => {
    const { project } = await openCorpus();
    await project.job('propose', { ...SPECTRAL, recordings: [await project.idOf('bare')] });
    const before = (await project.read('bare')).grid.tiers[0].marks.slice(1);
    const least = before.map(({ confidence }) => confidence).sort()[4];
    await project.job('acceptAbove', { scope: null, least });
    const { grid, recording } = await project.read('bare');
    expect(grid.tiers[0].marks.slice(1).map(({ state }) => state)).toEqual(
      before.map(({ confidence }) => (confidence >= least ? 'bulk' : 'proposed')),
    );
    expect(recording.proposals).toBe(4);
  });
});

it('searches what was just edited, and keeps hostile labels as text', async () => {
  const { at, project } = await openCorpus();
  const { recording, grid } = await project.read('sub/labelled');
  const label = "=1+1'); DROP TABLE marks; --";
  const search = () => project.call('/corpus/search', { query: { label }, limit: 9, replacement: null });
  expect((await search()).total).toBe(0);
  await project.edit(recording.id, [addMark(grid.tiers[1].id, 0.5, label)]);
  expect((await search()).hits).toMatchObject([{ start: 0.5, word: 'she', recordingName: 'sub/labelled' }]);
  await project.job('measure', {
    path: at('m.csv'),
    acoustics: { pitchFloorHz: 75, pitchCeilingHz: 600, formantCeilingHz: 5500, formantCount: 5 },
  });
  const csv = readFileSync(at('m.csv'), 'utf8');
  expect(csv).toContain('DROP TABLE');
  expect(csv).not.toMatch(/,"?=1/);
});

it('refuses a malformed edit in words, and changes nothing', async () => {
  const { project } = await openCorpus();
  const { recording, grid } = await project.read('sub/labelled');
  const tier = grid.tiers[0];
  await expect(project.edit(recording.id, [{ kind: 'marks', tier: tier.id }])).rejects.toMatchObject({ status: 400 });
  await expect(project.edit(recording.id, [addMark(tier.id, 0.1), addMark(tier.id, 99)])).rejects.toThrow(
    /must lie from 0/,
  );
  await expect(
    project.edit(recording.id, [{ kind: 'marks', tier: tier.id, remove: [tier.marks[0]], add: [] }]),
  ).rejects.toThrow(/must begin/);
  await expect(project.edit(await project.idOf('bare'), [addMark(tier.id, 0.1)])).rejects.toMatchObject({
    status: 409,
  });
  expect((await project.read('sub/labelled')).grid).toEqual(grid);
});

it("keeps one window's notes from another's", async () => {
  const { project } = await openCorpus();
  const write = async (notes: string) =>
    project.call(`/recordings/${await project.idOf('bare')}/fields`, { patch: { notes }, expected: { notes: '' } });
  await write('first');
  await expect(write('second')).rejects.toMatchObject({ status: 409 });
  expect((await project.read('bare')).recording.notes).toBe('first');
});

it('compares two labellers, and exports only one', async () => {
  const phones = intervals(PLANTED_SECONDS, '', 0.21, 'ʃ', 0.44, 'ɪ', 0.6, 's', 0.7, 'æ', 0.9, 't', 1, '');
  const { at, project } = await openCorpus((at) =>
    writeRecording(at('theirs'), 'labelled', { signal: PLANTED.signal, tiers: { phones } }),
  );
  await project.job('importLabeller', { folder: at('theirs'), labeller: 'colleague' });
  const { report, differences } = (
    await project.job('compare', { labeller: 'colleague', tier: 'phones', toleranceSeconds: 0.02 })
  ).result;
  expect(report.f1).toBeCloseTo(5 / 6, 9);
  expect(report.labels.kappa).toBeCloseTo((4 / 5 - 4 / 25) / (1 - 4 / 25), 9);
  expect(differences).toMatchObject([
    { kind: 'moved', time: 0.4, proposedTime: 0.44 },
    { kind: 'label', reference: 'i', proposed: 'ɪ' },
  ]);
  await project.job('export', { folder: at('out'), format: 'json', approved: [] });
  expect(JSON.parse(readFileSync(at('out/sub/labelled.json'), 'utf8')).tiers.map(({ items }) => items)).toEqual([
    TIERS.words,
    TIERS.phones,
  ]);
});

describe('aligning', () => {
  it('uses a tier of utterances, and a corrected pronunciation', async () => {
    const { signal, text } = await speak('my sister found a small shell');
    const end = signal.samples.length / signal.sampleRate;
    const { project } = await openCorpus((at) =>
      writeRecording(at('corpus'), 'talk', { signal, tiers: { anna: intervals(end, '', 0.1, text, end - 0.1, '') } }),
    );
    await project.call('/settings', { textTier: 'anna', pronunciations: 'shell\tʃ e ɫ' });
    const { summary } = await project.job('align', {});
    const [, words, phones] = (await project.read('talk')).grid.tiers.map((tier) =>
      tier.marks.map((mark) => mark.text).filter(Boolean),
    );
    expect(summary).toBe('Aligned 1 recording. There is no text for 2 recordings.');
    expect([words.join(' '), phones.slice(-3)]).toEqual([text, ['ʃ', 'e', 'ɫ']]);
  });

  it('finds the speakers’ tiers, as the command line does', async () => {
    const [first, second] = [await speak('my sister found a shell'), await speak('nobody knows the name')];
    const { sampleRate } = first.signal;
    const signal = { sampleRate, samples: Float32Array.from([...first.signal.samples, ...second.signal.samples]) };
    const [turn, end] = [first.signal, signal].map(({ samples }) => samples.length / sampleRate);
    const tiers = { anna: intervals(end, first.text, turn, ''), ben: intervals(end, '', turn, second.text) };
    const { project } = await openCorpus((at) => writeRecording(at('corpus'), 'talk', { signal, tiers }));
    const recordings = [await project.idOf('talk')];
    for (const _ of ['once', 'again']) await project.job('align', { recordings });
    const made = (await project.read('talk')).grid.tiers.slice(2);
    expect(made.map(({ name }) => name)).toEqual(['anna - words', 'anna - phones', 'ben - words', 'ben - phones']);
    const said = (tier) => tier.marks.flatMap(({ text }) => text || []).join(' ');
    expect([said(made[0]), said(made[2])]).toEqual([first.text, second.text]);
  });

  it('leaves labels from a file alone, and says so', async () => {
    const { project } = await openCorpus();
    const { grid } = await project.read('sub/labelled');
    expect((await project.job('align', {})).failures).toEqual([
      expect.stringMatching(/sub\/labelled: tier "phones" has labels from a file/),
    ]);
    expect((await project.read('sub/labelled')).grid).toEqual(grid);
  });
});
