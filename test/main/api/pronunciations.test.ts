import { writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { acceptMarks } from '../../../core/annotation/boundary-edits.ts';
import { labelledWords } from '../../../core/annotation/labelled-words.ts';
import { middleOf, tierNamed } from '../../../core/annotation/tier.ts';
import { inProcess, openCorpus } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { type Spoken, speak } from '../../support/synthetic-speech.ts';

const TEXTS = { one: 'Shell number two is a small shell on the sand', two: 'we found a shell' };
const spoken: Record<string, Spoken> = {};
beforeAll(async () => {
  for (const [name, text] of Object.entries(TEXTS)) spoken[name] = await speak(text);
});

async function setUp() {
  const at = scratch();
  for (const [name, text] of Object.entries(TEXTS))
    writeRecording(at('corpus'), name, { signal: spoken[name].signal, text });
  const project = await inProcess(at('home')).open(at('corpus'));
  await project.job('align', {});
  const read = async (name = 'one') => {
    const { grid } = await project.read(name);
    const [tier, phones] = [tierNamed(grid, 'words'), tierNamed(grid, 'phones')];
    const words = labelledWords({ words: tier.marks, phones: phones.marks, end: grid.end });
    const spelled = (word) => word.phones.map(({ text }) => text).join(' ');
    const shells = words.filter(({ text }) => /shell/i.test(text)).map(spelled);
    return { grid, tier, phones, words, shells, all: words.map(spelled) };
  };
  const change = async (phones: string, everywhere: boolean, index?: number) => {
    const { tier, words } = await read();
    const token = index && { recording: await project.idOf('one'), tier: tier.id, time: middleOf(words[index]) };
    return project.job('repronounce', { word: 'shell', phones, everywhere, token });
  };
  const check = async (from: number, to: number) => {
    const { phones } = await read();
    const marks = phones.marks.filter(({ time }) => time >= from && time <= to);
    await project.edit(await project.idOf('one'), acceptMarks(phones, marks));
  };
  return { at, project, read, change, check };
}

it('changes one token, moves nothing beyond its neighbours, and keeps it when all is aligned again', async () => {
  const { project, read, change } = await setUp();
  const before = await read();
  expect((await change('S e @ l', false, 6)).summary).toBe('Realigned “shell” as ʃ e ə l.');
  const after = await read();
  expect(after.all).toEqual(before.all.with(6, 'ʃ e ə l'));
  const outside = ({ phones }) =>
    phones.marks.filter(({ time }) => time <= before.words[5].start || time >= before.words[7].end);
  expect(outside(after)).toEqual(outside(before));
  expect(after.words[6].start).toBeCloseTo(before.words[6].start, 1);
  expect(after.words.map(({ start, phones }) => start - phones[0].start)).toEqual(after.words.map(() => 0));
  await project.job('align', {});
  expect((await read()).shells).toEqual(['ʃ ɛ l', 'ʃ e ə l']);
  expect((await project.state()).settings.pronunciations).toBe('');
});

it('changes every token but those with checked phones, as one step of undo, and takes that back', async () => {
  const { project, read, change, check } = await setUp();
  const { words } = await read();
  await check(words[0].phones[1].start, words[0].phones[1].start);
  const before = await read();
  const { summary, step } = await change('ʃ e ɫ', true);
  expect(summary).toBe('“shell” is now ʃ e ɫ. Realigned 2 tokens. Left alone 1 token with typed or checked phones.');
  expect([(await read()).shells, (await read('two')).shells]).toEqual([['ʃ ɛ l', 'ʃ e ɫ'], ['ʃ e ɫ']]);
  await project.call('/travel', { step, direction: 'undo' });
  expect([(await read()).grid, (await project.state()).settings.pronunciations]).toEqual([before.grid, '']);
  await change('ʃ e ɫ', true);
  await change('', true);
  expect((await read('two')).shells).toEqual(['ʃ ɛ l']);
});

it('overrules the checks of the token that was asked for only beside the phones that change', async () => {
  const { read, change, check } = await setUp();
  await check(0, 99);
  const before = (await read()).words[6].phones;
  expect((await change('ʃ ɛ ɫ', true, 6)).summary).toMatch(/2 checked boundaries are proposals again/);
  const after = (await read()).words[6].phones;
  expect(after.map(({ text, fixedStart }) => [text, fixedStart]).join(' ')).toBe('ʃ,true ɛ,true ɫ,false');
  expect(after[1].start).toBe(before[1].start);
  expect((await change('s', false, 5)).failures.join()).toMatch(/no aligned word "shell"/);
  expect((await change('§', false, 6)).summary).toMatch(/There is no phone in "§"/);
});

it('follows the phone set, and reads a transcript again in the encoding that is chosen', async () => {
  const { at, project, read, change } = await setUp();
  await project.call('/settings', { phoneSet: 'arpabet' });
  await project.job('align', {});
  await change('ʃ eɪ l', false, 6);
  expect((await read()).shells).toEqual(['SH EH1 L', 'SH EY1 L']);
  writeFileSync(at('corpus/two.txt'), Buffer.from('e4eeec', 'hex'));
  const transcript = async (settings) => {
    await project.call('/settings', settings);
    await project.job('rescan', {});
    return (await project.read('two')).recording.transcript;
  };
  expect(await transcript({})).toBe('äîì');
  expect(await transcript({ language: 'ru' })).toBe('дом');
  expect(await transcript({ encoding: 'windows-1253' })).toBe('δξμ');
});

it('realigns the tokens that a dictionary changes, as one step of undo, and again when it is replaced or removed', async () => {
  const { at, project, read, check } = await setUp();
  const { words } = await read();
  await check(words[0].phones[1].start, words[0].phones[1].start);
  const all = async () => [(await read()).grid, (await read('two')).grid, (await project.state()).settings];
  const shells = async () => [...(await read()).shells, ...(await read('two')).shells];
  const use = (text: string) => {
    writeFileSync(at('my.dict'), text);
    return project.job('dictionary', { path: at('my.dict') });
  };
  const without = await all();
  expect((await use('shell\tʃ e ɫ\nunheard\tʌ n')).summary).toBe(
    'The project now holds a dictionary of 2 words. Realigned 2 tokens. Left alone 1 token with typed or checked phones.',
  );
  expect(await shells()).toEqual(['ʃ ɛ l', 'ʃ e ɫ', 'ʃ e ɫ']);
  const first = await all();
  await use('shell\tʃ ɛ ʊ');
  expect(await shells()).toEqual(['ʃ ɛ l', 'ʃ ɛ ʊ', 'ʃ ɛ ʊ']);
  await project.call('/speech/dictionary', { path: null });
  expect(await shells()).toEqual(['ʃ ɛ l', 'ʃ ɛ l', 'ʃ ɛ l']);

  const undo = () => project.call('/travel', { direction: 'undo' });
  expect([(await undo()).label, (await undo()).label]).toEqual([
    'Stop using the dictionary',
    'Use the dictionary my.dict',
  ]);
  expect(await all()).toEqual(first);
  expect(await project.call('/speech/pronounce', { text: 'shell', language: 'en-us' })).toMatchObject([
    { variants: [['ʃ', 'e', 'ɫ']] },
  ]);
  await undo();
  expect(await all()).toEqual(without);
});

it('writes a dictionary in the notation that the tiers have, also in what is aligned later', async () => {
  const { at, project, read, change } = await setUp();
  writeFileSync(at('arpabet.dict'), 'SHELL SH EY1 L\nSMALL S M AA1 L');
  const { summary } = await project.job('dictionary', { path: at('arpabet.dict') });
  expect(summary).toContain('Your tiers are in IPA, so that stays the phone set.');
  expect((await read()).shells).toEqual(['ʃ eɪ l', 'ʃ eɪ l']);
  await change('SH IH1 L', false, 6);
  await project.job('align', {});
  expect((await read()).all.join(' ')).not.toMatch(/[A-Z]/);

  await project.call('/settings', { phoneSet: 'arpabet' });
  await project.job('align', { recordings: [await project.idOf('two')] });
  writeFileSync(at('ipa.dict'), 'shell\tʃ æ l');
  await project.job('dictionary', { path: at('ipa.dict') });
  expect([(await read()).shells, (await read('two')).shells]).toEqual([['ʃ æ l', 'ʃ ɪ l'], ['SH AE1 L']]);
});

it('takes the notation of a dictionary that comes before any phones, and keeps it when that is removed', async () => {
  const at = scratch();
  writeRecording(at('corpus'), 'two', { signal: spoken.two.signal, text: TEXTS.two });
  writeFileSync(at('arpabet.dict'), 'SHELL SH EY1 L');
  const project = await inProcess(at('home')).open(at('corpus'));
  const phones = async () =>
    tierNamed((await project.read('two')).grid, 'phones')
      .marks.flatMap(({ text }) => text || [])
      .join(' ');
  await project.job('dictionary', { path: at('arpabet.dict') });
  await project.job('align', {});
  expect(await phones()).toMatch(/^W IY1 .* SH EY1 L$/);
  await project.job('dictionary', { path: null });
  expect(await phones()).toMatch(/^W IY1 .* SH EH1 L$/);
});

it('realigns by a table of letters, and undoes that', async () => {
  const { project, read } = await setUp();
  const before = await read('two');
  await project.job('letters', { letters: 'sh ʃ\ne e\nll lː' });
  expect((await read('two')).all).toEqual(before.all.with(-1, 'ʃ e lː'));
  await project.call('/travel', { direction: 'undo' });
  expect([(await read('two')).grid, (await project.state()).settings.letters]).toEqual([before.grid, '']);
});

it('keeps a dictionary of several parts in the project, and replaces it whole', async () => {
  const lines = Array.from({ length: 70_000 }, (_, i) => `wörd${i}\tv œ ʁ t ˈa ${i % 2 ? 's' : 'n'}\n`);
  const { at, app, project, close } = await openCorpus();
  writeFileSync(at('large.dict'), lines.join(''));
  writeFileSync(at('small.dict'), 'wörd0\tv "9 6 t');
  const sources = async (open) =>
    (await open.call('/speech/pronounce', { text: 'wörd0 wörd69999', language: 'und' })).map(({ variants }) =>
      variants[0].join(' '),
    );
  expect((await project.call('/speech/dictionary', { path: at('large.dict') })).words).toBe(70_000);
  await close();
  const again = await app.open(at('corpus'));
  expect(await sources(again)).toEqual(['v œ ʁ t ˈa n', 'v œ ʁ t ˈa s']);
  await again.call('/speech/dictionary', { path: at('small.dict') });
  await app.call('/close', { key: again.key });
  expect(await sources(await app.open(at('corpus')))).toEqual(['v "9 6 t', 'spn']);
});
