import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const start = appStarter();

it('changes a pronunciation here and everywhere, and takes a phone set, an encoding and a table of letters', async () => {
  const at = scratch();
  const { signal } = await speak('the moon is a new moon');
  const path = writeRecording(at('corpus'), 'one', { signal, text: 'The moon is a new moon.' });
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  const phones = async () => (await marks('one', 'phones')).flatMap(({ text }) => text || []).join(' ');
  const align = async () => {
    await window.button('Align this recording').click();
    await window.notice('Aligned 1 recording');
  };
  await window.shown('one');
  await window.tab('Text');
  await align();

  const moon = (await marks('one', 'words')).find(({ text }) => text === 'moon');
  await window.click(moon.time + 0.1, 'words');
  await window.press('Alt+g');
  const dialog = page.getByRole('dialog');
  await dialog.getByText('From CMUdict').waitFor();
  expect(await dialog.getByLabel('Phones').inputValue()).toBe('m u n');
  await window.answer('m ʊ n');
  await window.notice('Realigned “moon” as m ʊ n');
  expect(await phones()).toMatch(/m ʊ n .* m u n$/);
  await window.press('Alt+g');
  await dialog.getByLabel('Phones').fill('m u m');
  await window.button('Change everywhere').click();
  await window.notice('Realigned 2 tokens');
  expect(await phones()).toMatch(/m u m .* m u m$/);
  await page.getByLabel('Phones of moon').waitFor();
  await window.press('Control+z');
  await expect.poll(phones).toMatch(/m ʊ n .* m u n$/);
  await page.getByLabel('Phones of moon').waitFor({ state: 'detached' });
  await window.press('Control+z');
  await expect.poll(phones).toMatch(/m u n .* m u n$/);

  await page.getByLabel('Mark stress on vowels').check();
  await align();
  expect(await phones()).toMatch(/m ˈu n$/);
  await page.getByLabel('Phone set').selectOption('ARPAbet');
  await align();
  expect(await phones()).toMatch(/M UW1 N$/);
  await page.getByLabel('Phone set').selectOption('IPA');

  // "мун ма" in KOI8-R.
  writeFileSync(path.replace('.wav', '.txt'), Buffer.from('cdd5ce20cdc1', 'hex'));
  await page.getByLabel('Encoding').selectOption('koi8-r');
  await expect.poll(() => page.getByLabel('Transcript', { exact: true }).inputValue()).toBe('мун ма');
  await page.getByLabel('Language').selectOption({ label: 'Thai: needs a dictionary' });
  await page.getByText('Not known, so aligned as spn. Thai needs a dictionary.').waitFor();
  await page.getByLabel('Language').selectOption('und');
  writeFileSync(at('letters.csv'), 'letter;phones\nм;m\nу;uː\nн;n\n');
  await window.button('Use a table of letters…').click();
  await window.button('Read a file…').click();
  await window.pick(at('letters.csv'));
  await dialog.getByText('The table lacks 1 letter: а').waitFor();
  await dialog.getByLabel('Letters and their phones').press('Control+End');
  await page.keyboard.insertText('а;a');
  await window.button('Save').click();
  await page.getByText('No word had to be guessed').waitFor();
  await align();
  expect(await phones()).toBe('m uː n m a');
});

it('realigns by a dictionary, asks before replacing it, and takes it back with Ctrl+Z', async () => {
  const at = scratch();
  writeRecording(at('corpus'), 'one', { signal: (await speak('the new moon')).signal, text: 'The new moon.' });
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  const phones = async () => (await marks('one', 'phones')).flatMap(({ text }) => text || []).join(' ');
  const choose = async (button: string, name: string, text: string) => {
    writeFileSync(at(name), text);
    await window.button(button).click();
    await window.pick(at(name));
  };
  await window.shown('one');
  await window.tab('Text');
  await window.button('Align this recording').click();
  await window.notice('Aligned 1 recording');
  await choose('Use my dictionary…', 'first.dict', 'MOON M UH1 N');
  await window.notice('Realigned 1 token');
  expect(await phones()).toMatch(/m ʊ n$/);
  await choose('first.dict', 'second.dict', 'moon m u m');
  await page.getByRole('dialog', { name: 'Replace the dictionary first.dict?' }).waitFor();
  await window.button('Replace').click();
  await expect.poll(phones).toMatch(/m u m$/);
  await window.notice('Realigned 1 token');
  await window.press('Control+z');
  await window.button('first.dict').waitFor();
  expect(await phones()).toMatch(/m ʊ n$/);
});
