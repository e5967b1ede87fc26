// From the key to the redrawn tiers, when the proposals around a fixed boundary are realigned.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser, Window } from '../support/browser.ts';
import { launch, openProject } from '../support/server.ts';
import { speechSet } from '../support/shared.ts';
import { publishSteps } from './timing.ts';

const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const sentences = speechSet('english', 'dev');
for (const { name, audioPath } of sentences) {
  for (const ending of ['.wav', '.txt'])
    cpSync(audioPath.replace(/\.wav$/, ending), join(folder, 'corpus', name + ending));
}
const server = await launch({ home: join(folder, 'home'), path: join(folder, 'corpus') });
await (await openProject(server.call, join(folder, 'corpus'))).job('align');
const browser = await launchBrowser();
const window = await Window.open(browser, server.url);
const times = [];
for (let i = 0; i < sentences.length; i++) {
  await window.drawn();
  await window.press(...new Array(12).fill('ArrowRight'), 'Shift+ArrowRight');
  await window.page.waitForTimeout(700);
  await window.page.evaluate(() => {
    globalThis.timed = new Promise((done, fail) => {
      setTimeout(fail, 20_000, new Error('Nothing was drawn.'));
      const afterKey = ({ timeStamp }: KeyboardEvent) =>
        new MutationObserver(() => done(performance.now() - timeStamp)).observe(
          document.querySelector('.stage .drawing'),
          { attributeFilter: ['data-view'] },
        );
      addEventListener('keydown', afterKey, { once: true });
    });
  });
  await window.press('Alt+r');
  times.push(await window.page.evaluate<number>('timed'));
  await window.press('Control+ArrowDown');
  await window.page.waitForTimeout(200);
}
publishSteps('editor', { 'Realigning around a fixed boundary, from the key to the picture': times });
await browser.close();
await server.stop();
rmSync(folder, { recursive: true });
