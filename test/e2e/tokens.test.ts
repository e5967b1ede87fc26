import { rmSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect, it } from 'vitest';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { type Planned, tierOfBoundaries } from '../support/proposals.ts';
import { scratch } from '../support/scratch.ts';
import { openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { concatenate, vowel } from '../support/synthetic.ts';
import { sheetOf } from '../support/tokens.ts';

const start = appStarter();
const TOKENS = 20;
const startOf = (i: number) => (2 + 4 * i) / 10;
const endOf = (i: number) => (300 + 400 * i + 2 * i) / 1000;

/**
 * Two recordings of twenty `a` each, with a `t` after each. The later ones are longer, surer and higher in pitch, and those
 * of `one` a little less sure than those of `two`. The eighth of `two` is truly [i].
 */
async function opened(options = {}) {
  const at = scratch();
  for (const [r, name] of ['one', 'two'].entries()) {
    const parts = Array.from({ length: TOKENS + 1 }, (_, i) =>
      vowel(110 + 4 * i + 2 * r, r === 1 && i === 7 ? [300, 2300, 3000] : [690 + i, 1200 + 3 * i, 2600], 0.4),
    );
    writeRecording(at('corpus'), name, {
      signal: { samples: concatenate(parts.map(({ samples }) => samples)), sampleRate: 16000 },
    });
  }
  const app = await start({ home: at('home'), path: at('corpus') }, { script: listen, ...options });
  await app.window.notice('Added');
  const project = await openProject(app.server.call, at('corpus'));
  for (const [r, name] of ['one', 'two'].entries()) {
    const planned = Array.from({ length: TOKENS }, (_, i): Planned[] => [
      [startOf(i), 'a', (10 + 2 * i + r) / 100],
      [endOf(i), 't', 0.9],
      [(39 + 40 * i) / 100, '', 0.95],
    ]);
    await project.edit(await project.idOf(name), tierOfBoundaries('phones', planned.flat()));
  }
  await app.page.locator('.tier-name', { hasText: 'phones' }).waitFor();
  const checked = async (name: string) =>
    (await app.marks(name, 'phones')).slice(1).flatMap(({ time, state }) => (state === 'proposed' ? [] : time));
  const sheet = sheetOf(app.window);
  const hits = async () => {
    await app.window.press('Control+Shift+f');
    await app.page.getByLabel('Label', { exact: true }).fill('a');
    await app.window.press('Control+Shift+F10');
    await sheet.shown('1–20 of 40 hits');
  };
  return { ...app, at, checked, sheet, hits };
}

it('checks a search’s hits by keyboard alone, and undoes a page in all its recordings', async () => {
  const { window, page, sheet, hits, checked, marks } = await opened();
  await hits();
  expect((await sheet.titles()).slice(0, 2)).toEqual([
    'a, 10%, open, one, phones, 0.200 s',
    'a, 11%, open, two, phones, 0.200 s',
  ]);
  expect((await heardAfter(window, () => window.press('ArrowRight'))).length).toBe(1600);
  await window.press('Shift+ArrowLeft', 'Alt+ArrowRight', 'Control+ArrowRight', 'ArrowRight');
  await page.keyboard.type('ae');
  await window.press('Enter', 'ArrowRight', 'Delete', 'ArrowRight', 'Alt+q');
  await expect
    .poll(async () => (await sheet.titles()).slice(1, 5).map((title) => title.split(', ', 3).join()))
    .toEqual(['a,11%,checked', 'ae,12%,open', 'a,13%,left out', 'a,14%,skipped']);
  expect(await checked('two')).toEqual([0.19, 0.301]);
  expect((await marks('two', 'formants')).map(({ text }) => text)).toEqual(['a: left out']);

  await window.press('Enter');
  await sheet.shown('21–40 of 40 hits');
  const edges = (...tokens: number[]) => tokens.flatMap((i) => [startOf(i), endOf(i)]);
  expect(await checked('one')).toEqual(edges(0, 1, 3, 4, 5, 6, 7, 8, 9));
  expect(await checked('two')).toEqual([0.19, 0.301, ...edges(2, 3, 4, 5, 6, 7, 8, 9)]);
  await window.press('Control+z');
  await sheet.shown('1–20 of 40 hits');
  await expect.poll(() => sheet.tile(0).getAttribute('data-state')).toBe('open');
  expect([await checked('one'), await checked('two')]).toEqual([[], [0.19, 0.301]]);
  await window.press('Control+y');
  await expect.poll(() => sheet.tile(19).getAttribute('data-state')).toBe('checked');

  // The editor has the edits, and the tokens have the editor's.
  await window.press('ArrowRight', 'Control+Enter');
  await window.shown('two');
  await window.press('Alt+e');
  await page.keyboard.type('o');
  await window.press('Enter', 'Control+Shift+F6');
  await expect.poll(async () => (await sheet.titles())[1]).toMatch(/^o, 11%/);

  // A label is kept if the user turns away while typing it, and not after Esc.
  await page.locator('#tokens:focus').waitFor();
  await window.press('x', 'Escape', 'u', 'Alt+Shift+5');
  await expect.poll(async () => (await marks('two', 'phones'))[1].text).toBe('u');
  await window.press('Control+z');
  await expect.poll(async () => (await marks('two', 'phones'))[1].text).toBe('o');
});

it('drags an edge, removes an interval by dragging across it, and splits one', async () => {
  const { window, page, sheet, hits, marks } = await opened();
  const first = async () => (await marks('one', 'phones')).slice(1, 5).map(({ time, text }) => [time, text]);
  const near = (time: number, text: string) => [expect.closeTo(time, 2), text];
  await hits();
  const before = await first();
  await sheet.drag(0, 0.2, 0.15, () => window.press('Enter', 'Escape'));
  expect(await first()).toEqual(before);
  await sheet.drag(0, 0.2, 0.15);
  await sheet.drag(0, 0.3, 0.393);
  await expect.poll(first).toEqual([near(0.15, 'a'), [0.39, ''], [0.6, 'a'], [0.702, 't']]);
  const { x, y } = await sheet.spot(0, 0.25);
  await page.keyboard.down('Shift');
  await page.mouse.click(x, y);
  await page.keyboard.up('Shift');
  await page.locator('.tile input:focus').waitFor();
  await window.press('j', 'Enter');
  await expect.poll(first).toEqual([near(0.15, 'a'), near(0.25, 'j'), [0.39, ''], [0.6, 'a']]);
  await window.press('Control+z', 'Control+z', 'Control+z', 'Control+z');
  await expect.poll(first).toEqual(before);
});

it('sorts by duration, by a measurement and by unlikeness', async () => {
  const { window, page, sheet, hits } = await opened({ colorScheme: 'dark' });
  const leading = (title: RegExp) => expect.poll(async () => (await sheet.titles())[0]).toMatch(title);
  await hits();
  await window.press('Alt+s', 'ArrowDown', 'Enter');
  await leading(/SD, open, two, phones, 3.000 s/);
  await page.getByLabel('Sort by').selectOption('Duration');
  await leading(/^a, 100 ms/);
  await page.getByLabel('Sort by').selectOption('f0');
  await leading(/^a, 11[01] Hz, open, one, phones, 0.200 s/);
  await window.press('Alt+v');
  await leading(/^a, 18[789] Hz, open, two, phones, 7.800 s/);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
});

it('lays out the review’s boundaries, and accepts none whose sound is missing', async () => {
  const { window, at, sheet, checked } = await opened();
  rmSync(at('corpus/two.wav'));
  await window.press('Alt+Shift+F9');
  await sheet.shown(/^1–20 of (120|60) open boundaries/);
  await window.press('Enter');
  await sheet.shown(/^21–40/);
  expect((await checked('one')).slice(0, 10)).toEqual(Array.from({ length: 10 }, (_, i) => startOf(i)));
  expect(await checked('two')).toEqual([]);
});

it('lays out what is brushed in the plot of durations and in the vowel chart', async () => {
  const { window, page, sheet } = await opened();
  const brush = async (dots: { x: number; y: number }[]) => {
    const [xs, ys] = [dots.map(({ x }) => x), dots.map(({ y }) => y)];
    await page.mouse.move(Math.min(...xs) - 3, Math.min(...ys) - 3);
    await page.mouse.down();
    await page.mouse.move(Math.max(...xs) + 3, Math.max(...ys) + 3, { steps: 4 });
    await page.mouse.up();
  };
  const dots = async () => {
    await expect.poll(() => page.locator('.chart circle').count()).toBeGreaterThanOrEqual(40);
    const boxes = await page
      .locator('.chart circle')
      .evaluateAll((all) => all.map((dot) => dot.getBoundingClientRect().toJSON()));
    return boxes.map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 }));
  };
  await window.press('Alt+Shift+6');
  await brush((await dots()).sort((a, b) => b.x - a.x).slice(0, 6));
  await sheet.shown('1–6 of 6 tokens from the plot');
  expect((await sheet.titles()).map((title) => title.split(', ')[1])).toEqual(
    [134, 134, 136, 136, 138, 138].map((ms) => `${ms} ms`),
  );

  await window.press('Alt+Shift+6');
  await window.button('Vowel chart').click();
  await window.button('Measure the vowels').click();
  await page.getByRole('checkbox', { name: 'Tokens' }).check();
  await page.getByLabel('Axes reach all').check();
  await window.frame();
  await brush((await dots()).sort((a, b) => a.y - b.y).slice(0, 1));
  await sheet.shown('1–1 of 1 vowels from the chart');
  expect(await sheet.titles()).toEqual(['a, 25%, open, two, phones, 3.000 s']);
});
