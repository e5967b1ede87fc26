import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { dialogue } from '../support/dialogue.ts';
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

it('asks whose the words are that are typed for speech with none', async () => {
  const at = scratch();
  const texts = ['my sister found a small shell on the sand', 'nobody knows the name of this machine'];
  const missing = 'could you tell us a bit more about where you grew up';
  const { signal } = await dialogue([...texts, missing, 'the children never sleep before midnight'], 0.8);
  const text = `Anna: ${texts[0]}.\nBen: ${texts[1]}.\nAnna: the children never sleep before midnight.`;
  writeRecording(at('corpus'), 'a', { signal, text });
  const { window, page, stored } = await start({ home: at('home'), path: at('corpus') });
  const wordTiers = async () => (await stored('a')).grid.tiers.filter(({ name }) => name.endsWith('words'));
  const typed = ({ marks }) => marks.flatMap((mark) => (mark.typed ? mark.text : [])).join(' ');
  const hasDoubt = ({ doubts }) => doubts?.some(({ verdict }) => verdict === 'open') ?? false;
  await window.shown('a');
  await window.press('Control+Shift+d');
  await window.notice('1 untranscribed');
  const before = await wordTiers();
  const other = before.findIndex((tier) => !hasDoubt(tier));
  await window.press('F9');
  await page.getByText('This speech has no words').waitFor();
  await window.press('Alt+e');
  await page.getByLabel('What is said').fill(missing);
  await window.press('Enter');
  expect(await page.locator('[type=radio]:focus:not(:checked)').count()).toBe(1);
  await page.getByRole('radio', { name: ['Anna', 'Ben'][other] }).check();
  await window.press('Enter');
  await page.getByText('Is this boundary right?').waitFor();
  const after = await wordTiers();
  expect([typed(after[other]), typed(after[1 - other]), after.some(hasDoubt)]).toEqual([missing, '', false]);
  await window.press('Control+z');
  await expect.poll(wordTiers).toEqual(before);
}, 180_000);
