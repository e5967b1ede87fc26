// What a list of twenty words in one bare recording costs, from opening it to each word's phones, in keys and clicks.
//   npm run build && node test/bench/word-list.ts
import { join } from 'node:path';
import { launchBrowser, Window } from '../support/browser.ts';
import { whiteNoise } from '../support/noise.ts';
import { sceneOf, untranscribed } from '../support/scenes.ts';
import { launch, openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';
import { scratch } from './command.ts';

const LIST = `fish fIS, moon mu:n, sand s{nd, milk mIlk, stone stoUn, leaf li:f, smoke smoUk, tooth tu:T, knee ni:, skin skIn,
  sun sVn, name neIm, night naIt, two tu:, seed si:d, neck nEk, hand h{nd, foot fUt, nose noUz, tongue tVN`;
const list = LIST.split(',').map((entry) => entry.trim().split(' '));
const parts = [];
for (const [word] of list)
  parts.push(untranscribed((await speak(word)).signal.samples), untranscribed(new Float32Array(12000)));
const { signal } = sceneOf(parts);
const noise = whiteNoise(signal.samples.length, 1);
const corpus = join(scratch, 'corpus');
writeRecording(corpus, 'list', { signal: { ...signal, samples: signal.samples.map((x, i) => x + 3e-4 * noise[i]) } });

function countInput(): void {
  globalThis.spent = { keydown: 0, pointerdown: 0 };
  const isModifier = ({ key }) => ['Shift', 'Control'].includes(key);
  for (const kind of ['keydown', 'pointerdown'])
    addEventListener(kind, (event) => isModifier(event as KeyboardEvent) || globalThis.spent[kind]++, true);
}

const server = await launch({ home: join(scratch, 'home'), path: corpus });
const project = await openProject(server.call, corpus);
await project.call('/settings', { language: 'ipa' });
const browser = await launchBrowser();
const window = await Window.open(browser, server.url, { script: countInput });
await window.shown('list');
await window.press('Control+e');
await window.page.getByPlaceholder('What the speaker says').waitFor();
for (const [, symbols] of list) {
  await window.page.keyboard.type(symbols);
  await window.press('Enter');
  await window.saved();
}
const { keydown, pointerdown } = await window.page.evaluate<Record<string, number>>('spent');
const { tiers } = (await project.read('list')).grid;
const counts = tiers.map(({ name, marks }) => `${marks.filter(({ text }) => text !== '').length} ${name}`);
const symbols = list.map(([, typed]) => typed).join('').length;
console.log(
  `${list.length} words of ${symbols} symbols: ${keydown} keys and ${pointerdown} clicks, for ${counts.join(', ')}`,
);
await browser.close();
await server.stop();
