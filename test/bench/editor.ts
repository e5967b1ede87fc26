// The editor on an hour of two speakers with 40,000 phones, with pitch and formants on.
// Usage: node test/bench/editor.ts [minutes of scrolling]

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { throughout } from '../../core/annotation/annotation.ts';
import { marksChange } from '../../core/annotation/change.ts';
import { proposedMark } from '../../core/annotation/tier.ts';
import { launchBrowser, Window } from '../support/browser.ts';
import { writeChannels } from '../support/dialogue.ts';
import { launch, openProject } from '../support/server.ts';
import { readSignal, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { concatenate } from '../support/synthetic.ts';
import { hardware } from './cost.ts';
import { frameCosts, timeToNewView } from './in-page.ts';
import { publish } from './page.ts';
import { millisecondsOf, publishSteps } from './timing.ts';

const SECONDS = 3600;
const BOUNDARIES = 40_000;
const TURN_PHONES = 40;
const WORDS = 'and then we went over to the house of friends'.split(' ');
const INPUTS = 200;
const minutes = Number(process.argv[2] ?? 10);

const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const speech = concatenate(
  await Promise.all(speechSet('english', 'train').map(async ({ audioPath }) => (await readSignal(audioPath)).samples)),
);
const step = SECONDS / BOUNDARIES;
const speakerAt = (time: number) => Math.floor(time / (TURN_PHONES * step) + 1e-9) % 2;
/** A speaker's intervals of so many phones each. The two take turns. */
const tierOf = (who: number, phones: number, label: (i: number) => string) =>
  throughout(
    '',
    Array.from({ length: BOUNDARIES / phones }, (_, i) => ({
      start: i * phones * step,
      end: (i + 1) * phones * step,
      text: label(i),
    })).filter(({ start }) => speakerAt(start) === who),
    SECONDS,
  ).items;
const tiers = Object.fromEntries(
  ['Anna', 'Ben'].flatMap((name, who) => [
    [name, tierOf(who, TURN_PHONES, () => WORDS.join(' '))],
    [`${name} - words`, tierOf(who, TURN_PHONES / WORDS.length, (i) => WORDS[i % WORDS.length])],
    [`${name} - phones`, tierOf(who, 1, (i) => 'aɪʃtnu'[i % 6])],
  ]),
);
const channels = [0, 1].map((who) =>
  new Float32Array(SECONDS * 16000).map(
    (_, i) => speech[i % speech.length] * (speakerAt(i / 16000) === who ? 1 : 0.15),
  ),
);
writeChannels(
  writeRecording(join(folder, 'hour'), 'hour', { signal: { samples: channels[0], sampleRate: 16000 }, tiers }),
  channels.splice(0),
);

const home = join(folder, 'home');
const importer = await launch({ home });
let project: Awaited<ReturnType<typeof openProject>>;
const importing = await millisecondsOf(async () => {
  project = await openProject(importer.call, join(folder, 'hour'));
});
// Words and phones as aligning leaves them: proposals, of which one in seven is doubtful.
const { recording, grid } = await project.read('hour');
for (const tier of grid.tiers.filter(({ name }) => name.includes(' - '))) {
  const proposed = tier.marks.map(({ time, text }, i) => proposedMark(time, i % 7 ? 0.95 : 0.5, 'aligner', text));
  await project.edit(recording.id, marksChange(tier, tier.marks, proposed));
}
await importer.call('/display', { pitch: true, formants: true });
await importer.stop();

const server = await launch({ home });
const browser = await launchBrowser();
const window = await Window.open(browser, server.url, { viewport: { width: 1920, height: 1080 } });
const { page } = window;
const devtools = await page.context().newCDPSession(page);

const perFrame = (input: (i: number) => Promise<unknown>) =>
  frameCosts(window, async () => {
    for (let i = 0; i < INPUTS; i++) await input(i);
  });

async function selecting(): Promise<number[]> {
  const { x, y } = await window.spot((await window.view()).start + 1);
  await page.mouse.move(x, y);
  await page.mouse.down();
  return perFrame((i) => page.mouse.move(x + 3 * i, y)).finally(() => page.mouse.up());
}

console.log(`The editor at 1920×1080, drawn without a GPU, on ${hardware()}`);
const steps: Record<string, number[]> = { 'Importing the TextGrid, the first time': [importing] };
await window.button(/^hour/).waitFor();
await page.waitForTimeout(1000);
const firstView = await millisecondsOf(async () => {
  await window.button(/^hour/).dispatchEvent('click');
  await page.waitForFunction(() => document.querySelector('.stage .drawing')?.ariaBusy === 'false');
});
steps['The first view, from a click on the project'] = [firstView];

await page.locator('.overview canvas').first().waitFor();
const overview = await page.locator('.overview').boundingBox();
const jumps = [];
for (let i = 1; i <= 40; i++) {
  // As a person would, it looks before it jumps again.
  await page.waitForTimeout(400);
  jumps.push(
    await timeToNewView(window, () =>
      page.mouse.click(overview.x + 120 + ((i * 397) % (overview.width - 150)), overview.y + 15),
    ),
  );
}
steps['The spectrogram after a jump'] = jumps;

const { start } = await window.view();
const held = (Math.ceil((start + 0.5) / step / TURN_PHONES) * TURN_PHONES + 2) * step;
const grip = await window.spot(held, `${['Anna', 'Ben'][speakerAt(held)]} - phones`);
await page.mouse.move(grip.x, grip.y);
await page.mouse.down();
steps['A frame of dragging a boundary'] = await perFrame((i) => page.mouse.move(grip.x + 18 * Math.sin(i), grip.y));
await page.mouse.up();
steps['A frame of selecting'] = await selecting();
steps['A frame of scrolling'] = await perFrame(() => page.mouse.wheel(60, 0));
steps['A frame of zooming between 5 s and the hour'] = await perFrame((i) =>
  page.mouse.wheel(0, i < INPUTS / 2 ? 33 : -33),
);
publishSteps('editor', steps);

async function memory(): Promise<string[]> {
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  const resident = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'))[1]) / 1024;
  return [((usedSize + backingStorageSize) / 2 ** 20).toFixed(1), resident.toFixed(0)];
}

async function scrollFor(seconds: number): Promise<void> {
  for (let i = 0, end = Date.now() + 1000 * seconds; Date.now() < end; i++) {
    await page.mouse.wheel(Math.floor(i / 1000) % 2 ? 400 : -400, 0);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
}

if (minutes > 0) {
  await scrollFor(30);
  const full = await memory();
  await scrollFor(60 * minutes);
  publish(
    'editor memory',
    ['Memory, MB', 'Seconds of scrolling', 'The page', 'The main process'],
    [
      ['Once the caches are full', 30, ...full],
      ['Later', 30 + 60 * minutes, ...(await memory())],
    ],
  );
}

await browser.close();
await server.stop();
rmSync(folder, { recursive: true });
