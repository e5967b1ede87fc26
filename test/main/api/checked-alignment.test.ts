import { beforeAll, describe, expect, it } from 'vitest';
import {
  acceptBoundaries,
  acceptMarks,
  handlesAt,
  moveBoundaries,
  uncheckWithin,
} from '../../../core/annotation/boundary-edits.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { spanOf, tierNamed } from '../../../core/annotation/tier.ts';
import { addMark, inProcess, intervals, SPECTRAL } from '../../support/corpus.ts';
import { checksOf } from '../../support/grids.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { type Spoken, speak } from '../../support/synthetic-speech.ts';

const SAID = 'my sister found a small shell';
let spoken: Spoken;
beforeAll(async () => {
  spoken = await speak(SAID);
});

async function setUp(text = SAID, tiers?) {
  const at = scratch();
  writeRecording(at('corpus'), 'talk', { signal: spoken.signal, text, tiers });
  const project = await inProcess(at('home')).open(at('corpus'));
  const id = await project.idOf('talk');
  const read = async () => {
    const { grid } = await project.read('talk');
    return { grid, words: tierNamed(grid, 'words'), phones: tierNamed(grid, 'phones') };
  };
  const edit = async (changesOf) => project.edit(id, changesOf(await read()));
  const indexOf = (tier, label: string) => tier.marks.findIndex(({ text }) => text === label);
  return {
    project,
    id,
    read,
    edit,
    indexOf,
    align: (more = {}) => project.job('align', { recordings: [id], ...more }),
    retranscribe: (transcript: string) =>
      project.call(`/recordings/${id}/fields`, { patch: { transcript }, expected: {} }),
    acceptAll: () => edit(({ grid }) => grid.tiers.flatMap((tier) => acceptMarks(tier, tier.marks))),
    async phonesOf(word: string) {
      const { grid, words, phones } = await read();
      const { start, end } = spanOf(grid, words, indexOf(words, word));
      return phones.marks
        .filter(({ time }) => time >= start && time < end)
        .map(({ text }) => text)
        .join(' ');
    },
  };
}

const labels = (tier) =>
  tier.marks
    .map(({ text }) => text)
    .filter(Boolean)
    .join(' ');

describe('aligning again', () => {
  it.each([
    ['in both tiers', true],
    ['in the phones alone', false],
  ])('keeps each boundary that was moved %s between its two phones', async (_, linked) => {
    const { align, edit, read } = await setUp();
    await align();
    const count = (await read()).phones.marks.length;
    for (let i = 1; i < count; i += 3) {
      await edit(({ grid, phones }) => {
        const { time } = phones.marks[i];
        const towards = phones.marks[i + (i % 2 ? 1 : -1)]?.time ?? grid.end;
        return moveBoundaries(grid, handlesAt(grid, phones, time, linked), time + 0.93 * (towards - time));
      });
    }
    const before = await read();
    expect((await align()).summary).toBe('Aligned 1 recording.');
    const after = await read();
    expect([checksOf(after.words), checksOf(after.phones)]).toEqual([checksOf(before.words), checksOf(before.phones)]);
    expect(labels(after.words)).toBe(SAID);
  });

  it('keeps them where the text is phones', async () => {
    const text = spoken.phones.map((phone) => phone.text).join(' ');
    const { project, align, edit, read } = await setUp(text);
    await project.call('/settings', { language: 'phones' });
    await align();
    await edit(({ grid, phones }) => moveBoundaries(grid, [{ tier: phones, index: 6 }], phones.marks[7].time - 0.004));
    const before = (await read()).phones;
    await align();
    expect(checksOf((await read()).phones)).toEqual(checksOf(before));
    expect(labels((await read()).phones)).toBe(labels(before));
  });

  it('follows a word that was dragged out of its utterance', async () => {
    const end = spoken.signal.samples.length / spoken.signal.sampleRate;
    const { project, align, edit, read, indexOf } = await setUp('', {
      anna: intervals(end, '', 0.25, SAID, end - 0.1, ''),
    });
    await project.call('/settings', { textTier: 'anna' });
    await align();
    await edit(({ grid, phones }) => moveBoundaries(grid, [{ tier: phones, index: indexOf(phones, 'm') }], 0.1));
    const before = labels((await read()).phones);
    await align();
    expect(checksOf((await read()).phones)).toEqual([[0.1, '', 'm']]);
    expect(labels((await read()).phones)).toBe(before);
  });

  it('labels boundaries that were checked before there was a text', async () => {
    const { project, id, align, edit, read } = await setUp();
    await project.job('propose', { ...SPECTRAL, threshold: 1, recordings: [id] });
    const times = [3, 9].map((i) => spoken.phones[i].start + 0.011);
    await edit(({ phones }) => times.map((time) => addMark(phones.id, time)));
    expect((await align()).summary).toBe('Aligned 1 recording.');
    const checks = checksOf((await read()).phones);
    expect(checks.map(([time]) => time)).toEqual(times);
    expect(checks.filter(([, before, after]) => before === '' || after === '' || before === after)).toEqual([]);
  });

  it('starts afresh around a check that is made while it runs', async () => {
    const { project, id, align, read } = await setUp();
    await align();
    const { grid, phones } = await read();
    const job = await project.call('/jobs/start', { name: 'align', input: { recordings: [id] } });
    await new Promise((resume) => setTimeout(resume, 20));
    await project.edit(id, moveBoundaries(grid, [{ tier: phones, index: 4 }], phones.marks[5].time - 0.004));
    const moved = checksOf((await read()).phones);
    expect((await project.call('/jobs/wait', { id: job.id })).state.summary).toBe('Aligned 1 recording.');
    expect(checksOf((await read()).phones)).toEqual(moved);
  });
});

