import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { dialogue } from '../support/dialogue.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';

const start = appStarter();

it('gives a word and an utterance another language, and a speaker a dictionary', async () => {
  const at = scratch();
  const talk = await dialogue(['see the museum', 'see the museum'], 0.2);
  writeRecording(at('corpus'), 'talk', { signal: talk.signal, tiers: talk.tiers });
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  const labels = async (tier: string) => (await marks('talk', tier)).flatMap(({ text }) => text || []).join(' ');
  await window.shown('talk');
  await window.press('Control+Shift+d');
  await window.notice('Aligned 1 recording');
  const english = await labels('Anna - phones');

  const { time } = (await marks('talk', 'Anna - words')).find(({ text }) => text === 'museum');
  await window.click(time + 0.1, 'Anna - words');
  await window.press('Control+Shift+a');
  await page.getByRole('dialog').getByLabel('Language').selectOption('de');
  await window.button('This word').click();
  await expect.poll(() => labels('Anna')).toBe('see the museum@s:de');
  expect(await labels('Anna - phones')).toMatch(/^s i ð . m uː? z eː/);
  await window.press('Control+z');
  await expect.poll(() => labels('Anna - phones')).toBe(english);

  await window.click(time + 0.1, 'Anna');
  await window.press('Control+Shift+a');
  await page.getByRole('dialog').getByLabel('Language').selectOption('de');
  await window.button('This utterance').click();
  await expect.poll(() => labels('Anna - phones')).toMatch(/^z eː/);
  expect([await labels('Anna'), await labels('Anna - words')]).toEqual(['[- de] see the museum', 'see the museum']);

  writeFileSync(at('ben.dict'), 'see ʃ iː\n');
  await window.tab('Speakers');
  await page.getByLabel('Dictionary of Ben').click();
  await window.pick(at('ben.dict'));
  await window.notice('Ben now has a dictionary of 1 word');
  expect([await labels('Anna - phones'), await labels('Ben - phones')]).toEqual([
    expect.stringMatching(/^z eː/),
    expect.stringMatching(/^ʃ iː ð/),
  ]);
  await page.getByLabel('Stop using the dictionary of Ben').click();
  await expect.poll(() => labels('Ben - phones')).toMatch(/^s i ð/);
});
