import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { intervals } from '../support/corpus.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { durationOf, speak } from '../support/synthetic-speech.ts';

const start = appStarter();
const TEXT = 'we keep a few small sheep in a big green field by the old mill so that my son can feed them each day';

it('does what was meant, from an utterance to the offer to learn', async () => {
  const at = scratch();
  const { signal } = await speak(TEXT);
  const end = durationOf(signal);
  writeRecording(at('corpus'), 'a', { signal, tiers: { said: intervals(end, '', 0.01, TEXT, end - 0.01, '') } });
  // Many imported boundaries, and nothing to learn from.
  const turns = Array.from({ length: 120 }, (_, i) => ({
    start: (i * end) / 120,
    end: ((i + 1) * end) / 120,
    text: 'ah',
  }));
  writeRecording(at('corpus'), 'b', { signal, tiers: { said: turns } });
  const { window, page, marks, stored } = await start({ home: at('home'), path: at('corpus') });
  const mainButton = () => page.locator('.top-bar .primary').innerText();
  const labels = async (tier: string) => (await marks('a', tier)).map(({ text }) => text);
  await window.notice('Added');
  await window.shown('a');
  expect(await mainButton()).toBe('Align');

  // A selection is aligned with its utterance's text, and Ctrl+D aligns the utterance as in Praat.
  await window.drag(1, 2);
  await window.press('Alt+d');
  expect(await page.getByLabel('What is said').inputValue()).toBe(TEXT);
  await window.press('Escape');
  await window.click(1, 'said');
  await window.press('Alt+Shift+l');
  await page.locator('.notice.error', { hasText: 'too little to learn from' }).waitFor();
  await window.press('Control+d');
  await window.notice('Aligned');
  expect(await page.locator('.notice.error').count()).toBe(0);
  expect((await labels('words')).filter(Boolean).join(' ')).toBe(TEXT);
  expect([await mainButton(), (await stored('a')).recording.status]).toEqual([
    'Review',
    expect.not.stringMatching('done'),
  ]);

  // A drag that begins on a boundary's line selects, and a narrow phone can be clicked.
  const phones = await marks('a', 'phones');
  const sheep = phones.findIndex(({ text }) => text === 'ʃ');
  const middleOf = (i: number) => (phones[i].time + phones[i + 1].time) / 2;
  await window.click(middleOf(sheep), 'phones');
  expect(await window.reading('selection')).toEqual([sheep, sheep + 1].map((i) => expect.closeTo(phones[i].time, 3)));
  await window.drag(phones[sheep].time, phones[sheep].time + 0.5);
  expect((await window.reading('duration'))[0]).toBeCloseTo(500, -1.5);
  expect(await marks('a', 'phones')).toEqual(phones);
  expect(await page.locator('.offer', { hasText: 'Learn' }).count()).toBe(0);

  // X-SAMPA is for phones, and Enter accepts the edges in the label's own step.
  await window.click(middleOf(sheep), 'phones');
  await window.press('Alt+x');
  await page.locator('.xsampa-tag').waitFor();
  await window.press('Alt+e');
  await page.keyboard.type('s`');
  await window.press('Enter');
  expect((await marks('a', 'phones')).slice(sheep, sheep + 3)).toMatchObject([
    { text: 'ʂ', state: 'accepted' },
    { state: 'accepted' },
    { state: 'proposed' },
  ]);
  expect(await marks('a', 'words')).toContainEqual(expect.objectContaining({ text: 'sheep', state: 'accepted' }));
  await window.press('Control+z');
  await expect.poll(() => marks('a', 'phones')).toEqual(phones);
  await window.click(middleOf(sheep + 1), 'words');
  await window.press('Alt+e');
  await page.keyboard.type('SHEEP?');
  expect([await page.locator('#editor-input').inputValue(), await page.locator('.xsampa-tag').isVisible()]).toEqual([
    'SHEEP?',
    false,
  ]);
  await window.press('Control+z', 'Control+Shift+f');
  const typed = async (name: string, text: string) => {
    const field = page.getByLabel(name, { exact: true });
    await field.clear();
    await field.pressSequentially(text);
    return field.inputValue();
  };
  expect([await typed('In word', 'S'), await typed('In word', ''), await typed('Label', 'S')]).toEqual(['S', '', 'ʃ']);
  await page.getByText('1 hit in 1 recording').waitFor();
  await page.getByLabel('How to match').selectOption('pattern');
  expect(await typed('Label', '^[S@]{1,2}$')).toBe('^[ʃə]{1,2}$');
  await window.click(middleOf(sheep + 1), 'words');
  await window.press('Alt+g');
  const pronounced = page.getByRole('dialog').locator('[data-phones]');
  await pronounced.clear();
  await pronounced.pressSequentially('S i: p');
  expect(await pronounced.inputValue()).toBe('ʃ iː p');
  await window.press('Escape');

  // Delete in review asks which label is left.
  await window.click(middleOf(sheep), 'phones');
  await window.press('Shift+F9');
  const bar = page.getByRole('region', { name: 'Review' });
  const index = async () => {
    const time = Number((await bar.getAttribute('data-item')).split(' ')[1]);
    return (await bar.innerText()).includes('right?') ? phones.findIndex((mark) => mark.time === time) : -1;
  };
  let judged = await index();
  while (!phones[judged]?.text || !phones[judged - 1].text) {
    const before = await bar.getAttribute('data-item');
    await window.press('ArrowDown');
    await expect.poll(() => bar.getAttribute('data-item')).not.toBe(before);
    judged = await index();
  }
  await window.press('Delete');
  await page.getByRole('dialog', { name: `Merge “${phones[judged - 1].text}” and “${phones[judged].text}”` }).waitFor();
  await window.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect([await index(), await marks('a', 'phones')]).toEqual([judged, phones]);
  await window.press('Delete');
  await window.answer(phones[judged].text);
  expect(await labels('phones')).toEqual(phones.toSpliced(judged - 1, 1).map(({ text }) => text));
  await window.press('Escape');

  // Twenty checked words bring the offer to learn.
  const words = (await marks('a', 'words')).filter(({ text }) => text !== '');
  await window.press('Control+Shift+g');
  await window.answer(`${words[0].time - 0.001} - ${words[20].time + 0.001}`);
  await window.press('Control+Enter');
  await page.locator('.offer', { hasText: 'Learn' }).waitFor();

  await window.press('Alt+Shift+w');
  await window.button(/^corpus/).click();
  await window.shown('a');
  expect(await page.locator('html').getAttribute('data-xsampa')).toBeNull();
});
