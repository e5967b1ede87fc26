import { copyFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

it('keeps the phone tier when proposing into another, unless asked, and says what Evaluate leaves out', async () => {
  const at = smallCorpus();
  const { window, page, stored } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('bare');
  await window.tab('Text');
  const proposeInto = async (tier: string, asPhoneTier = false) => {
    await window.button('Propose boundaries').first().click();
    await page.getByLabel('Method').selectOption('spectral');
    await page.getByLabel('Into tier').fill(tier);
    if (asPhoneTier) await page.getByLabel('Make it the project’s phone tier').check();
    await window.button('This recording').click();
    await window.notice('Proposed');
    return page.getByLabel('Phones into').inputValue();
  };
  expect(await proposeInto('trial')).toBe('phones');
  await page.locator('#editor-input').focus();
  await window.press('F7');
  await window.notice(/Nothing new to propose.*“trial”/);
  expect((await stored('bare')).grid.tiers.map(({ name }) => name)).toEqual(['trial']);

  await proposeInto('phones');
  await window.tab('Evaluate');
  await page.getByLabel('Learned model', { exact: true }).uncheck();
  await window.button('Evaluate').click();
  await page.getByText(/Left out: 1 recording where/).waitFor();
  await window.tab('Editor');
  expect(await proposeInto('segments', true)).toBe('segments');
});

it('offers undo of what a cancelled job did', async () => {
  const at = smallCorpus();
  for (let i = 0; i < 300; i++) copyFileSync(at('corpus/bare.wav'), at(`corpus/copy-${i}.wav`));
  const { window, page, stored } = await start({ home: at('home'), path: at('corpus') });
  await window.notice('Added 302 recordings');
  await window.shown('bare');
  await window.button('Propose boundaries').first().click();
  await window.button('All recordings').click();
  await page.locator('.tier-name').waitFor();
  await window.button('Cancel: Proposing boundaries').click();
  await page.locator('.notice', { hasText: 'was cancelled' }).getByRole('button', { name: 'Undo' }).click();
  await window.notice(/Und(one|id)/);
  expect((await stored('bare')).grid.tiers).toEqual([]);
});

it('reviews new proposals although the open recording has not been read again yet', async () => {
  const at = smallCorpus();
  const { window, page } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('bare');
  const slow = Promise.withResolvers<void>();
  await page.route(/\/recordings?\/\d+$/, (route) => slow.promise.then(() => route.continue()));
  await window.press('F7');
  await window.notice('Proposed');
  const asked = page.waitForResponse(/\/queue$/);
  await window.press('F9');
  await asked;
  await window.frame();
  slow.resolve();
  await expect.poll(() => page.getByRole('region', { name: 'Review' }).isVisible()).toBe(true);
});

it('shows what a job made although a setting is still being saved', async () => {
  const at = smallCorpus();
  const { window, page } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('bare');
  const [job, setting] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  await page.route(/\/jobs\/start$/, (route) => job.promise.then(() => route.continue()));
  await page.route(/\/settings$/, (route) => setting.promise.then(() => route.continue()));
  const saving = page.waitForRequest(/\/settings$/);
  await window.press('F7', 'Control+i');
  await saving;
  const read = page.waitForResponse(/\/recordings?\/\d+$/, { timeout: 15_000 });
  job.resolve();
  expect((await (await read).json()).grid.tiers).toMatchObject([{ name: 'phones' }]);
  setting.resolve();
});
