import { expect, it } from 'vitest';
import { handlesAt, moveBoundaries } from '../../core/annotation/boundary-edits.ts';
import { newMark } from '../../core/annotation/tier.ts';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';
import { openProject } from '../support/server.ts';

const start = appStarter();
const move = (grid, from: number, to: number) => moveBoundaries(grid, handlesAt(grid, grid.tiers[1], from, true), to);

async function openLabelled() {
  const at = smallCorpus();
  const app = await start({ home: at('home'), path: at('corpus/sub/labelled.wav') });
  await app.window.shown('labelled');
  return { ...app, at };
}

it('hands a recording out, takes it back, and settles the conflict with one key', async () => {
  const { at, window, page, server, marks, stored } = await openLabelled();
  await window.press('Shift+F4');
  await window.answer('Al');
  await window.press('Shift+F7');
  await page.getByLabel('For', { exact: true }).fill('Bo');
  await window.press('Enter');
  await window.notice('Handed out 1 recording');

  const folder = at('corpus/sub handout for Bo');
  const theirs = await openProject(server.call, folder);
  const { recording, grid } = await theirs.read('labelled');
  await theirs.edit(recording.id, [...move(grid, 0.4, 0.37), ...move(grid, 0.9, 0.93)]);
  await window.drag(0.4, 0.45, 'phones');
  await window.press('Shift+F8');
  await window.pick(folder);
  await window.notice('You have both changed the same places in labelled');
  await page.getByText(/^Bo has it \d+ ms earlier/).waitFor();
  await page.getByText('1 difference to settle').waitFor();
  await expect.poll(() => window.button('Take theirs').isEnabled()).toBe(true);
  await window.press('Alt+o');
  await window.notice('No conflict with Bo is left');
  expect((await stored('labelled')).grid.tiers).toHaveLength(2);
  expect((await marks('labelled', 'phones')).filter(({ checker }) => checker)).toMatchObject([
    { time: 0.37, checker: 'Al' },
    { time: 0.93, checker: 'Bo' },
  ]);
  await window.click(0.4, 'phones');
  await window.press('Control+a');
  await window.click(0.93, 'phones');
  await page.locator('.facts div', { hasText: 'Checked by' }).getByText('Bo').waitFor();
});

it('calls a file’s boundaries imported, and takes them as proposals', async () => {
  const { window, page, marks } = await openLabelled();
  await page
    .getByLabel('Recordings', { exact: true })
    .getByText(/· imported/)
    .waitFor();
  await window.button('Take as proposals').click();
  await page.getByText(/· 9 to check/).waitFor();
  expect((await marks('labelled', 'phones'))[2]).toMatchObject({
    time: 0.4,
    state: 'proposed',
    confidence: expect.any(Number),
  });
});

it('draws a sample, and shows the reliability when it comes back', async () => {
  const { at, window, page, server } = await openLabelled();
  await window.press('Shift+F7');
  await page.getByLabel('For', { exact: true }).fill('Bo');
  await page.getByLabel(/Only a random sample/).check();
  await window.button('Hand out').click();
  await window.notice('Handed out a sample of 1 stretch');

  const folder = at('corpus/sub sample for Bo');
  const theirs = await openProject(server.call, folder);
  const { recording, grid } = await theirs.read('labelled');
  const add = [0.21, 0.4, 0.65, 0.7, 0.9, 1].map((time) => newMark(time, 'manual'));
  await theirs.edit(recording.id, [{ kind: 'marks', tier: grid.tiers[1].id, remove: [], add }]);
  await window.press('Shift+F8');
  await window.pick(folder);
  const row = page
    .getByRole('dialog', { name: 'Reliability: you and Bo' })
    .getByRole('row', { name: /Boundaries within 20 ms/ });
  expect(await row.innerText()).toMatch(/6\s+83\.3%/);
});
