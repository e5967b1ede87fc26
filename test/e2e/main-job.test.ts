import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAnnotation } from '../../core/formats/index.ts';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { PLANTED, PLANTED_SECONDS, smallCorpus } from '../support/corpus.ts';
import { hasPraat, readWithPraat } from '../support/praat.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { tone } from '../support/synthetic.ts';

const start = appStarter();

it('opens a folder, proposes, corrects, reopens and exports', async () => {
  const at = smallCorpus();
  const first = await start({ home: at('home') }, { script: listen });
  const { window, page } = first;
  const phones = () => first.marks('bare', 'phones');

  await window.button('Open a folder').click();
  await window.pick(at('corpus'));
  await window.shown('bare');
  await expect.poll(() => page.getByRole('listbox', { name: 'Recordings' }).getByRole('option').count()).toBe(2);
  await page.locator('.overview canvas').first().waitFor();

  await window.button('Propose boundaries').click();
  await page.getByLabel('Method').selectOption('spectral');
  await window.button('All recordings').click();
  await window.notice('Proposed');
  await page.locator('.tier-name').waitFor();
  const proposed = await phones();
  const [, a, b, c, d, e] = proposed.map(({ time }) => time);

  await window.click((a + b) / 2, 'phones');
  const played = await heardAfter(window, () => window.press('Tab'));
  expect(played.length).toBe(Math.round(b * 16000) - Math.round(a * 16000));
  await page.keyboard.type('ʃ"x');
  await window.drag(b, b + 0.03, 'phones');
  await window.click(c, 'phones');
  await window.press('Enter');
  await window.click(d, 'phones');
  await window.press('Alt+Backspace');
  await window.click(e + 0.04);
  await window.press('Enter');
  const corrected = await phones();
  expect(corrected.slice(1, 6).map(({ text, state }) => [text, state])).toEqual([
    ['ʃ"x', 'proposed'],
    ['', 'manual'],
    ['', 'accepted'],
    ['', 'proposed'],
    ['', 'manual'],
  ]);
  expect(corrected.slice(1, 6).map(({ time }) => time)).toEqual([
    a,
    expect.closeTo(b + 0.03, 2),
    c,
    e,
    expect.closeTo(e + 0.04, 2),
  ]);

  await window.press(...new Array(5).fill('Control+z'));
  await expect.poll(phones).toEqual(proposed);
  await window.press(...new Array(5).fill('Control+y'));
  await expect.poll(phones).toEqual(corrected);
  await window.press('F7');
  await window.notice('Nothing new to propose');
  expect(await phones()).toEqual(corrected);

  await first.server.stop('SIGKILL');
  writeRecording(at('corpus'), 'later', { signal: tone(200, 1) });
  const second = await start({ home: at('home') });
  await second.window.button(/^corpus/).click();
  await second.window.notice('Added 1 recording');
  await second.window.shown('bare');
  expect(await second.marks('bare', 'phones')).toEqual(corrected);
  await second.window.press('Control+z');
  await expect.poll(async () => (await second.marks('bare', 'phones')).length).toBe(corrected.length - 1);
  await second.window.press('Control+y');
  await expect.poll(() => second.marks('bare', 'phones')).toEqual(corrected);

  const theirs = readFileSync(at('corpus/sub/labelled.TextGrid'), 'utf8');
  await second.window.button('Export').click();
  await second.window.press('Enter');
  expect(await second.page.getByRole('dialog', { name: 'Replace 1 file?' }).innerText()).toContain(
    'labelled.TextGrid (Juncture did not write it)',
  );
  await second.window.button('Keep them, export the rest').click();
  await second.window.notice('Exported 1 file');
  expect(readFileSync(at('corpus/sub/labelled.TextGrid'), 'utf8')).toBe(theirs);
  const items = corrected.map(({ time, text }, i) => ({
    start: time,
    end: corrected[i + 1]?.time ?? PLANTED_SECONDS,
    text,
  }));
  const expected = {
    start: 0,
    end: PLANTED.signal.samples.length / 16000,
    tiers: [{ name: 'phones', kind: 'interval', items }],
  };
  expect(readAnnotation(readFileSync(at('corpus/bare.TextGrid')), 'bare').annotation).toEqual(expected);
  if (hasPraat) expect(readWithPraat(at('corpus/bare.TextGrid'))).toEqual(expected);
});

it('makes its own sample, says that it is synthetic, and opens a dropped folder', async () => {
  const at = smallCorpus();
  const { window, page, marks } = await start({ home: at('home') });
  await window.button('Try a synthetic sample').click();
  await window.shown('synthetic-1');
  await window.press('Control+Shift+d');
  await window.notice('Aligned 1 recording');
  expect((await marks('synthetic-1', 'words')).map(({ text }) => text).join(' ')).toContain('speech is synthetic');

  const dataTransfer = await page.evaluateHandle(
    (address) => {
      const data = new DataTransfer();
      data.setData('text/uri-list', address);
      return data;
    },
    `file://${at('corpus')}`,
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await window.shown('bare');
});
