import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { dialogue } from '../support/dialogue.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';

const start = appStarter();

it('asks once whether A is one person, and charts people as they are named and merged', async () => {
  const at = scratch();
  const texts = {
    one: ['my sister found a shell', 'nobody knows'],
    two: ['she sells fresh lemons', 'the moon is new'],
  };
  for (const [name, turns] of Object.entries(texts))
    writeRecording(at('corpus'), name, {
      signal: (await dialogue(turns, 0.3)).signal,
      text: `A: ${turns[0]}\nB: ${turns[1]}`,
    });
  const { window, page } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('one');
  await window.button('Align').click();
  await window.button('All recordings').click();
  await window.notice('Aligned 2 recordings');
  const charted = async (...names: string[]) => {
    for (const name of names) await page.getByLabel('Vowel chart').getByText(name, { exact: true }).first().waitFor();
  };

  await window.tab('Plots');
  await window.button('Vowel chart').click();
  await window.button('Measure the vowels').click();
  await page.getByRole('dialog', { name: 'Is A the same person in every recording?' }).waitFor();
  await window.button('Different people').click();
  await charted('A (one)', 'B (one)', 'A (two)', 'B (two)');

  await window.tab('Speakers');
  const people = () => page.getByLabel(/^Name of/).evaluateAll((fields) => fields.map(({ value }) => value));
  for (const person of ['B (one)', 'A (two)']) {
    await page.getByLabel(`Name of ${person}`).fill('Ines');
    await window.press('Enter');
  }
  await window.notice('A (two) and Ines are now one person');
  expect(await people()).toEqual(['A (one)', 'B (two)', 'Ines']);
  await window.press('Control+z');
  await expect.poll(people).toEqual(['A (one)', 'A (two)', 'B (two)', 'Ines']);
  await window.press('Control+y');
  await expect.poll(people).toEqual(['A (one)', 'B (two)', 'Ines']);

  await window.tab('Plots');
  await window.button('Measure the vowels').click();
  await charted('A (one)', 'B (two)', 'Ines');
});