describe('when the text changes', () => {
  it('a wrong word goes although its edges were accepted, the user is told, and it can be undone', async () => {
    const { project, align, edit, read, retranscribe, indexOf } = await setUp(SAID.replace('found', 'keeps'));
    await align();
    await edit(({ grid, words }) =>
      [0, 1].flatMap((i) =>
        acceptBoundaries(handlesAt(grid, words, words.marks[indexOf(words, 'keeps') + i].time, true)),
      ),
    );
    const before = await read();
    await retranscribe(SAID);
    const { summary, step } = await align();
    const after = await read();
    expect(labels(after.words)).toBe(SAID);
    expect([checksOf(after.words), checksOf(after.phones)]).toEqual([[], []]);
    expect(summary).toMatch(/2 checked boundaries are proposals again/);
    await project.call('/travel', { step, direction: 'undo' });
    expect(await read()).toEqual(before);
  });

  it.each([
    ['a word is missing', 'my sister found small shell', ['found', 'small']],
    ['a word is too many', 'my sister found a very small shell', ['a', 'very', 'small']],
  ])('and %s, the checks away from it hold', async (_, first, around) => {
    const { align, acceptAll, read, retranscribe } = await setUp(first);
    await align();
    await acceptAll();
    const { grid, words, phones } = await read();
    const [start, end] = [around[0], 'shell'].map((word) => words.marks.find(({ text }) => text === word).time);
    await retranscribe(SAID);
    await align();
    const after = await read();
    const away = (tier) => checksOf(tier).filter(([time]) => time <= start || time >= end);
    expect(labels(after.words)).toBe(SAID);
    expect(away(after.phones)).toEqual(away(phones));
    expect(checksOf(phones)).toEqual(expect.arrayContaining(checksOf(after.phones)));
    expect(after.grid).not.toEqual(grid);
  });

  it('a retyped word gets its own phones, from the selection or from the old transcript', async () => {
    const { align, acceptAll, edit, read, phonesOf, indexOf } = await setUp();
    await align();
    await acceptAll();
    await edit(({ words }) => setLabel(words, indexOf(words, 'shell'), 'fish'));
    const { grid, words } = await read();
    await align({ selection: { ...spanOf(grid, words, indexOf(words, 'fish')), text: 'fish' } });
    expect(await phonesOf('fish')).toBe('f ɪ ʃ');

    await edit(({ words }) => setLabel(words, indexOf(words, 'small'), 'big'));
    const { summary, warnings } = await align();
    expect([await phonesOf('big'), await phonesOf('fish')]).toEqual(['b ɪ ɡ', 'f ɪ ʃ']);
    expect(summary).toMatch(/Kept your labels in 2 places/);
    expect(warnings.join()).toMatch(/kept your "big", where the text has "small"/);
  });

  it('a corrected pronunciation leaves checked phones, and says so, until they are unchecked', async () => {
    const { project, align, acceptAll, edit, phonesOf, indexOf } = await setUp();
    await align();
    await acceptAll();
    const before = await phonesOf('shell');
    await project.call('/settings', { pronunciations: 'shell\tʃ e ɫ' });
    expect((await align()).summary).toMatch(/Kept your labels in 1 place/);
    expect(await phonesOf('shell')).toBe(before);
    await edit(({ grid, words }) =>
      grid.tiers.flatMap((tier) => uncheckWithin(grid, tier, spanOf(grid, words, indexOf(words, 'shell')))),
    );
    expect((await align()).summary).toBe('Aligned 1 recording.');
    expect(await phonesOf('shell')).toBe('ʃ e ɫ');
  });
});
