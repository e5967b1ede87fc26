// A dictionary of a million words: what it adds to the memory of `align` and of the window's server, and a look-up from
// the window. Then a common word's pronunciation is changed throughout a long recording. It needs Linux, for the peaks.
//   npm run build && node test/bench/dictionary.ts

import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dictionary as cmudict } from 'cmu-pronouncing-dictionary';
import { readDictionary } from '../../core/phones/dictionary.ts';
import { toIpa } from '../../core/phones/notation.ts';
import { launch, openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { durationOf, joinSpoken, SENTENCES, speakAll } from '../support/synthetic-speech.ts';
import { juncture, scratch } from './command.ts';
import { hardware } from './cost.ts';
import { publish } from './page.ts';
import { millisecondsOf, percentile } from './timing.ts';

const WORDS = 1_000_000;
const LONG_SECONDS = 1800;

/** CMUdict's words and compounds of them, in the IPA, with the Montreal Forced Aligner's four probabilities. */
function writeDictionary(path: string): string[] {
  const entries = Object.entries(cmudict)
    .filter(([word]) => /^[a-z]+$/.test(word))
    .map(([word, phones]) => [word, phones.replace(/ #.*/, '').replace(/\S+/g, (one) => toIpa(one, 'arpabet'))]);
  const all = new Map(entries as [string, string][]);
  for (let i = 0; all.size < WORDS; i++) {
    const [head, tail] = [
      entries[i % entries.length],
      entries[(7919 * i + Math.floor(i / entries.length)) % entries.length],
    ];
    all.set(head[0] + tail[0], `${head[1]} ${tail[1]}`);
  }
  writeFileSync(path, Array.from(all, ([word, phones]) => `${word}\t0.99\t0.1\t1.0\t1.0\t${phones}\n`).join(''));
  return [...all.keys()].filter((_, i) => i % 2000 === 0);
}

const path = join(scratch, 'million.dict');
const sought = writeDictionary(path);
console.log(`${WORDS.toLocaleString('en')} words, ${(statSync(path).size / 2 ** 20).toFixed(0)} MB`);

const report = (step: string, ms: number, megabytes: number | string) =>
  publish('dictionary', ['Step', 'Takes, ms', 'Peak MB'], [[step, ms.toFixed(ms < 20 ? 1 : 0), megabytes]]);

const { dictionary } = readDictionary(readFileSync(path), path);
const lookUps = [];
for (const word of sought) lookUps.push(1000 * (await millisecondsOf(async () => dictionary.get(word))));
console.log(`a look-up by itself: median ${percentile(lookUps, 0.5).toFixed(0)} µs`);

const sentences = await speakAll(SENTENCES);
const audio = writeRecording(join(scratch, 'one'), 'one', sentences[0]);
const [without, withIt] = [[], ['--dictionary', path]].map((more) =>
  juncture('align', audio, '--language', 'en', ...more),
);
for (const [name, { peakMegabytes, wallSeconds }] of Object.entries({ without, with: withIt }))
  report(`\`align\` on one sentence, ${name} the dictionary`, 1000 * wallSeconds, peakMegabytes.toFixed(0));

async function inServer(folder: string, work: (project, peak: () => number) => Promise<void>) {
  const server = await launch({ home: join(scratch, 'home'), path: folder });
  const status = (name: string) =>
    Math.round(
      Number(new RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'))[1]) / 1024,
    );
  try {
    await work(await openProject(server.call, folder), () => status('VmHWM'));
  } finally {
    await server.stop();
  }
}

await inServer(join(scratch, 'one'), async (project, peak) => {
  const taken = await millisecondsOf(() => project.call('/speech/dictionary', { path }));
  report('Taking it into a project', taken, peak());
});
await inServer(join(scratch, 'one'), async (project, peak) => {
  const times = [];
  for (const text of sought)
    times.push(await millisecondsOf(() => project.call('/speech/pronounce', { text, language: 'en' })));
  report('The first look-up after opening that project', times[0], peak());
  report('A later look-up from the window', percentile(times, 0.5), '');
});

const once = joinSpoken(sentences);
writeRecording(
  join(scratch, 'long'),
  'long',
  joinSpoken(new Array(Math.ceil(LONG_SECONDS / durationOf(once.signal))).fill(once)),
);
await inServer(join(scratch, 'long'), async (project) => {
  await project.job('align');
  const took = await millisecondsOf(() => project.job('repronounce', { word: 'the', phones: 'd ə', everywhere: true }));
  report(`Changing _the_ everywhere in ${LONG_SECONDS / 60} minutes of speech`, took, '');
});
console.log(hardware());
