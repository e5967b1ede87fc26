// From Enter to the utterance's words and phones on the screen, in a recording of the English sentences end to end.
//   npm run build && node test/bench/transcribe.ts
import { join } from 'node:path';
import { spoken, tierOf } from '../support/alignment.ts';
import { launchBrowser, Window } from '../support/browser.ts';
import { sceneOf, untranscribed } from '../support/scenes.ts';
import { launch } from '../support/server.ts';
import { readSignal, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { scratch } from './command.ts';
import { publishSteps } from './timing.ts';

const sentences = speechSet('english', 'dev').slice(0, 20);
const parts = [];
for (const one of sentences) {
  const phones = spoken(tierOf(one));
  const words = [{ start: phones[0].start, end: phones.at(-1).end, text: 'xxx' }];
  parts.push({ ...untranscribed((await readSignal(one.audioPath)).samples), words });
}
const { signal, words } = sceneOf(parts);
writeRecording(join(scratch, 'corpus'), 'talk', { signal, tiers: { utterances: words } });
const server = await launch({ home: join(scratch, 'home'), path: join(scratch, 'corpus') });
const browser = await launchBrowser();
const window = await Window.open(browser, server.url);
await window.shown('talk');
await window.press('Control+e');
await window.page.waitForTimeout(3000);
const times = [];
for (const { transcript } of sentences) {
  await window.page.keyboard.insertText(transcript.trim());
  await window.page.waitForTimeout(300);
  await window.page.evaluate(() => {
    // The window sends the alignment as an edit as soon as it shows it, which it does in the next frame.
    const { fetch } = globalThis;
    globalThis.timed = new Promise((done) => {
      let pressed = 0;
      addEventListener('keydown', ({ timeStamp }) => (pressed = timeStamp), { once: true });
      globalThis.fetch = (input, init) => {
        if (String(init?.body).includes('Align the utterance')) {
          globalThis.fetch = fetch;
          requestAnimationFrame(() => done(performance.now() - pressed));
        }
        return fetch(input, init);
      };
    });
  });
  await window.press('Enter');
  times.push(await window.page.evaluate<number>('timed'));
  await window.saved();
}
publishSteps('editor', { 'Transcribing a sentence, from `Enter` to its words and phones': times });
await browser.close();
await server.stop();
