// CPU time and peak memory beside Praat and PocketSphinx, in one run. Usage: node test/bench/peers.ts [minutes...]
// It needs Debian's praat, pocketsphinx, pocketsphinx-en-us and time.
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { praatString } from '../support/praat.ts';
import { BIN } from '../support/server.ts';
import { readSignal, sharedPath, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { concatenate } from '../support/synthetic.ts';
import { type Cost, costOf, hardware, steadyCost } from './cost.ts';
import { publish, type Row } from './page.ts';
import { publishSteps } from './timing.ts';

const SPHINX = '/usr/share/pocketsphinx/model/en-us';
const LENGTHS = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [6, 60];
const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
// Nothing is removed before the end, since ext4 is slow to make files while others were just deleted.
let corpus = '';
const at = (...parts: string[]) => join(folder, corpus, ...parts);

const sentences = await Promise.all(
  [...speechSet('english', 'train'), ...speechSet('english', 'dev')].map(async (each) => ({
    ...each,
    samples: (await readSignal(each.audioPath)).samples,
  })),
);
const sphinxWords = new Set(
  readFileSync(`${SPHINX}/cmudict-en-us.dict`, 'utf8')
    .split('\n')
    .map((line) => line.split(' ')[0]),
);

/** A grammar that allows only the transcript, which is how PocketSphinx aligns. */
function grammarOf(transcript: string): string {
  const words = (transcript.toLowerCase().match(/[a-z']+/g) ?? []).filter((word) => sphinxWords.has(word));
  const steps = words.map((word, i) => `TRANSITION ${i} ${i + 1} 1.0 ${word}`);
  return [
    'FSG_BEGIN text',
    `NUM_STATES ${words.length + 1}`,
    'START_STATE 0',
    `FINAL_STATE ${words.length}`,
    ...steps,
    'FSG_END',
    '',
  ].join('\n');
}

/** The English sentences over and over: as a folder of files, and joined into one recording. */
function makeCorpus(minutes: number): void {
  mkdirSync(at('many'), { recursive: true });
  const taken = [];
  for (let samples = 0; samples < minutes * 60 * 16000; samples += taken.at(-1).samples.length) {
    const sentence = sentences[taken.length % sentences.length];
    copyFileSync(sentence.audioPath, at('many', `${taken.length}.wav`));
    writeFileSync(at('many', `${taken.length}.txt`), sentence.transcript);
    writeFileSync(at('many', `${taken.length}.fsg`), grammarOf(sentence.transcript));
    taken.push(sentence);
  }
  writeFileSync(at('list'), taken.map((_, i) => `${i}\n`).join(''));
  const signal = { samples: concatenate(taken.map(({ samples }) => samples)), sampleRate: 16000 };
  const text = taken.map(({ transcript }) => transcript).join(' ');
  const tiers = { whole: [{ start: 0, end: signal.samples.length / 16000, text: 'speech' }] };
  writeRecording(at('one'), 'all', { signal, text, tiers });
}

// By way of `env`, since a direct child would inherit this process's peak memory.
const juncture = (...args: string[]) => costOf('env', [process.execPath, BIN, ...args]);
let runs = 0;
const batch = (command: string, input: string, ...more: string[]) =>
  juncture(command, at(input), '-o', at(command, input, String(runs++)), '--jobs', '1', ...more);
const measure = (table: string, ...more: string[]) =>
  juncture('measure', at('one'), '-o', at(table), '--jobs', '1', '--force', ...more);

function sphinx(...args: string[]): Cost {
  const input = ['-adcin', 'yes', '-adchdr', '44', '-cepdir', at('many'), '-cepext', '.wav', '-ctl', at('list')];
  const cost = costOf('pocketsphinx_batch', [
    '-hmm',
    `${SPHINX}/en-us`,
    ...input,
    '-hypseg',
    at('found'),
    '-logfn',
    at('log'),
    ...args,
  ]);
  if (readFileSync(at('found'), 'utf8').length < 100) throw new Error('PocketSphinx found nothing.');
  return cost;
}

function praat(script: string): Cost {
  writeFileSync(at('script.praat'), script);
  return costOf('praat', ['--no-pref-files', '--run', at('script.praat')]);
}

const RUNS: [string, string, () => Cost][] = [
  ['Segment, many files', 'Juncture', () => batch('segment', 'many')],
  [
    'Segment, many files',
    'PocketSphinx',
    () =>
      sphinx(
        '-allphone_ci',
        'yes',
        '-allphone',
        `${SPHINX}/en-us-phone.lm.bin`,
        '-beam',
        '1e-20',
        '-pbeam',
        '1e-20',
        '-lw',
        '2.0',
      ),
  ],
  ['Segment, one file', 'Juncture', () => batch('segment', 'one')],
  ['Align, many files', 'Juncture', () => batch('align', 'many', '--language', 'en')],
  [
    'Align, many files',
    'Praat',
    () =>
      costOf('praat', [
        '--no-pref-files',
        '--run',
        sharedPath('peers', 'praat-align.praat'),
        at('many'),
        at('praat'),
        'English (America)',
      ]),
  ],
  [
    'Align, many files',
    'PocketSphinx',
    () =>
      sphinx('-dict', `${SPHINX}/cmudict-en-us.dict`, '-fsgdir', at('many'), '-fsgext', '.fsg', '-fsgctl', at('list')),
  ],
  ['Align, one file', 'Juncture', () => batch('align', 'one', '--language', 'en')],
  [
    'Measure every phone, one file',
    'Juncture',
    () =>
      measure(
        'phones.csv',
        '--annotations',
        at('align', 'one', readdirSync(at('align', 'one'))[0]),
        '--tier',
        'phones',
      ),
  ],
  ['Pitch and formant tracks, one file', 'Juncture', () => measure('tracks.csv', '--tracks')],
  [
    'Pitch and formant tracks, one file',
    'Praat',
    () =>
      praat(
        `sound = Read from file: ${praatString(at('one', 'all.wav'))}\nTo Pitch: 0, 75, 600\nselectObject: sound\nTo Formant (burg): 0, 5, 5500, 0.025, 50\n`,
      ),
  ],
];

console.log(hardware());
const commands = { '--version': [], '--help': [], info: [sentences[0].audioPath] };
const starts = Object.entries(commands).map(([first, rest]) => [
  `\`juncture ${first}\``,
  Array.from({ length: 9 }, () => 1000 * juncture(first, ...rest).wallSeconds),
]);
publishSteps('starting', Object.fromEntries(starts));

const rows: Row[] = RUNS.map(([task, system]) => [task, system]);
for (const minutes of LENGTHS) {
  corpus = String(minutes);
  makeCorpus(minutes);
  for (const [i, [, , run]] of RUNS.entries()) {
    const { cpuSeconds, peakMegabytes } = steadyCost(run);
    rows[i].push(cpuSeconds.toFixed(1), peakMegabytes.toFixed(0));
  }
}
const head = ['Task', 'System', ...LENGTHS.flatMap((minutes) => [`${minutes} min, CPU s`, 'MB'])];
publish('peers', head, rows, { labels: 2, isUsual: process.argv.length === 2 });
rmSync(folder, { recursive: true });
