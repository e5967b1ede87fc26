import { expect, it } from 'vitest';
import { tierOf } from '../support/annotations.ts';
import { appStarter } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { tone } from '../support/synthetic.ts';

const start = appStarter();
const saying = (text: string, from: number, to: number) => tierOf('', 0, '', from, text, to, '', 40).items;
const signal = tone(150, 40);
const tiers = {
  'anna - words': saying('ah', 1, 2),
  'anna - phones': saying('a', 1, 2),
  'ben - words': saying('oh', 37, 38),
  'ben - phones': saying('o', 37, 38),
  notes: saying('loud', 1, 2),
};
const ALL = Object.keys(tiers);

async function opened() {
  const at = scratch();
  writeRecording(at('corpus'), 'a', { signal, tiers });
  const app = await start({ home: at('home'), path: at('corpus') });
  await app.window.shown('a');
  const rows = (names: string[]) =>
    expect.poll(() => app.page.locator('.tier-name span:first-child').allInnerTexts()).toEqual(names);
  return { ...app, at, rows };
}

it('folds away the tiers of a silent speaker, but not under a drag or a label that is being typed', async () => {
  const { window, page, rows, marks } = await opened();
  await rows(['anna - words', 'anna - phones', 'notes']);
  expect(await window.button('Rows').innerText()).toBe('2 hidden');
  await window.press('End');
  await rows(['anna - phones', 'ben - words', 'ben - phones', 'notes']);

  // The press takes the selection from Anna's tier, which stays until the view moves.
  await window.drag(37, 36.5, 'ben - phones');
  expect((await marks('a', 'ben - phones'))[1].time).toBeCloseTo(36.5, 1);
  await rows(['anna - phones', 'ben - words', 'ben - phones', 'notes']);
  await window.click(37.5, 'ben - words');
  await page.keyboard.type('hh');
  const { x, y } = await window.spot(39);
  await page.mouse.move(x, y);
  await page.mouse.wheel(-40_000, 0);
  await expect.poll(async () => (await window.view()).start).toBe(0);
  await page.waitForTimeout(400);
  await rows(['anna - phones', 'ben - words', 'ben - phones', 'notes']);

  await window.press('Escape', 'End', 'Home');
  await rows(['anna - words', 'anna - phones', 'ben - words', 'notes']);
  await window.press('ArrowDown');
  await rows(ALL);
  await window.press('End');
  await rows(['ben - words', 'ben - phones', 'notes']);
  await window.press('Control+Shift+F4');
  await rows(ALL);
});

it('shows just the two tiers that are compared while Labellers is open', async () => {
  const { window, page, at, rows } = await opened();
  writeRecording(at('theirs'), 'a', { signal, tiers: { 'anna - phones': saying('a', 1.1, 2) } });
  await window.compareWith('colleague', at('theirs'));
  await rows(['anna - phones', 'anna - phones']);
  await window.tab('Recordings');
  await expect.poll(() => page.locator('.tier-name').count()).toBe(4);
});
