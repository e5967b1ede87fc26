import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { intervals, PLANTED, PLANTED_SECONDS, smallCorpus } from '../support/corpus.ts';
import { runCli, scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { delayed, SENTENCES, speak, speakAll } from '../support/synthetic-speech.ts';

const start = appStarter();

it('reviews, learns, and leaves every checked boundary unchanged', { timeout: 300_000 }, async () => {
  const at = scratch();
  // The imported tiers put every boundary 25 ms late: a convention that only learning can pick up.
  for (const [i, { signal, phones }] of (await speakAll(SENTENCES.slice(0, 8))).entries()) {
    writeRecording(at('corpus'), `s${i}`, { signal, tiers: i < 2 ? undefined : { phones: delayed(phones, 0.025) } });
  }
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') }, { script: listen });
  await window.notice('Added 8 recordings');
  await window.shown('s0');
  await window.press('F7');
  await window.notice('Proposed');
  const proposed = await marks('s0', 'phones');
  const bar = page.getByRole('region', { name: 'Review' });
  const item = async () => Number((await bar.getAttribute('data-item')).split(' ')[1]);
  const settle = async (...keys: string[]) => {
    const before = await item();
    await window.press(...keys);
    await expect.poll(item).not.toBe(before);
    return before;
  };
  const nextProposal = async () => {
    while (!(await bar.innerText()).includes('right?')) await settle('Delete');
  };

  expect((await heardAfter(window, () => window.press('F9'))).length).toBeGreaterThan(3000);
  await nextProposal();
  const accepted = await settle('Enter');
  await nextProposal();
  const moved = await settle('ArrowRight', 'ArrowRight', 'Enter');
  await nextProposal();
  const removed = await settle('Delete');
  await nextProposal();
  const regretted = await settle('Delete');
  await settle('Control+z');
  expect([new Set([accepted, moved, removed, regretted]).size, await item()]).toEqual([4, regretted]);
  await window.press('Escape');
  const reviewed = await marks('s0', 'phones');
  const checked = reviewed.slice(1).filter(({ state }) => state !== 'proposed');
  expect(Object.fromEntries(checked.map(({ time, state }) => [state, time]))).toEqual({
    accepted,
    manual: expect.closeTo(moved + 0.002, 6),
  });
  expect(reviewed).toHaveLength(proposed.length - 1);

  const imported = await marks('s5', 'phones');
  await page.locator('.offer').getByRole('button', { name: 'Learn from my corrections' }).click();
  await page.locator('.notice', { hasText: 'The model has learned' }).waitFor({ timeout: 240_000 });
  const [before, after] = /boundary score went from ([\d.]+) to (\d+\.\d)/
    .exec(await window.notice('The model has learned'))
    .slice(1)
    .map(Number);
  expect(after).toBeGreaterThan(before);
  const refreshed = await marks('s0', 'phones');
  expect(refreshed).not.toEqual(reviewed);
  expect(refreshed.slice(1).filter(({ state }) => state !== 'proposed')).toEqual(checked);
  expect(await marks('s5', 'phones')).toEqual(imported);
  await window.press('Control+z');
  await expect.poll(() => marks('s0', 'phones')).toEqual(reviewed);

  await window.tab('Model');
  await expect.poll(() => page.getByLabel('Bundled model').isChecked()).toBe(true);
  await page.getByLabel(/^Learned from/).check();
  await window.button('Export…').click();
  await page.getByRole('listbox', { name: 'Files and folders' }).waitFor();
  await expect.poll(() => page.getByLabel('Path').inputValue()).toBe(at('corpus'));
  await window.button('Save').click();
  await window.notice('Wrote');
  expect(runCli('segment', at('corpus/s1.wav'), '-o', at('out'), '--model', at('corpus/corpus.model')).status).toBe(0);
  await page.getByLabel('Bundled model').check();
  await window.button('Refresh the open ones').click();
  await window.notice('Refreshed');
  expect(await marks('s0', 'phones')).toEqual(reviewed);

  await window.press('Control+Shift+F9');
  const said = Number(
    /accepts (\d+) boundar.*expected to leave \d+ error/.exec(await page.locator('.modal .note').innerText())[1],
  );
  await window.button('Accept').click();
  await window.notice('in bulk');
  expect((await marks('s0', 'phones')).filter(({ state }) => state === 'bulk')).toHaveLength(said);
});

it('aligns typed text, lists guessed words, and realigns around a fixed boundary', async () => {
  const at = scratch();
  const { signal } = await speak('my sister found a small zorblax on the sand');
  const { window, page, marks } = await start({
    home: at('home'),
    path: writeRecording(at('corpus'), 'one', { signal }),
  });
  await window.shown('one');
  await window.press('Alt+Shift+t');
  await page.getByLabel('Transcript', { exact: true }).fill('My sister found a small zorblax on the sand.');
  await page.getByLabel('Phones of zorblax').fill('z ɔ ɹ b l æ k s');
  await window.press('Enter');
  await window.button('Align this recording').click();
  await window.notice('Aligned 1 recording');
  const aligned = await marks('one', 'phones');
  expect(aligned.map(({ text }) => text).join('')).toContain('zɔɹblæks');

  const index = aligned.findIndex(({ text }) => text === 'f');
  await window.drag(aligned[index].time, aligned[index + 1].time - 0.008, 'phones');
  const fixed = (await marks('one', 'phones'))[index];
  await window.press('Alt+r');
  await expect
    .poll(async () => (await marks('one', 'phones'))[index + 1].time)
    .toBeGreaterThan(aligned[index + 1].time);
  const realigned = await marks('one', 'phones');
  expect([realigned[index], realigned.map(({ text }) => text)]).toEqual([fixed, aligned.map(({ text }) => text)]);
  const phoneTimes = realigned.map(({ time }) => time);
  for (const { time } of await marks('one', 'words')) expect(phoneTimes).toContain(time);

  await window.press('Control+Shift+d');
  await window.notice('Aligned 1 recording');
  expect(await marks('one', 'phones')).toContainEqual(expect.objectContaining({ time: fixed.time, state: 'manual' }));
});

it('searches, replaces with a preview and undo, checks, plots, measures and evaluates', async () => {
  const at = smallCorpus();
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') }, { script: listen });
  await window.notice('Added');
  await window.press('Control+Shift+f');
  await page.getByLabel('Label', { exact: true }).fill('ʃ');
  const hit = page.getByRole('listbox', { name: 'Hits' }).getByRole('option');
  expect((await heardAfter(window, () => hit.click())).length).toBe(3200);
  await window.shown('sub/labelled');
  await page.getByLabel('Replace', { exact: true }).check();
  await page.getByLabel('Replace with').fill('ʂ');
  await hit.filter({ hasText: 'ʃ → ʂ' }).waitFor();
  await window.button('Replace all').click();
  await page.locator('.notice', { hasText: 'Replaced 1 label' }).waitFor();
  expect((await marks('sub/labelled', 'phones'))[1].text).toBe('ʂ');
  await page.locator('.notice').getByRole('button', { name: 'Undo' }).click();
  await window.notice('Undone: Replace labels, in 1 recording');
  expect((await marks('sub/labelled', 'phones'))[1].text).toBe('\\sh');

  await window.tab('Checks');
  await page.getByLabel('Inventory', { exact: true }).fill('ʃ i s t');
  await expect
    .poll(() => page.getByRole('listbox').getByRole('option').allInnerTexts())
    .toEqual([expect.stringContaining('æ not in the inventory')]);

  await window.tab('Plots');
  await page.locator('.chart circle').nth(3).hover({ force: true });
  await page.locator('.chart').getByText('æ, 200 ms').waitFor();
  await page.mouse.down();
  await page.mouse.up();
  await window.shown('sub/labelled');
  expect(await window.reading('selection')).toEqual([0.7, 0.9]);
  await window.tab('Plots');
  await window.button('Vowel chart').click();
  await window.button('Measure the vowels').click();
  await page.getByText('2 vowels from 1 of 1 recording').waitFor();

  await window.press('Alt+Shift+m');
  await window.button('Measure…').click();
  await expect.poll(() => page.getByLabel('Path').inputValue()).toBe(at('corpus'));
  await window.button('Save').click();
  await window.notice('Wrote 7 rows');
  expect(readFileSync(at('corpus/corpus.csv'), 'utf8')).toMatch(
    /file,tier,label,start,end,duration,f0,f1,f2,f3,intensity/,
  );

  await window.tab('Evaluate');
  await page.getByLabel('tier words').check();
  await window.button('Evaluate').click();
  expect(await page.getByRole('row', { name: /tier words/ }).innerText()).toMatch(/100\.0\s+50\.0\s+66\.7/);
  await page.getByRole('img', { name: 'ROC curve' }).locator('svg').waitFor();
  await window.button('Use this').click();
  await window.button('In use').waitFor();

  await page.getByText(/^Advanced: the papers/).click();
  await page.getByLabel('Experiment').selectOption('cho');
  await page.getByLabel('White').check();
  await page.getByLabel('at SNRs in dB').fill('20, 0');
  await page.getByLabel('Option to sweep').selectOption('meanFrames');
  await window.button('Evaluate').click();
  await page.getByRole('row', { name: /^white 0 dB Three AR models \(paper\) meanFrames=2/ }).waitFor();
  for (const name of ['F1 by meanFrames', 'F1 in noise: white'])
    await page.getByRole('img', { name }).locator('svg').waitFor();
});

it('steps through the differences from a colleague, and filters and resumes the corpus', async () => {
  const at = smallCorpus();
  const phones = intervals(PLANTED_SECONDS, '', 0.2, 'ʃ', 0.44, 'ɪ', 0.6, 's', 0.7, 'æ', 0.9, 't', 1, '');
  writeRecording(at('theirs'), 'labelled', { signal: PLANTED.signal, tiers: { phones } });
  const { window, page, marks, stored } = await start({ home: at('home'), path: at('corpus') });
  await window.notice('Added');
  await window.compareWith('colleague', at('theirs'));
  await page.getByRole('option', { name: /colleague has it 40 ms later/ }).click();
  await window.shown('sub/labelled');
  await window.press('Alt+o');
  await page.getByText('1 difference to settle').waitFor();
  await window.drawn();
  await window.press('Alt+y');
  expect((await marks('sub/labelled', 'phones'))[2]).toMatchObject({ time: 0.44, text: 'i' });
  await window.button('Compare').click();
  await page.getByText('100.0%').waitFor();
  await page.getByText('0 differences to settle').waitFor();

  await window.tab('Recordings');
  await page.getByLabel('Notes').fill('Creaky.');
  await page.getByLabel('Status').selectOption('flagged');
  await page.getByLabel('Show', { exact: true }).selectOption('flagged');
  await expect
    .poll(() => page.getByRole('listbox').getByRole('option').allInnerTexts())
    .toEqual([expect.stringContaining('sub/labelled')]);
  expect((await stored('sub/labelled')).recording).toMatchObject({ notes: 'Creaky.', status: 'flagged' });
  const view = await window.view();
  await window.press('Alt+Shift+w');
  await window.button(/^corpus/).click();
  await window.shown('sub/labelled');
  expect(await window.view()).toEqual({ start: expect.closeTo(view.start, 6), end: expect.closeTo(view.end, 6) });
  expect(existsSync(at('corpus/corpus.juncture-backups'))).toBe(true);
});
