import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const start = appStarter();

async function aligned() {
  const at = scratch();
  writeRecording(at('corpus'), 'a', {
    signal: (await speak('my sister found a shell')).signal,
    text: 'my sister keeps a shell',
  });
  writeRecording(at('corpus'), 'b', await speak('mice never sleep'));
  const app = await start({ home: at('home'), path: at('corpus') });
  await app.window.shown('a');
  await app.window.press('Control+Shift+l');
  await app.window.notice('Aligned 2 recordings');
  const labels = async (name: string, tier: string) =>
    (await app.marks(name, tier))
      .map(({ text }) => text)
      .filter(Boolean)
      .join(' ');
  const selectWord = async (word: string) => {
    const words = await app.marks('a', 'words');
    const index = words.findIndex(({ text }) => text === word);
    await app.window.click((words[index].time + words[index + 1].time) / 2, 'words');
  };
  const checked = async (tier: string) =>
    (await app.marks('a', tier)).slice(1).filter(({ state }) => state !== 'proposed').length;
  return { ...app, labels, selectWord, checked };
}

it('tells of checks that lapse, unchecks, and gives a retyped word its phones', async () => {
  const { window, page, labels, selectWord, checked } = await aligned();
  await selectWord('keeps');
  await window.press('Control+Enter');
  expect([await checked('words'), await checked('phones')]).toEqual([2, 2]);
  await window.press('Control+Shift+Enter');
  expect([await checked('words'), await checked('phones')]).toEqual([0, 0]);
  await window.press('Control+z');
  await window.notice('Undone: Uncheck.');

  await window.press('Alt+Shift+t');
  await page.getByLabel('Transcript', { exact: true }).fill('my sister found a shell');
  await window.press('Control+Shift+d');
  await window.notice('2 checked boundaries are proposals again');
  expect(await labels('a', 'words')).toBe('my sister found a shell');

  await selectWord('shell');
  await window.press('Alt+e');
  await page.keyboard.type('fish');
  await window.press('Enter', 'Alt+r');
  await expect.poll(() => labels('a', 'phones')).toMatch(/ f ɪ ʃ$/);
  await window.press('Control+Shift+d');
  expect(await window.notice('Kept your labels in 1 place')).toContain('kept your "fish", where the text has "shell"');
});

it('undoes what was last done, wherever that was, and says what', async () => {
  const { window, page, labels, stored, selectWord, checked } = await aligned();
  await window.press('Control+Shift+f');
  await page.getByLabel('Label', { exact: true }).fill('mice');
  await page.getByLabel('Replace', { exact: true }).check();
  await page.getByLabel('Replace with').fill('rats');
  await page.getByRole('option').filter({ hasText: 'mice → rats' }).waitFor();
  await window.button('Replace all').click();
  await window.notice('Replaced 1 label');
  await selectWord('sister');
  await window.press('Control+z');
  await window.notice('Undone: Replace labels, in b.');
  await window.shown('b');
  expect([await labels('a', 'words'), await labels('b', 'words')]).toEqual([
    'my sister keeps a shell',
    'mice never sleep',
  ]);

  await window.press('Control+ArrowUp');
  await window.shown('a');
  await selectWord('sister');
  await window.press('Control+Enter', 'Alt+Shift+Enter');
  await window.shown('b');
  await window.press('Control+z');
  await window.notice('Undone: Mark as done, in a.');
  await window.shown('a');
  expect([(await stored('a')).recording.status, await checked('words')]).toEqual([
    expect.not.stringMatching('done'),
    2,
  ]);
  await window.press('Control+z');
  await window.notice('Undone: Accept boundaries.');
  expect(await checked('words')).toBe(0);
});
