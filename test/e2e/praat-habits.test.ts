import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAnnotation } from '../../core/formats/index.ts';
import { appStarter } from '../support/app.ts';
import { intervals } from '../support/corpus.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { concatenate, vowel } from '../support/synthetic.ts';

const start = appStarter();
const FORMANTS = [700, 1200, 2600, 3500, 4500];

it('queries, copies, goes to a time and saves, by keys and by right-click', async () => {
  const at = scratch();
  const signal = { sampleRate: 16000, samples: concatenate([100, 160].map((f0) => vowel(f0, FORMANTS, 1).samples)) };
  writeRecording(at('corpus'), 'one', {
    signal,
    tiers: { phones: intervals(2, '', 0.2, 'a', 0.6, 'b<', 1.2, 'a', 1.6, '') },
  });
  writeRecording(at('corpus'), 'two', { signal: vowel(120, FORMANTS, 1) });
  const { window, page, marks, stored } = await start({ home: at('home'), path: at('corpus') });
  const labels = async () => (await marks('one', 'phones')).map(({ text }) => text);
  const goTo = async (text: string) => {
    await window.press('Control+Shift+g');
    await window.answer(text);
  };
  await window.notice('Added');
  await window.shown('one');

  // Praat's queries, which change nothing.
  const before = await stored('one');
  const told = async (key: string, name: string) => {
    await window.press(key);
    return Number(/: ([\d.]+)/.exec(await window.notice(name))[1]);
  };
  await goTo('0:00.5');
  for (const n of [1, 2, 3, 4]) expect((await told(`F${n}`, `F${n} at 0.5000 s`)) / FORMANTS[n - 1]).toBeCloseTo(1, 1);
  const level = 10 * Math.log10(signal.samples.subarray(3200, 12800).reduce((sum, x) => sum + x * x, 0) / 9600 / 4e-10);
  await goTo('0.2 - 0.8');
  expect(await told('F8', 'Mean intensity from 0.2000 to 0.8000 s')).toBeCloseTo(level, 0);
  await goTo('0.5 to 1.5');
  expect(Math.abs((await told('F5', 'Mean f0')) - 130)).toBeLessThan(2);
  await page
    .locator('.acoustics')
    .getByText(/^(129|130|131) Hz$/)
    .waitFor();
  await window.menuAt(await window.spot(0.3));
  await window.choose('Glottal pulses');
  const pulses = async () => {
    const [from, to] = [await window.spot(0.205), await window.spot(0.405)];
    return page.locator('.stage .drawing').evaluate(
      (canvas: HTMLCanvasElement, [left, right]) => {
        const { data } = canvas
          .getContext('2d')
          .getImageData(left - canvas.getBoundingClientRect().x, 23, right - left, 1);
        return data.filter((red, i) => i % 4 === 0 && data[i + 2] - red > 80).length;
      },
      [from.x, to.x],
    );
  };
  await goTo('1.3 - 1.5');
  await expect.poll(async () => Math.abs((await pulses()) - 20)).toBeLessThanOrEqual(1);
  await window.press('Control+l');
  const slice = page.getByRole('region', { name: 'Spectral slice' });
  await slice.getByText('from 1.3000 to 1.5000 s').waitFor();
  // Above the voice's own lowest harmonics, the highest point is the harmonic of 160 Hz that is nearest to F1.
  const curve = await slice.locator('g[stroke="var(--accent)"] > path').first().getAttribute('d');
  const heights = curve
    .slice(1)
    .split('L')
    .map((point) => Number(point.split(',')[1]));
  expect((5000 * heights.indexOf(Math.min(...heights.slice(heights.length / 12)))) / (heights.length - 1)).toBeCloseTo(
    640,
    -1.5,
  );
  await window.press('Control+l');
  expect(await stored('one')).toEqual(before);

  // Labels through the clipboard, and a boundary's time.
  await goTo('0.3 - 1');
  await window.press('Control+c');
  await window.click(1.4, 'phones');
  await window.press('Control+v');
  expect(await labels()).toEqual(['', 'a', 'b<', 'a', 'b<']);
  await window.menuAt(await window.spot(1.8, 'phones'));
  await window.choose('Cut labels');
  await window.menuAt(await window.spot(0.1, 'phones'));
  await window.choose('Paste labels');
  await expect.poll(labels).toEqual(['b<', 'a', 'b<', 'a', '']);
  await window.menuAt(await window.spot(0.6, 'phones'));
  await window.choose('Move to a time');
  await page.getByRole('dialog').getByRole('textbox').fill('1.3');
  await window.press('Enter');
  await page.getByText('Give a time from 0.2001 to 1.1999 s').waitFor();
  await window.answer('+25 ms');
  expect((await marks('one', 'phones'))[2]).toMatchObject({ time: 0.625, state: 'manual' });

  // Ctrl+S asks the first time, and after that only for a file that another program has changed.
  const exported = () => readFileSync(at('corpus/one.TextGrid'), 'utf8');
  await window.press('Control+s');
  await page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
  await window.button('Replace').click();
  await window.notice('Exported 1 file');
  await window.press('Shift+ArrowRight', 'Control+s');
  await window.notice('Exported 1 file');
  expect(exported()).toContain('0.635');
  writeFileSync(at('corpus/one.TextGrid'), `${exported()}\n`);
  await window.press('Control+s');
  await page.getByRole('dialog', { name: 'Replace 1 file?' }).getByRole('button', { name: 'Cancel' }).click();

  // The selection, the hits and the view as files.
  await window.click(0.4, 'phones');
  await window.press('Alt+Shift+c');
  await window.button('Save').click();
  await window.notice('with its TextGrid');
  const clip = readAnnotation(readFileSync(at('corpus clips/one_0000200.TextGrid')), 'clip').annotation;
  expect(clip.tiers[0].items).toEqual([{ start: 0, end: 0.435, text: 'a' }]);
  const saveAs = async (button: string, said: string) => {
    await window.button(button).click();
    await expect.poll(() => page.getByLabel('Path').inputValue()).toBe(at('corpus'));
    await window.button('Save').click();
    await window.notice(said);
  };
  await window.tab('Search');
  await page.getByLabel('Label', { exact: true }).fill('a');
  await window.button('WAV…').click();
  await window.button('Save').click();
  await window.notice('Saved 2 clips');
  expect(readdirSync(at('corpus clips'))).toHaveLength(6);
  await saveAs('CSV…', 'Wrote 2 hits');
  expect(existsSync(at('corpus/corpus hits.csv'))).toBe(true);
  for (const format of ['SVG', 'PNG']) {
    await window.press('Alt+Shift+e');
    await saveAs(`Save as ${format}…`, 'Saved the figure');
  }
  const texts = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('svg > text')].map(
        (each) => each.textContent,
      ),
    readFileSync(at('corpus/one 0.00-2.00.svg'), 'utf8'),
  );
  expect(texts).toEqual(expect.arrayContaining(['b<', 'a', 'phones', 'Time (s)', 'Frequency (Hz)']));
  const png = readFileSync(at('corpus/one 0.00-2.00.png'));
  // 160 mm at 300 dots to the inch.
  expect([png.readUInt32BE(16), png.toString('latin1', 37, 41), png.readUInt32BE(41)]).toEqual([1890, 'pHYs', 11811]);

  await window.menuAt(
    await page
      .locator('.tier-name')
      .boundingBox()
      .then(({ x, y }) => ({ x: x + 30, y: y + 20 })),
  );
  await window.choose('Rename tier');
  await window.answer('segments');
  await page.locator('.tier-name', { hasText: 'segments' }).waitFor();
  await window.tab('Recordings');
  await page.getByRole('option', { name: /two/ }).click({ button: 'right' });
  await window.shown('two');
  await window.choose('Flag or unflag');
  await expect.poll(async () => (await stored('two')).recording.status).toBe('flagged');
});
