// `schur` on sound as it arrives, against the same recordings given whole.
//   node test/bench/stream.ts [train]

import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Signal, sourceOf } from '../../core/audio/signal.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { LiveSchur } from '../../core/segmenters/schur/live.ts';
import { schur } from '../../core/segmenters/schur/method.ts';
import { innerTimes, percent, tierOf } from '../support/alignment.ts';
import { wavOf } from '../support/containers.ts';
import { addNoise, whiteNoise } from '../support/noise.ts';
import { joinedSpeech, readSignal, SPEECH_SETS, speechSet } from '../support/shared.ts';
import { concatenate } from '../support/synthetic.ts';
import { proposedTimes, type Trial } from '../support/trials.ts';
import { TITLES } from './command.ts';
import { hardware } from './cost.ts';
import { publish } from './page.ts';
import { publishSteps } from './timing.ts';

const RATE = 12000;
const part = process.argv.includes('train') ? 'train' : 'dev';

function liveTimes({ samples }: Signal): number[] {
  const live = new LiveSchur();
  return [...live.push(samples), ...live.end()].map(({ time }) => time);
}

function report(name: string, trials: Trial[]): void {
  const scores = [(signal: Signal) => proposedTimes(schur.segment(sourceOf(signal), {})), liveTimes].map((find) =>
    strictScores(trials.map(({ signal, reference }) => countMatches(reference, find(signal)))),
  );
  publish('stream', ['Strict F1', 'Whole', 'As it arrives'], [[name, ...scores.map(({ f1 }) => percent(f1))]], {
    isUsual: part === 'dev',
  });
}

function joined(trials: Trial[]): Trial {
  let start = 0;
  const reference = trials.flatMap(({ signal, reference: own }) => {
    const shifted = own.map((time) => start + time);
    start += signal.samples.length / RATE;
    return shifted;
  });
  return { signal: { samples: concatenate(trials.map(({ signal }) => signal.samples)), sampleRate: RATE }, reference };
}

/** Feeds the command 10 ms at a time, at the pace of speech, and times each line from when its sound was written. */
async function clockDelay(): Promise<void> {
  const { samples } = await joinedSpeech(20);
  const bytes = wavOf([samples]);
  const child = spawn(process.execPath, [
    join(import.meta.dirname, '../../dist/main/cli/bin.js'),
    'segment',
    '-',
    '--method',
    'schur',
  ]);
  const header = bytes.indexOf('data') + 8;
  const size = (160 * (bytes.length - header)) / samples.length;
  child.stdin.write(bytes.subarray(0, header));
  await sleep(1000);
  const began = performance.now();
  const delays: number[] = [];
  createInterface(child.stdout).on('line', (line) => delays.push((performance.now() - began) / 1000 - Number(line)));
  for (let block = 0; header + size * block < bytes.length; block++) {
    await sleep(began + 10 * (block + 1) - performance.now());
    child.stdin.write(bytes.subarray(header + size * block, header + size * (block + 1)));
  }
  publishSteps('stream delay', { 'From a boundary’s sound to its line': delays.map((seconds) => 1000 * seconds) });
  child.stderr.pipe(process.stdout);
  child.stdin.end();
}

console.log(hardware());
for (const set of SPEECH_SETS) {
  const trials = await Promise.all(
    speechSet(set, part).map(async (one) => ({
      signal: await readSignal(one.audioPath, RATE),
      reference: innerTimes(tierOf(one, set === 'wordlists' ? 'phones' : 'segments')),
    })),
  );
  report(TITLES[set], trials);
  if (set !== 'english') continue;
  const one = joined(trials);
  report('English, as one stream', [one]);
  report('The same in white noise at 20 dB', [
    { ...one, signal: addNoise(one.signal, whiteNoise(one.signal.samples.length), 20) },
  ]);
}
if (part === 'dev') await clockDelay();
