import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import type { Window } from '../support/browser.ts';
import { intervals } from '../support/corpus.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { signalOf, tone, vowel } from '../support/synthetic.ts';

const start = appStarter();

async function showing(signal, tiers?) {
  const at = scratch();
  const path = writeRecording(at('corpus'), 'one', { signal, tiers });
  const app = await start({ home: at('home'), path }, { script: listen });
  await app.window.shown('one');
  return app;
}

/** Moves the pointer to the darkest pixel of the spectrogram at a time, and reads the frequency there. */
async function darkestHz(window: Window, time: number): Promise<number> {
  await window.drawn();
  const { x } = await window.spot(time);
  const y = await window.page.locator('.stage .spectrum').evaluate((canvas: HTMLCanvasElement, pageX) => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const { data } = canvas.getContext('2d').getImageData(((pageX - left) / width) * canvas.width, 0, 1, canvas.height);
    const greys = data.filter((_, i) => i % 4 === 1);
    const darkest = Math.min(...greys);
    return top + (((greys.indexOf(darkest) + greys.lastIndexOf(darkest) + 1) / 2) * height) / canvas.height;
  }, x);
  await window.page.mouse.move(x, y);
  return (await window.reading('pointer'))[0];
}

it('shows each channel’s tone at its frequency, in broad and narrow band', async () => {
  const at = scratch();
  const [left, right] = [tone(1000, 1).samples, tone(3000, 1).samples];
  const wav = Buffer.from(
    encodeWav({
      samples: Float32Array.from({ length: 32000 }, (_, i) => (i % 2 ? right : left)[i >> 1]),
      sampleRate: 16000,
    }),
  );
  wav.writeUInt16LE(2, 22);
  wav.writeUInt32LE(64000, 28);
  wav.writeUInt16LE(4, 32);
  writeFileSync(at('stereo.wav'), wav);
  const { window, page } = await start({ home: at('home'), path: at('stereo.wav') });
  await window.shown('stereo');
  await page.getByLabel('Channel').selectOption('0');
  expect(Math.abs((await darkestHz(window, 0.5)) - 1000)).toBeLessThan(60);
  await page.getByLabel('Channel').selectOption('1');
  await window.press('Alt+b');
  expect(Math.abs((await darkestHz(window, 0.5)) - 3000)).toBeLessThan(30);
});

it('zooms at the pointer down to single samples, with positive upward', async () => {
  const { window, page } = await showing(signalOf(1, 16000, (time) => (time < 0.3 ? 0.5 : -0.5)));
  const { x, y } = await window.spot(0.3);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await window.view()).end).toBeLessThan(0.9);
  expect(Math.abs((await window.spot(0.3)).x - x)).toBeLessThan(2);
  await page.keyboard.down('Control');
  for (let i = 0; i < 30; i++) await page.mouse.wheel(0, -40);
  await page.keyboard.up('Control');
  await expect.poll(() => window.view().then(({ start, end }) => Math.round((end - start) * 16000))).toBe(12);
  await window.press('Home');
  await window.drawn();
  const inkRow = () =>
    page.locator('.stage .drawing').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d').getImageData(canvas.width / 2, 23, 1, 140);
      return data.filter((_, i) => i % 4 === 0).findIndex((red) => red < 170);
    });
  expect(await inkRow()).toBeLessThan(10);
  await window.press('End');
  await expect.poll(inkRow).toBeGreaterThan(120);
});

it('reads out pitch, formants and intensity at the cursor', async () => {
  const { window } = await showing(vowel(120, [700, 1200, 2600, 3500, 4500], 1));
  await window.press('Alt+p', 'Alt+m', 'Alt+i');
  await window.click(0.5);
  await expect.poll(() => window.reading('f0')).toEqual([120]);
  await expect.poll(async () => (await window.reading('intensity'))[0]).toBeGreaterThan(50);
  expect(Math.abs((await window.reading('F1'))[0] - 700)).toBeLessThan(50);
  expect(Math.abs((await window.reading('F2'))[0] - 1200)).toBeLessThan(50);
});

it('plays exactly the samples asked for, loops, slows down, and follows', async () => {
  const ramp = signalOf(3, 16000, (time) => time / 3);
  const { window, page } = await showing(ramp, { phones: intervals(3, '', 0.5, 'a', 0.75, '') });
  const heard = async (key: string) => {
    await window.press('Escape');
    const { length, first } = await heardAfter(window, () => window.press(key));
    return [Math.round(first * 300) / 100, length];
  };
  await window.click(0.6, 'phones');
  expect(await heard('Tab')).toEqual([0.5, 4000]);
  expect(await heard('Shift+Tab')).toEqual([0, 48000]);
  await window.press('ArrowRight');
  expect(await heard('Control+,')).toEqual([0.55, 3200]);
  expect(await heard('Control+.')).toEqual([0.75, 3200]);
  expect(await heard('Space')).toEqual([0.55, 6400]);
  await window.press('Alt+w');
  expect((await heard('Space'))[1]).toBe(12800);

  await window.press('Alt+w', 'Alt+l');
  await heard('Control+.');
  await expect.poll(() => page.evaluate('heard.length')).toBeGreaterThan(2);
  await window.press('Escape', 'Alt+l', 'Control+i', 'Control+i');
  await heard('Tab');
  await expect.poll(async () => (await window.view()).start).toBeGreaterThan(1.5);
});

it('gives a view that was scrolled its own spectrogram, even where the page has no thread to fetch it', async () => {
  const at = scratch();
  const path = writeRecording(at('corpus'), 'one', {
    signal: signalOf(20, 16000, (time) => Math.sin(2 * Math.PI * (time < 10 ? 1000 : 3000) * time) / 2),
  });
  const { window, page } = await start({ home: at('home'), path });
  await window.shown('one');
  await page.route(/courier\.worker/, (route) => route.abort());
  await page.reload();
  await window.shown('one');
  const { x, y } = await window.spot(1);
  await page.mouse.move(x, y);
  for (let i = 0; i < 20; i++) await page.mouse.wheel(70, 0);
  await expect.poll(async () => (await window.view()).start).toBeGreaterThan(10);
  expect(Math.abs((await darkestHz(window, (await window.view()).start + 1)) - 3000)).toBeLessThan(60);
});

it('moves the view by dragging in the overview', async () => {
  const { window, page } = await showing(tone(300, 20));
  const region = await page.locator('.overview [part~=region]').boundingBox();
  await page.mouse.move(region.x + region.width / 2, region.y + 10);
  await page.mouse.down();
  await page.mouse.move(region.x + 2.5 * region.width, region.y + 10, { steps: 10 });
  await page.mouse.up();
  expect(await window.view()).toEqual({ start: expect.closeTo(10, 0), end: expect.closeTo(15, 0) });
});
