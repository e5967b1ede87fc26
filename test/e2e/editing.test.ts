import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { PLANTED, SPECTRAL, smallCorpus } from '../support/corpus.ts';
import { openProject } from '../support/server.ts';

const start = appStarter();

async function labelled() {
  const at = smallCorpus();
  const app = await start({ home: at('home'), path: at('corpus/sub/labelled.wav') });
  await app.window.shown('labelled');
  const column = (key: string) => async (tier: string) => (await app.marks('labelled', tier)).map((mark) => mark[key]);
  return {
    ...app,
    times: column('time'),
    labels: column('text'),
    tiers: async () => (await app.stored('labelled')).grid.tiers,
  };
}

it('moves coinciding boundaries together unless Shift is held, and a drag is one step', async () => {
  const { window, page, times } = await labelled();
  await window.drag(0.2, 0.25, 'words');
  expect([(await times('words'))[1], (await times('phones'))[1]]).toEqual([
    expect.closeTo(0.25, 2),
    (await times('words'))[1],
  ]);
  await window.press('Control+z');
  await expect.poll(async () => (await times('phones'))[1]).toBe(0.2);
  await page.keyboard.down('Shift');
  await window.drag(0.2, 0.15, 'words');
  await page.keyboard.up('Shift');
  expect([(await times('words'))[1], (await times('phones'))[1]]).toEqual([expect.closeTo(0.15, 2), 0.2]);
});

it('steps, nudges and snaps from the keyboard', async () => {
  const { window, times } = await labelled();
  await window.press('ArrowRight', 'ArrowRight', 'Shift+ArrowRight', 'Control+ArrowLeft', 'Control+ArrowLeft');
  expect((await times('phones'))[2]).toBe(0.408);

  await window.press('Alt+z');
  await expect.poll(async () => (await times('phones'))[2]).not.toBe(0.408);
  const sample = Math.floor((await times('phones'))[2] * 16000 - 0.5);
  expect(PLANTED.signal.samples[sample] * PLANTED.signal.samples[sample + 1]).toBeLessThanOrEqual(0);

  await window.press('ArrowRight', 'Control+Shift+ArrowRight');
  expect([(await times('phones'))[3], (await times('words'))[2]]).toEqual([0.601, 0.6]);
  await window.press('Alt+t');
  expect((await times('phones'))[3]).toBe(0.6);
  await window.press('ArrowRight', 'Control+1');
  expect(await times('words')).toEqual([0, 0.2, 0.6, 0.7, 1]);
});

it("answers to Praat's keys for moving, zooming and finding", async () => {
  const { window } = await labelled();
  const whole = await window.view();
  await window.press('Alt+ArrowRight', 'Alt+ArrowRight');
  expect(await window.reading('selection')).toEqual([0.4, 0.6]);
  await window.press('Alt+ArrowUp');
  expect(await window.reading('selection')).toEqual([0.2, 0.6]);
  await window.press('Alt+n');
  expect(await window.view()).toEqual({ start: expect.closeTo(0.2), end: expect.closeTo(0.6) });
  await window.press('Control+i');
  expect(await window.view()).toEqual({ start: expect.closeTo(0.3), end: expect.closeTo(0.5) });
  await window.press('Control+o', 'Control+o');
  expect((await window.view()).end).toBeCloseTo(0.8);
  await window.press('Control+a');
  expect(await window.view()).toEqual(whole);

  await window.press('Control+f');
  await window.answer('s');
  expect(await window.reading('selection')).toEqual([0.6, 1]);
  await window.press('Control+g');
  expect(await window.reading('selection')).toEqual([0.2, 0.6]);
});

