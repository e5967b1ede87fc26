import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const start = appStarter();
const ALIGNING = /\/speech\/utterance$/;

/** A word list of a word to a recording, with Transcribe at the first. */
async function transcribing(...list: string[]) {
  const at = scratch();
  for (const word of list) writeRecording(at('corpus'), word, { signal: (await speak(word)).signal });
  const app = await start({ home: at('home'), path: at('corpus') });
  const { window, page, stored } = app;
  page.on('dialog', (dialog) => dialog.accept());
  await window.shown(list[0]);
  await window.press('Control+e');
  await page.getByPlaceholder('What the speaker says').waitFor();
  return {
    ...app,
    field: page.getByLabel('What is said'),
    /** The text of a recording's utterance, and its words. */
    async texts(name: string) {
      const { tiers } = (await stored(name)).grid;
      const labels = (wanted: string) =>
        tiers.find((tier) => tier.name === wanted)?.marks.flatMap(({ text }) => text || []);
      return [labels('utterances')?.join(' '), labels('words')?.join(' ') ?? ''];
    },
  };
}

it('gives its words to an utterance that was typed before a lost connection, a reload or a change of recording', async () => {
  const { window, page, field, texts } = await transcribing('fish', 'moon');
  await page.route(/\/api\//, (route) => route.abort());
  await page.keyboard.type('fish');
  await window.press('Escape');
  await page.locator('.save-state', { hasText: 'Not saved' }).waitFor();
  await page.unrouteAll();
  expect(await texts('fish')).toEqual(['fish', 'fish']);

  await page.route(ALIGNING, (route) => route.abort());
  await field.fill('dish');
  await window.press('Escape');
  await page.locator('.save-state', { hasText: 'Not saved' }).waitFor();
  await page.unrouteAll();
  expect(await texts('fish')).toEqual(['dish', 'dish']);

  await field.fill('wish');
  expect(await texts('fish')).toEqual(['wish', 'dish']);
  await page.reload();
  await window.shown('fish');
  await expect.poll(() => texts('fish')).toEqual(['wish', 'wish']);

  await window.press('Control+e');
  await field.fill('fish');
  await window.press('Control+ArrowDown');
  await page.keyboard.type('moon');
  await window.press('Enter');
  await expect.poll(() => texts('fish')).toEqual(['fish', 'fish']);
  expect(await texts('moon')).toEqual(['moon', 'moon']);
});

it('gives each text that is typed ahead to its own recording, and says Saved only then', async () => {
  const { window, page, field, texts } = await transcribing('fish', 'lemon', 'moon', 'shell');
  const slow = Promise.withResolvers<void>();
  await page.route(/\/jobs\/wait$/, (route) => slow.promise.then(() => route.continue()));
  await page.keyboard.type('fish\nlemon\n');
  await window.press('Tab');
  await page.keyboard.type('moon\nsh');
  await window.shown('lemon');
  expect([await field.inputValue(), await page.locator('.save-state').innerText()]).toEqual(['sh', 'Saving…']);
  slow.resolve();
  await window.shown('shell');
  await page.keyboard.type('ell\n');
  for (const word of ['fish', 'lemon', 'moon', 'shell']) expect(await texts(word)).toEqual([word, word]);
});

it('hands back what was typed ahead for an utterance that has text', async () => {
  const { window, page, field, texts } = await transcribing('fish', 'moon');
  await page.keyboard.type('fish\nmoon\n');
  expect(await texts('moon')).toEqual(['moon', 'moon']);
  const slow = Promise.withResolvers<void>();
  await page.route(/\/recordings\/\d+$/, (route) => slow.promise.then(() => route.continue()));
  await window.press('Control+ArrowUp');
  await page.keyboard.type('star\n');
  slow.resolve();
  await window.notice(/Not saved.*“star”/);
  expect([await field.inputValue(), await texts('fish'), await texts('moon')]).toEqual([
    'fish',
    ['fish', 'fish'],
    ['moon', 'moon'],
  ]);
});

it('undoes and redoes from the field, and counts an utterance only with its words', async () => {
  const { window, page, field, texts } = await transcribing('fish', 'moon');
  await field.fill('fish');
  await window.press('Control+z');
  await expect.poll(() => field.inputValue()).toBe('');
  await window.press('Control+y');
  await expect.poll(() => field.inputValue()).toBe('fish');
  await window.press('Enter');
  await window.shown('moon');
  await page.getByRole('option', { name: /No text yet/ }).waitFor();

  await window.press('Control+z', 'Control+z');
  await window.notice('Undone: Align the utterance');
  await page.getByRole('option', { name: /fish.*Not aligned/ }).waitFor();
  await page.getByText('0 of 1 utterance typed').waitFor();
  expect([await field.inputValue(), await texts('fish')]).toEqual(['fish', ['fish', '']]);
  await window.button('Align 1 typed utterance').click();
  await page.getByText('1 of 1 utterance typed').waitFor();
  expect(await texts('fish')).toEqual(['fish', 'fish']);
});
