// Slips that the window forgives or prevents, and things that must not pass for others.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter, readCanvas } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';

const start = appStarter();

async function labelled() {
  const at = smallCorpus();
  const app = await start({ home: at('home'), path: at('corpus/sub') });
  await app.window.notice('Added');
  await app.window.shown('labelled');
  return { ...app, at };
}

/** Five minutes of a tone. */
function longCorpus() {
  const at = scratch();
  const samples = Float32Array.from({ length: 300 * 8000 }, (_, i) => 0.3 * Math.sin(i / 5));
  writeRecording(at('corpus'), 'long', { signal: { samples, sampleRate: 8000 } });
  return at;
}

it('puts a dragged boundary back at Esc, and moves nothing until the next press', async () => {
  const { window, page, marks } = await labelled();
  const times = async () => (await marks('labelled', 'phones')).map(({ time }) => time);
  const before = await times();
  const [from, to] = [await window.spot(0.4, 'phones'), await window.spot(0.5, 'phones')];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await window.press('Escape');
  await page.mouse.move(to.x + 10, to.y);
  await page.mouse.up();
  expect(await times()).toEqual(before);
  await window.drag(0.4, 0.5, 'phones');
  await expect.poll(async () => (await times())[2]).toBeCloseTo(0.5, 2);
});

it('brings a label into view when it is typed over', async () => {
  const { window, page, marks } = await labelled();
  await window.click(0.3, 'phones');
  await window.press('Control+i', 'Control+i', 'End');
  expect((await window.view()).start).toBeGreaterThan(0.4);
  await page.keyboard.type('z');
  const view = await window.view();
  expect(view.start < 0.3 && view.end > 0.3).toBe(true);
  await window.press('Enter');
  expect((await marks('labelled', 'phones'))[1].text).toBe('\\shz');
});

it('gives no second tier a name that is taken', async () => {
  const { window, page, stored } = await labelled();
  await window.click(0.3, 'words');
  for (const key of ['Alt+Shift+n', 'Alt+Shift+p', 'Alt+Shift+d', 'Shift+F2']) {
    await window.press(key);
    await page.getByRole('dialog').getByRole('textbox').fill(' phones');
    await window.press('Enter');
    await page.getByText('This recording has a tier "phones" already').waitFor();
    await window.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  expect((await stored('labelled')).grid.tiers.map(({ name }) => name)).toEqual(['words', 'phones']);
});

it('scrolls by the overview’s box at working zoom, and keeps the zoom', async () => {
  const at = longCorpus();
  const { window, page } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('long');
  while ((await window.view()).end - (await window.view()).start > 2) await window.press('Control+i');
  const before = await window.view();
  const region = page.locator('.overview [part~=region]');
  await expect.poll(async () => (await region.boundingBox())?.width).toBeLessThan(20);
  const box = await region.boundingBox();
  const { width } = await page.locator('.overview').boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + 10);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2 + width / 3, box.y + 10, { steps: 10 });
  await page.mouse.up();
  const after = await window.view();
  expect(after.end - after.start).toBeCloseTo(before.end - before.start, 3);
  expect(Math.abs(after.start - before.start - 100)).toBeLessThan(15);
});

it('says that sound is still being read, where a flat line would pass for silence', async () => {
  const at = longCorpus();
  const { window, page } = await start({ home: at('home') }, { script: readCanvas });
  const { promise: decoded, resolve } = Promise.withResolvers<void>();
  await page.route(/\/(samples|peaks|spectrogram)\b/, (route) => decoded.then(() => route.continue()));
  const says = () => page.evaluate('drawn.some(({ text }) => text.startsWith("Reading the recording"))');
  await window.press('Control+Shift+o');
  await window.pick(at('corpus'));
  await page.locator('.recording-name', { hasText: 'long' }).waitFor();
  await window.press('Control+i', 'Control+i', 'Control+i');
  await window.frame();
  await expect.poll(says).toBe(true);
  resolve();
  await window.drawn();
  await expect.poll(says).toBe(false);
});

it('saves under a name without its ending, takes a full path for a name, and comes back to that folder', async () => {
  const { window, page, at } = await labelled();
  const save = async (name: string) => {
    await window.press('Alt+Shift+m');
    await page.getByRole('dialog').locator('button[type=submit]').click();
    await page.getByLabel('File name').fill(name);
    await window.press('Enter');
  };
  await save(at('vowels'));
  await expect.poll(() => existsSync(at('vowels.csv'))).toBe(true);
  await window.notice('vowels.csv');

  writeFileSync(at('older.csv'), 'mine');
  await save('older');
  await page.getByText('older.csv is already there').waitFor();
  expect(readFileSync(at('older.csv'), 'utf8')).toBe('mine');
  await window.button('Replace').click();
  await expect.poll(() => readFileSync(at('older.csv'), 'utf8')).toBe(readFileSync(at('vowels.csv'), 'utf8'));
});
