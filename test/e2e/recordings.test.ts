import { renameSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

const listOf = ({ page }) => page.getByRole('listbox', { name: 'Recordings', exact: true }).getByRole('option');

it('removes recordings from every window, and brings them back by undo and from the list of removed ones', async () => {
  const at = smallCorpus();
  const { window, page, openWindow } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('bare');
  await expect.poll(() => listOf(window).count()).toBe(2);
  const other = await openWindow();
  await other.button(/^corpus/).click();
  await other.shown('bare');

  await window.click(0.5);
  await window.press('Alt+Delete');
  await window.button('Remove').click();
  await window.shown('labelled');
  await expect.poll(() => other.page.getByText('bare', { exact: true }).count()).toBe(0);
  for (const each of [window, other]) await each.page.getByText('0 of 1 recording done').waitFor();

  await window.click(0.5);
  await window.press('Control+z');
  await window.shown('bare');
  await window.press('Control+y');
  await page.getByText('Choose a recording on the left.').waitFor();
  await listOf(window).click();
  await window.shown('labelled');
  await window.press('Alt+Delete');
  await window.button('Remove').click();
  await page.getByText('This project has no recordings.').waitFor();

  await page.reload();
  await page.getByText('This project has no recordings.').waitFor();
  await window.press('Control+z');
  await expect.poll(() => listOf(window).allInnerTexts()).toEqual([expect.stringContaining('labelled')]);
  await window.press('Alt+Shift+Delete');
  await window.button('Bring back').click();
  await page.getByText('No recording is removed.').waitFor();
  await window.button('Close').click();
  await window.shown('bare');
  await expect.poll(() => listOf(other).count()).toBe(2);
  expect(await page.locator('.notice.error').count()).toBe(0);
});

it('relinks swapped audio from the banner, and undoes it', async () => {
  const at = smallCorpus();
  const { window, page, stored } = await start({ home: at('home'), path: at('corpus') });
  await window.notice('Added 2 recordings');
  await window.shown('bare');
  for (const [from, to] of [
    ['bare', 'x'],
    ['sub/labelled', 'bare'],
    ['x', 'sub/labelled'],
  ])
    renameSync(at(`corpus/${from}.wav`), at(`corpus/${to}.wav`));
  await window.press('Alt+Shift+r');
  await window.notice('2 warnings');
  await window.button('Find the file…').click();
  await window.pick(at('corpus/sub/labelled.wav'));
  await window.notice('Found the audio of 1 other recording too');
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);
  expect((await stored('bare')).grid.tiers).toHaveLength(2);
  await window.click(0.5);
  await window.press('Control+z');
  await page.getByText('bare.wav has changed since it was annotated.').waitFor();
  expect((await stored('bare')).grid.tiers).toHaveLength(0);
});
