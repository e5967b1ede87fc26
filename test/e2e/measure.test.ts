import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { throughout } from '../../core/annotation/annotation.ts';
import { appStarter } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';
import { syntheticVowels } from '../support/synthetic-vowels.ts';

const start = appStarter();

it('charts each speaker’s vowels, puts doubtful ones right, and has that in the table', async () => {
  const at = scratch();
  for (const voice of ['man', 'woman'] as const) {
    const { signal, vowels } = syntheticVowels(voice, 5, 1, 16000);
    // Two of the man's tokens of [i] pass for [u], and so lie far from the others.
    if (voice === 'man') for (const i of [0, 10]) vowels[i].text = 'u';
    const { items } = throughout('phones', vowels, signal.samples.length / 16000);
    writeRecording(at('corpus'), voice, { signal, tiers: { phones: items } });
  }
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  const save = async (notice: string) => {
    await expect.poll(() => page.getByLabel('Path').inputValue()).toBe(at('corpus'));
    await window.button('Save').click();
    await window.notice(notice);
  };
  await window.notice('Added');
  await window.tab('Plots');
  await window.button('Vowel chart').click();
  await page.getByLabel(/Find each speaker’s settings/).check();
  await window.button('Measure the vowels').click();
  await page.getByText('100 vowels from 2 of 2 recordings').waitFor();
  const chart = page.getByRole('img', { name: 'Vowel chart' }).locator('svg');
  await expect.poll(() => chart.getByText(/man$/).allTextContents()).toEqual(['man', 'woman']);
  const [box, pane] = [await chart.boundingBox(), await page.locator('.screen').boundingBox()];
  expect(Math.min(box.width / pane.width, box.height / pane.height)).toBeGreaterThan(0.65);

  await window.button('Look at 2 doubtful…').click();
  await page.getByRole('button', { name: /Ceiling 8750/ }).waitFor();
  await window.press('3');
  await page.getByRole('dialog', { name: /2 of 2/ }).waitFor();
  await window.press('Delete');
  await page.getByText(/99 vowels .* You left out 1\./).waitFor();
  const choices = async () => (await marks('man', 'formants')).map(({ text }) => text);
  expect(await choices()).toEqual([expect.stringMatching(/^u: [45]\d\d0 Hz$/), 'u: left out']);

  await page.getByLabel('Scale').selectOption('lobanov');
  await page.getByRole('group', { name: 'Vowels shown' }).getByRole('button', { name: 'ɝ' }).click();
  await page.getByText('It shows 89.').waitFor();
  await chart.getByText('F1 (Lobanov, z)').waitFor();
  await window.button('Save as SVG…').click();
  await save('Saved the figure');
  const svg = readFileSync(at('corpus/Vowel chart.svg'), 'utf8');
  expect([svg.includes('>æ<'), svg.includes('>ɝ<'), /var\(|currentColor/.test(svg)]).toEqual([true, false, false]);
  await window.button('Save as PNG…').click();
  await save('Saved the figure');
  expect(readFileSync(at('corpus/Vowel chart.png')).readUInt32BE(16) / box.width).toBeCloseTo(300 / 96, 1);

  await window.press('Control+Shift+f');
  await page.getByLabel('Label', { exact: true }).fill('u');
  await window.press('Alt+Shift+m');
  await page.getByLabel('Only the hits of the search').check();
  await page.getByLabel('Measure at').selectOption('points');
  await window.button('Measure…').click();
  await save('Wrote 12 rows');
  const table = readFileSync(at('corpus/corpus.csv'), 'utf8');
  const rows = parse(table, { columns: true, bom: true });
  expect([table[0], ...rows.slice(0, 3).map(({ analysis, f1_20 }) => `${analysis} ${f1_20 > 0}`)]).toEqual([
    '\ufeff',
    'chosen true',
    'smoothest true',
    'left out false',
  ]);

  await window.tab('Editor');
  await page.locator('#editor-input').focus();
  await window.press('Control+z');
  await expect.poll(choices).toHaveLength(1);
});

it('takes a person’s voice onset time and pitch into the table and the methods, through aligning again', async () => {
  const at = scratch();
  const text = 'Take two pots of tea.';
  writeRecording(at('corpus'), 'a', { signal: (await speak(text)).signal, text });
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('a');
  await window.press('Control+Shift+l');
  await window.notice('Aligned');

  await window.press('Control+Shift+v');
  await page.getByText(/ms, confidence \d+/).waitFor();
  const found = Number.parseInt(await page.locator('.voice-onset-time b').textContent(), 10);
  await window.press('ArrowRight', 'ArrowRight');
  await page.getByText(`${found + 2} ms, as you set it`).waitFor();
  const box = await page
    .getByRole('img', { name: /The stop/ })
    .locator('.voicing path')
    .boundingBox();
  await page.mouse.move(box.x, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + 40, box.y + 50);
  await page.mouse.up();
  const dragged = Number.parseInt(await page.locator('.voice-onset-time b').textContent(), 10);
  expect(dragged).toBeGreaterThan(found + 2);
  await window.press('Escape');

  const [, vowel, next] = (await marks('a', 'phones')).filter((mark) => mark.text !== '');
  await window.click((vowel.time + next.time) / 2, 'phones');
  await window.press('Shift+F5');
  const pitchEdits = async () => (await marks('a', 'pitch')).map((mark) => mark.text);
  await window.saved();
  await expect.poll(pitchEdits).toEqual(['halved', 'as tracked']);
  await window.press('Control+Shift+l', 'Alt+Shift+m');
  await page.getByLabel('phones', { exact: true }).check();
  await page.getByLabel('Add voice quality').check();
  await window.button('Measure…').click();
  await expect.poll(() => page.getByLabel('Path').inputValue()).toBe(at('corpus'));
  await window.button('Save').click();
  await window.notice(/Wrote \d+ rows/);
  const rows = parse(readFileSync(at('corpus/corpus.csv'), 'utf8'), { columns: true, bom: true });
  expect([Math.round(1000 * rows[0].vot), rows[0].vot_checked, rows[1].pitch_edit]).toEqual([dragged, 'yes', 'halved']);
  expect(Number(rows[1].f0)).toBeLessThan(0.7 * Math.max(...rows.map(({ f0 }) => Number(f0))));

  await window.press('Control+Shift+F2');
  await expect
    .poll(() => page.getByRole('dialog').getByRole('textbox').inputValue())
    .toContain('of 1 stop and the pitch of 1 stretch by hand');
});
