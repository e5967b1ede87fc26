import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { intervals, PLANTED, PLANTED_SECONDS, smallCorpus, TIERS } from '../support/corpus.ts';
import { openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';

const start = appStarter();

it('strikes a difference off only when it is gone, and marks the agreement as out of date', async () => {
  const at = smallCorpus();
  const words = intervals(PLANTED_SECONDS, '', 0.2, 'she', 0.7, 'sat', 1.07, '');
  writeRecording(at('theirs'), 'labelled', { signal: PLANTED.signal, tiers: { words } });
  const { window, page, server, marks } = await start({ home: at('home'), path: at('corpus') });
  await window.notice('Added');
  const project = await openProject(server.call, at('corpus'));
  await project.job('importLabeller', { folder: at('theirs'), labeller: 'kim' });
  const times = async (tier: string) => (await marks('sub/labelled', tier)).slice(1).map(({ time }) => time);
  const outdated = page.getByText('Out of date.');
  await window.tab('Labellers');
  await page.getByLabel('Within ms').fill('60');
  await window.press('Enter');
  await window.button('Compare').click();
  await page.getByRole('option', { name: /kim has it 100 ms later/ }).click();
  await window.shown('sub/labelled');
  await window.press('Alt+o');
  await page.getByText(/Nothing was moved: tier "phones" has a boundary in the way, at 0.700 s/).waitFor();
  await page.getByText('2 differences to settle').waitFor();
  expect([await times('words'), await outdated.count()]).toEqual([[0.2, 0.6, 1], 0]);

  await window.button('Move it alone').click();
  await page.getByText('1 difference to settle').waitFor();
  await outdated.waitFor();
  await window.press('Alt+o');
  await page.getByText('0 differences to settle').waitFor();
  expect(await times('words')).toEqual([0.2, 0.7, 1.07]);
  expect(await times('phones')).toEqual([0.2, 0.4, 0.6, 0.7, 0.9, 1.07]);
  await window.press('Control+z');
  await page.getByText('1 difference to settle').waitFor();
  await window.button('Compare').click();
  await outdated.waitFor({ state: 'detached' });
});

it('says what Evaluate left out, and when its scores are out of date', async () => {
  const at = smallCorpus();
  writeRecording(at('corpus'), 'gone', { signal: PLANTED.signal, tiers: TIERS });
  const { window, page, server } = await start({ home: at('home'), path: at('corpus') });
  await window.notice('Added');
  rmSync(at('corpus/gone.wav'));
  await window.tab('Evaluate');
  await window.button('Evaluate').click();
  await page.getByText(/Left out: 1 recording whose audio is missing or has changed: gone\./).waitFor();
  await window.button('Use this').click();
  await window.saved();
  const outdated = page.getByRole('status').filter({ hasText: 'Out of date.' });
  expect(await outdated.count()).toBe(0);
  await page.getByLabel('tier words').check();
  await outdated.getByText(/Your choices above have changed/).waitFor();
  await page.getByLabel('tier words').uncheck();
  await outdated.waitFor({ state: 'detached' });
  const project = await openProject(server.call, at('corpus'));
  await project.job('replace', { query: { label: 'æ' }, replacement: 'a' });
  await outdated.getByText(/Recordings have changed/).waitFor();
});
