import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { untidy } from '../support/untidy.ts';

const start = appStarter();

it('asks about words first, and takes the answers by keyboard', async () => {
  const at = scratch();
  writeRecording(at('corpus'), 'a', await untidy());
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') }, { script: listen });
  const asked = (text: string) => page.getByRole('region', { name: 'Review' }).getByText(text).waitFor();
  const words = async (isWanted) => (await marks('a', 'words')).filter(isWanted).map(({ text }) => text);
  await window.shown('a');
  await window.press('Control+Shift+d');
  await window.notice('2 doubts: 1 unsaid, 1 untranscribed.');
  await page.getByRole('listbox', { name: 'Recordings' }).getByText('2 doubts').waitFor();
  await window.press('Alt+Shift+Q');
  await expect.poll(() => page.getByLabel('Path').inputValue()).toBe(at('corpus'));
  await window.button('Save').click();
  await window.notice('Wrote 2 doubts');
  expect(readFileSync(at('corpus/corpus doubts.csv'), 'utf8')).toContain(',unsaid,photographic,');

  expect((await heardAfter(window, () => window.press('F9'))).length).toBeGreaterThan(16_000);
  await asked('“photographic” was not heard');
  await window.press('Enter');
  await asked('This speech has no words');
  expect(await words(({ unsaid }) => unsaid)).toEqual([]);
  await window.press('Control+z');
  await asked('“photographic” was not heard');
  await window.press('Delete');
  await asked('This speech has no words');
  expect(await words(({ unsaid }) => unsaid)).toEqual(['photographic']);

  await window.press('Alt+e');
  await window.answer('could you tell us a bit more about where you grew up');
  await asked('Is this boundary right?');
  expect((await words(({ typed }) => typed)).join(' ')).toBe('could you tell us a bit more about where you grew up');
  await expect.poll(() => page.getByRole('listbox', { name: 'Recordings' }).innerText()).not.toContain('doubt');
}, 180_000);
