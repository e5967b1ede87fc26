// Tokens side by side, with 10,000 hits among 100,000 phones of real speech: in ten long recordings, and in 1,000 short ones.
//   npm run build && node test/bench/tokens.ts
import { linkSync, mkdtempSync, rmSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { proposedMark } from '../../core/annotation/tier.ts';
import { emptyTier, makeTier } from '../../core/annotation/tier-edits.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { identifyAudio } from '../../main/operations/import/tasks.ts';
import { newUndoStep } from '../../main/project/history.ts';
import { Project } from '../../main/project/project.ts';
import { addRecording } from '../../main/project/recordings.ts';
import { launchBrowser, Window } from '../support/browser.ts';
import { editGrid } from '../support/history.ts';
import { launch } from '../support/server.ts';
import { readSignal, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { concatenate } from '../support/synthetic.ts';
import { hardware } from './cost.ts';
import { frameCosts } from './in-page.ts';
import { publishSteps } from './timing.ts';

const PHONES = 100_000;
const PHONE_SECONDS = 0.085;
const LABELS = [...'saɪtnuəkil'];
const OPENINGS = 10;

const speech = concatenate(
  await Promise.all(speechSet('english', 'train').map(async ({ audioPath }) => (await readSignal(audioPath)).samples)),
);

async function writeProject(folder: string, recordings: number): Promise<string> {
  const [count, random] = [PHONES / recordings, seededRandom(1)];
  const end = Math.ceil((count + 2) * PHONE_SECONDS);
  const samples = new Float32Array(end * 16000).map((_, i) => speech[i % speech.length]);
  const audio = writeRecording(folder, 'take0', { signal: { samples, sampleRate: 16000 } });
  const { facts } = await identifyAudio(audio);
  const project = Project.open(join(folder, 'corpus.juncture'));
  project.write(() => {
    const step = newUndoStep('Align');
    for (let i = 0; i < recordings; i++) {
      if (i > 0) linkSync(audio, join(folder, `take${i}.wav`));
      const id = addRecording(project, { ...facts, name: `take${i}`, audio: `take${i}.wav`, start: 0, end });
      const phones = Array.from({ length: count }, (_, k) =>
        proposedMark(PHONE_SECONDS * (k + 1) + 0.04 * random(), random() ** 0.2, 'aligner', LABELS[k % LABELS.length]),
      );
      const words = phones.filter((_, k) => k % 4 === 0).map((mark) => ({ ...mark, text: 'word' }));
      editGrid(project, id, step, (grid) =>
        Object.entries({ words, phones }).flatMap(([name, marks], position) => {
          const tier = emptyTier(grid, name, 'interval');
          return makeTier({ ...tier, position, marks: [...tier.marks, ...marks] });
        }),
      );
    }
  });
  project.close();
  return project.path;
}

/** From a key to the frame in which a new page has all its spectrograms, timed in the page. */
async function timeToPage(window: Window, key: string): Promise<number> {
  await window.page.evaluate(() => {
    const first = () => document.querySelector('.tile');
    const before = first();
    globalThis.timed = new Promise((done) =>
      addEventListener(
        'keydown',
        function onKey({ key, timeStamp }) {
          if (['Control', 'Shift'].includes(key)) return;
          removeEventListener('keydown', onKey, true);
          const look = () => {
            const isNew = first() && first() !== before && document.querySelector('#tokens[aria-busy=false] canvas');
            if (isNew) setTimeout(() => done(performance.now() - timeStamp));
            else requestAnimationFrame(look);
          };
          requestAnimationFrame(look);
        },
        true,
      ),
    );
  });
  await window.press(key);
  return window.page.evaluate('timed');
}

console.log(`Tokens at 1360×760, drawn without a GPU, on ${hardware()}`);
for (const recordings of [10, 1000]) {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
  const server = await launch({
    home: join(folder, 'home'),
    path: await writeProject(join(folder, 'corpus'), recordings),
  });
  const browser = await launchBrowser();
  const window = await Window.open(browser, server.url, { viewport: { width: 1360, height: 760 } });
  const { page } = window;
  await window.drawn();
  await page.waitForTimeout(5000);
  const openings = [];
  for (const label of LABELS.slice(0, OPENINGS)) {
    await window.press('Control+Shift+f');
    await page.getByLabel('Label', { exact: true }).fill(label);
    await page.getByText('10,000 hits in').waitFor();
    await page.waitForTimeout(1000);
    openings.push(await timeToPage(window, 'Control+Shift+F10'));
  }
  const pages = [];
  for (let i = 0; i < 20; i++) {
    await page.waitForTimeout(1000);
    pages.push(await timeToPage(window, 'Enter'));
  }
  const scroll = (pixels: number) =>
    frameCosts(window, () =>
      page.evaluate(async (top) => {
        for (let frame = 0; frame < 300; frame++) {
          document.getElementById('tokens').scrollBy({ top });
          await new Promise(requestAnimationFrame);
        }
      }, pixels),
    );
  const of = `${recordings.toLocaleString('en')} recordings:`;
  publishSteps('tokens', {
    [`${of} the first page`]: openings,
    [`${of} from accepting a page to the next`]: pages,
    [`${of} a frame of scrolling`]: [...(await scroll(10)), ...(await scroll(40)), ...(await scroll(120))],
  });
  console.log(`  load average: ${loadavg()[0].toFixed(1)}`);
  await browser.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
