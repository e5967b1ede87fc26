import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAnnotation } from '../../core/formats/index.ts';
import { labelsOf, spoken, tierOf } from '../support/alignment.ts';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { dialogue, writeChannels } from '../support/dialogue.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const start = appStarter();
const TEXTS = ['my sister found a small shell', 'nobody knows the name of this machine', 'she sells fresh lemons'];

it('goes from a bare stereo recording to both speakers’ phones in a TextGrid, by keyboard', async () => {
  const at = scratch();
  const talk = await dialogue(TEXTS, -1);
  writeChannels(writeRecording(at('corpus'), 'talk', { signal: talk.signal }), talk.channels);
  const { window, page } = await start({ home: at('home'), path: at('corpus') }, { script: listen });
  await window.shown('talk');
  await heardAfter(window, () => window.press('Alt+v', 'Control+e'));
  const channel = page.getByLabel('Channel', { exact: true });
  for (const [i, text] of TEXTS.entries()) {
    await expect.poll(() => channel.inputValue()).toBe(String(i % 2));
    await page.keyboard.type(text);
    if (i === 1) {
      const [plain, slow] = [
        await heardAfter(window, () => window.press('Tab')),
        await heardAfter(window, () => window.press('Shift+Tab')),
      ];
      expect(slow.length / plain.length).toBeCloseTo(2, 1);
    }
    await window.press('Enter');
  }
  await window.press('Escape', 'Alt+Shift+a');
  await window.answer('Anna');
  await window.press('Control+s');
  await page.getByRole('dialog').waitFor();
  await window.press('Enter');
  await window.notice('Exported');

  const exported = readAnnotation(readFileSync(at('corpus/talk.TextGrid')), 'talk');
  for (const [who, name] of ['Anna', 'channel 2'].entries()) {
    expect(labelsOf(tierOf(exported, name))).toEqual(TEXTS.filter((_, i) => i % 2 === who));
    const starts = spoken(tierOf(exported, `${name} - words`)).map((word) => word.start);
    expect(starts).toEqual(talk.wordStarts(who).map((time) => expect.closeTo(time, 0.6)));
  }
  expect(labelsOf(tierOf(exported, 'Anna - phones')).slice(0, 3)).toEqual(['m', 'aɪ', 's']);
  expect(labelsOf(tierOf(exported, 'channel 2 - phones')).slice(0, 3)).toEqual(['n', 'oʊ', 'b']);

  await window.tab('Speakers');
  const floor = page.getByLabel('Pitch floor of Anna');
  await floor.fill('120');
  await window.press('Enter', 'Control+z');
  await window.notice('Undone: Edit the table of speakers');
  await expect.poll(() => floor.inputValue()).toBe('');
  await window.press('Control+y');
  await expect.poll(() => floor.inputValue()).toBe('120');
  await window.button('Review Anna').click();
  await page.getByText(/left for Anna/).waitFor();
});

it('takes a word list in X-SAMPA for its symbols and one key each, and a second speaker', async () => {
  const at = scratch();
  for (const word of ['fish', 'moon']) writeRecording(at('corpus'), word, { signal: (await speak(word)).signal });
  const { window, page, stored } = await start({ home: at('home'), path: at('corpus') }, { script: listen });
  const labels = async (name: string) =>
    Object.fromEntries(
      (await stored(name)).grid.tiers.map((tier) => [
        tier.name,
        tier.marks.flatMap(({ text }) => text || []).join(' '),
      ]),
    );
  await window.shown('fish');
  await heardAfter(window, () => window.press('Control+e'));
  await page.getByLabel('Language of the text').selectOption('ipa');
  await page.keyboard.type('fIS');
  await heardAfter(window, () => window.press('Enter'));
  await page.keyboard.type('mu:n');
  await window.press('Enter');
  expect(await labels('fish')).toEqual({ utterances: 'fIS', words: 'fIS', phones: 'f ɪ ʃ' });
  expect(await labels('moon')).toEqual({ utterances: 'mu:n', words: 'mu:n', phones: 'm uː n' });

  await window.press('ArrowLeft', 'Control+Enter');
  expect(await labels('moon')).toMatchObject({ utterances: 'mu: n', words: 'mu: n' });
  await window.press('Alt+s');
  await window.answer('Ben');
  expect(await labels('moon')).toEqual({
    utterances: 'n',
    'utterances - words': 'n',
    'utterances - phones': 'n',
    Ben: 'mu:',
    'Ben - words': 'mu:',
    'Ben - phones': 'm uː',
  });

  await heardAfter(window, () => window.press('Control+ArrowUp'));
  await window.tab('IPA');
  await page.getByLabel('What is said').focus();
  await window.press('End');
  await page.locator('.symbols').getByText('ə', { exact: true }).click();
  await window.press('Escape');
  expect(await labels('fish')).toMatchObject({ utterances: 'fISə' });
});
