// Takes the manual's screenshots, of the synthetic sample. The README's is of the desktop app, and so needs a screen. One needs whisper-small.
// Usage: npm run build && xvfb-run -s '-screen 0 1360x790x24' node test/pictures.ts
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { throughout } from '../core/annotation/annotation.ts';
import { launchBrowser, Window } from './support/browser.ts';
import { dialogue, writeChannels } from './support/dialogue.ts';
import { ELECTRON, isolated, ROOT, windowOf } from './support/electron.ts';
import { shareModels } from './support/models.ts';
import { launch } from './support/server.ts';
import { writeRecording } from './support/spoken-corpus.ts';
import { SENTENCES } from './support/synthetic-speech.ts';
import { syntheticVowels } from './support/synthetic-vowels.ts';

const home = mkdtempSync(join(tmpdir(), 'juncture-pictures-'));
const imagePath = (name: string) => join(ROOT, 'docs/images', `${name}.png`);

async function correctSample(window: Window): Promise<void> {
  await window.button('Try a synthetic sample').click();
  await window.notice('Added');
  await window.shown('synthetic-1');
  await window.press('Control+Shift+l');
  await window.notice('Aligned');
  await window.drag(0.2, 1.75);
  await window.press('Alt+n', 'Alt+p', 'Alt+m');
  await window.click(0.21, 'phones');
  await window.press('ArrowRight', ...new Array(4).fill('Enter'), 'Control+ArrowRight', 'ArrowRight', 'Enter', 'Enter');
  await window.click(1.33, 'phones');
}

const { args, env } = isolated({ home: join(home, 'desktop') });
const desktop = await _electron.launch({ executablePath: ELECTRON, args: [ROOT, ...args], env });
const own = windowOf(await desktop.firstWindow());
await desktop.evaluate(({ BrowserWindow, screen }) =>
  BrowserWindow.getAllWindows()[0].setBounds(screen.getPrimaryDisplay().bounds),
);
await correctSample(own);
await own.saved();
await own.page.mouse.move(780, 5);
await own.page.waitForTimeout(1500);
// A picture of the page alone would lack the system's menu bar.
const whole = await desktop.evaluate(async ({ desktopCapturer, screen }) => {
  const [source] = await desktopCapturer.getSources({
    types: ['screen'],
    thumbnailSize: screen.getPrimaryDisplay().size,
  });
  return source.thumbnail.toPNG().toString('base64');
});
writeFileSync(imagePath('editor'), whole, 'base64');
await desktop.close();

shareModels();
const server = await launch({ home });
const browser = await launchBrowser();
const window = await Window.open(browser, server.url, { viewport: { width: 1360, height: 760 } });
const { page } = window;

async function take(name: string, clip?: { x: number; y: number; width: number; height: number }): Promise<void> {
  await page.mouse.move(780, 5);
  await page.waitForTimeout(1500);
  await page.screenshot({ path: imagePath(name), clip });
}

await take('start', { x: 300, y: 200, width: 760, height: 360 });
await correctSample(window);

await window.press('Alt+Shift+e');
await page.locator('.figure-preview').waitFor();
await take('figure', await page.getByRole('dialog').boundingBox());
await window.press('Escape');
await window.drag(1.2, 1.5);
await window.press('Alt+n', 'Alt+f', 'Control+l');
await window.click(1.33, 'phones');
await take('analyses');
await window.press('Alt+f', 'Control+l');

await window.press('Alt+p', 'Alt+m', 'F9');
await take('review');

await window.press('Escape', 'Alt+Shift+k', 'Control+Shift+f');
await page.getByLabel('How to match').selectOption('pattern');
await page.getByLabel('Label', { exact: true }).fill('^[sz]$');
await page.getByRole('listbox', { name: 'Hits' }).getByRole('option').nth(3).click();
await window.tab('IPA');
await take('search');
await window.press('Control+Shift+f');
await page.getByLabel('Label', { exact: true }).fill('^[szʃfθ]$');
await window.press('Control+Shift+F10');
await take('tokens');
await window.press('Alt+Shift+5');

await window.press('Control+Shift+v');
await page.getByText(/ms, confidence/).waitFor();
await take('voice-onset', await page.getByRole('dialog').boundingBox());
await window.press('Escape');

const texts = SENTENCES.slice(0, 7);
const talk = await dialogue(texts, -0.8);
writeChannels(writeRecording(join(home, 'interviews'), 'interview', { signal: talk.signal }), talk.channels);
await window.press('Alt+Shift+k', 'Control+Shift+o');
await window.pick(join(home, 'interviews'));
await window.shown('interview');
await window.tab('Details');
await window.press('Alt+v', 'Control+e');
await window.notice('Found');
for (const [i, text] of texts.slice(0, 3).entries()) {
  if (i < 2) {
    await window.press('Alt+Shift+a');
    await window.answer(['Anna', 'Ben'][i]);
  }
  await page.keyboard.type(text);
  await window.press('Enter');
  await window.saved();
}
await window.press('ArrowUp', 'ArrowUp');
await take('transcribe');

writeFileSync(
  join(home, 'speakers.csv'),
  'speaker,language,formant_ceiling,village\nAnna,,,Ost\nBen,en-gb,5000,Nord\n',
);
await window.press('Alt+Shift+1', 'Alt+Shift+8');
await window.button('Read a table…').click();
await window.pick(join(home, 'speakers.csv'));
await window.notice('Read');
await take('speakers', { x: 0, y: 0, width: 1360, height: 300 });

writeChannels(writeRecording(join(home, 'untranscribed'), 'talk', { signal: talk.signal }), talk.channels);
await window.press('Control+Shift+o');
await window.pick(join(home, 'untranscribed'));
await window.shown('talk');
await window.press('Control+Shift+r');
await window.button('This recording').click();
await page.getByText(/^Drafted/).waitFor({ timeout: 300_000 });
await window.press('Control+e', 'Enter', 'Alt+w');
await take('draft');

for (const voice of ['man', 'child'] as const) {
  const { signal, vowels } = syntheticVowels(voice, 12, 1);
  const { items } = throughout('phones', vowels, signal.samples.length / signal.sampleRate);
  writeRecording(join(home, 'vowels'), voice, { signal, tiers: { phones: items } });
}
await window.press('Control+Shift+o');
await window.pick(join(home, 'vowels'));
await window.notice('Added 2');
await window.shown('child');
await window.click(0.8, 'phones');
await window.press('Control+Shift+k');
await take('formants', { x: 90, y: 60, width: 1180, height: 680 });

await window.press('Escape', 'Alt+Shift+6');
await window.button('Vowel chart').click();
await page.getByLabel(/Find each speaker’s settings/).check();
await window.button('Measure the vowels').click();
await page.getByText(/vowels from/).waitFor();
await take('vowels');

await browser.close();
await server.stop();
rmSync(home, { recursive: true });
