// A project of 10,000 recordings and a million boundaries. Usage: node test/bench/large-corpus.ts
import { linkSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { proposedMark } from '../../core/annotation/tier.ts';
import { emptyTier, makeTier } from '../../core/annotation/tier-edits.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { identifyAudio } from '../../main/operations/import/tasks.ts';
import { newUndoStep } from '../../main/project/history.ts';
import { Project } from '../../main/project/project.ts';
import { addRecording } from '../../main/project/recordings.ts';
import { writeSettings } from '../../main/project/settings.ts';
import { launchBrowser, Window } from '../support/browser.ts';
import { editGrid } from '../support/history.ts';
import { launch } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { vowel } from '../support/synthetic.ts';
import { hardware } from './cost.ts';
import { timeToNewView } from './in-page.ts';
import { millisecondsOf, publishSteps } from './timing.ts';

const RECORDINGS = 10_000;
const SECONDS = 7;
const PHONES = [...'aaaeeiiouəəɪɛɔpttkbdɡmnnŋfssʃzvlɹjwh'];

const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const audio = writeRecording(folder, 'one', { signal: vowel(120, [700, 1200, 2600], SECONDS) });
const { facts } = await identifyAudio(audio);
const path = join(folder, 'large', 'large.juncture');
mkdirSync(join(folder, 'large'));
const project = Project.open(path);
const random = seededRandom(1);
const phone = () => PHONES[Math.floor(random() * PHONES.length)];
project.write(() => {
  writeSettings(project, { folders: [''] });
  const step = newUndoStep('Align');
  for (let i = 0; i < RECORDINGS; i++) {
    const name = `speaker${i % 100}/take${i}`;
    mkdirSync(join(folder, 'large', `speaker${i % 100}`), { recursive: true });
    linkSync(audio, project.located(`${name}.wav`));
    const id = addRecording(project, { ...facts, name, audio: `${name}.wav`, start: 0, end: SECONDS });
    const phones = Array.from({ length: 80 }, (_, k) =>
      proposedMark(0.085 * (k + 1) + 0.04 * random(), random() ** 0.2, 'aligner', phone()),
    );
    const words = phones.filter((_, k) => k % 4 === 0).map((mark) => ({ ...mark, text: phone() + phone() + phone() }));
    editGrid(project, id, step, (grid) =>
      Object.entries({ words, phones }).flatMap(([tierName, marks], position) => {
        const tier = emptyTier(grid, tierName, 'interval');
        return makeTier({ ...tier, position, marks: [...tier.marks, ...marks] });
      }),
    );
  }
});
project.close();

const home = join(folder, 'home');
const first = await launch({ home });
await first.call('/open', { path });
await first.stop();

const server = await launch({ home });
const browser = await launchBrowser();
const window = await Window.open(browser, server.url);
const { page } = window;
console.log(`${RECORDINGS} recordings with 100 boundaries each, on ${hardware()}`);
await window.button(/^large/).waitFor();
await page.waitForTimeout(1000);
const opening = page.waitForResponse('**/api/open').then((response) => response.json());
const began = performance.now();
const steps: Record<string, number[]> = {};
const reached = (step: string) => Object.assign(steps, { [step]: [performance.now() - began] });
await window.button(/^large/).dispatchEvent('click');
await page.waitForFunction(() => document.querySelector('.row') && document.querySelector('.tier-name'));
reached('Opening, to the list and the first tiers');
await page.waitForFunction(() => document.querySelector('.stage .drawing')?.ariaBusy === 'false');
reached('Opening, to the first spectrogram');

const { key, job } = await opening;
const search = (query: object) =>
  server.call(`/projects/${key}/corpus/search`, { query, limit: 200, replacement: null });
await search({ label: 'a' });
reached('Opening, until searches need not wait');
await server.call(`/projects/${key}/jobs/wait`, { id: job });
reached('Opening, until every file is checked in the background');

const QUERIES = [
  { label: 'a' },
  { label: '^[ptk]$', mode: 'pattern', before: 's', after: '[aeiou]' },
  { tier: 'phones', word: 'at', mode: 'contains' },
  { leastMs: 110 },
];
for (const query of QUERIES) {
  const times = [];
  for (let i = 0; i < 10; i++) times.push(await millisecondsOf(() => search(query)));
  steps[`A search with ${(await search(query)).total.toLocaleString('en')} hits`] = times;
}

await page.locator('#editor-input').focus();
steps['The first item of the review'] = [await timeToNewView(window, () => window.press('F9'))];
const items = [];
for (let i = 0; i < 100; i++) {
  await page.waitForTimeout(300);
  // Items that lie together share a view, which this accepts as a whole.
  items.push(await timeToNewView(window, () => window.press('Control+Enter')));
}
publishSteps('large corpus', { ...steps, 'Each next item, with its spectrogram': items });

await browser.close();
await server.stop();
rmSync(folder, { recursive: true });