it('takes labels by typing, X-SAMPA, the chart and an IME, and keeps trigraphs as written', async () => {
  const { window, page, labels } = await labelled();
  await window.click(0.3, 'phones');
  expect(await page.locator('.selected-facts .ipa').innerText()).toBe('ʃ');
  await page.keyboard.type('\\:f');
  await window.press('Enter', 'Alt+x', 'Backspace');
  await page.keyboard.type('r\\_0@');
  await window.press('Enter', 'Alt+x');
  await window.tab('IPA');
  await window.button('ʰ').click();
  await window.press('Enter', 'Delete');
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Input.imeSetComposition', { text: 'ni', selectionStart: 2, selectionEnd: 2 });
  await devtools.send('Input.insertText', { text: '你' });
  expect(await labels('phones')).toEqual(['', '\\sh\\:f', 'ɹ̥ə', 'sʰ', '你', 't', '']);

  await window.press('Alt+Shift+ArrowRight');
  expect((await labels('phones')).slice(3)).toEqual(['sʰ', '', '你', 't']);
});

it('adds, renames, duplicates, reorders and removes tiers, and keeps points', async () => {
  const { window, page, tiers } = await labelled();
  await window.press('Control+k');
  await page.keyboard.type('add point');
  await window.press('Enter');
  await page.getByRole('dialog', { name: 'New point tier' }).waitFor();
  await window.answer('<b>tones</b>');
  await window.click(0.5);
  await window.press('Enter');
  await page.keyboard.type('H*');
  await window.press('Alt+Shift+ArrowUp', 'Alt+Shift+d');
  await window.answer('copy');
  await window.press('Shift+F2');
  await window.answer('accents');
  await page.locator('.tier-name', { hasText: 'words' }).click();
  await page.getByRole('menuitem', { name: 'Tier' }).click();
  await page.getByRole('menuitem', { name: 'Remove tier' }).click();
  await window.notice('Removed tier');
  const [tones, accents, ...rest] = await tiers();
  expect([tones, accents, ...rest].map(({ name }) => name)).toEqual(['<b>tones</b>', 'accents', 'phones']);
  expect(accents).toMatchObject({ kind: 'point', marks: [{ time: expect.closeTo(0.5, 2), text: 'H*' }] });
  expect(await page.locator('.tier-name').first().innerText()).toBe('<b>tones</b>');
});

it('changes the sensitivity live as one step, accepts a candidate, and lays methods side by side', async () => {
  const at = smallCorpus();
  const { window, page, server, marks } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('bare');
  await (await openProject(server.call, at('corpus'))).job('propose', { ...SPECTRAL, options: { threshold: 0.1 } });
  const slider = await page.getByLabel('Sensitivity').boundingBox();
  const before = await marks('bare', 'phones');
  await page.mouse.move(slider.x + slider.width / 2, slider.y + slider.height / 2);
  await page.mouse.down();
  await page.mouse.move(slider.x, slider.y + slider.height / 2, { steps: 6 });
  await page
    .getByText(/^Interval 1 of/)
    .filter({ hasNotText: `of ${before.length}` })
    .waitFor();
  expect(await marks('bare', 'phones')).toEqual(before);
  await page.mouse.up();
  const fewer = await marks('bare', 'phones');
  expect(fewer).toEqual(before.filter(({ confidence }) => confidence === null || confidence >= 0.95));

  const gone = before.find((mark) => !fewer.some(({ time }) => time === mark.time));
  await window.click(gone.time);
  await window.press('Insert');
  expect(await marks('bare', 'phones')).toContainEqual({ ...gone, state: 'accepted', checker: expect.any(String) });
  await window.press('Control+z', 'Control+z');
  await expect.poll(() => marks('bare', 'phones')).toEqual(before);

  for (const method of ['Spectral variation function', 'Likelihood ratio']) {
    await window.press('Control+p');
    await page.getByLabel('Method').selectOption({ label: method });
    await page.getByText('Advanced').click();
    await window.button('Paper preset').click();
    await window.button('Compare').click();
    await window.button(`Take the proposals of ${method}`).waitFor();
  }
  expect(await marks('bare', 'phones')).toEqual(before);
  await window.button('Take the proposals of Likelihood ratio').click();
  await window.notice('Proposed');
  expect(new Set((await marks('bare', 'phones')).slice(1).map(({ method }) => method))).toEqual(new Set(['brandt']));
});
