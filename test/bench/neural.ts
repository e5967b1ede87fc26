import { join } from 'node:path';
import { resample } from '../../core/audio/resample.ts';
import type { Signal } from '../../core/audio/signal.ts';
import { matchBoundaries, strictScores } from '../../core/scoring/matching.ts';
import { calibrationError, innerTimes, matchTiers, percent, tierOf } from '../support/alignment.ts';
import { addNoise, whiteNoise } from '../support/noise.ts';
import { readSignal, SPEECH_SETS, sharedPath, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { confidencesOf, juncture, scratch } from './command.ts';

for (const set of SPEECH_SETS) {
  const utterances = speechSet(set, 'dev');
  const { read } = juncture('segment', sharedPath('speech', set, 'dev'), '--confidence');
  const { f1, precision, recall, rValue } = strictScores(
    utterances.map((one) => matchTiers(tierOf(one), tierOf(read(one.name)))),
  );
  const judged = utterances.flatMap((one) => {
    const marks = confidencesOf(read(one.name));
    const matched = new Set(
      matchBoundaries(
        innerTimes(tierOf(one)),
        marks.map(({ time }) => time),
      ).map(([, index]) => index),
    );
    return marks.map(({ confidence }, i) => ({ confidence, right: matched.has(i) }));
  });
  console.log(
    `${set}: F1 ${percent(f1)}, precision ${percent(precision)}, recall ${percent(recall)}, R-value ${percent(rValue)}, calibration error ${calibrationError(judged).toFixed(3)}`,
  );
}

const english = speechSet('english', 'dev');
function report(name: string, folder: string, tier: string, ...options: string[]): void {
  const { read } = juncture('segment', folder, ...options);
  console.log(
    `english, ${name}: F1 ${percent(strictScores(english.map((one) => matchTiers(tierOf(one, tier), tierOf(read(one.name))))).f1)}`,
  );
}
report('--narrow against segments', sharedPath('speech', 'english', 'dev'), 'segments', '--narrow');

/** A room that dies away by 60 dB in 0.4 s, with as much energy in its echoes as in the direct sound. */
function inRoom({ samples, sampleRate }: Signal, seed: number): Signal {
  const echoes = whiteNoise(400, seed).map((x, i) => x * 1e-3 ** (i / 400));
  const scale = 1 / Math.hypot(...echoes);
  const lags = whiteNoise(400, seed + 1).map((x, i) => Math.round(80 + 16 * i + 4 * x));
  const heard = samples.slice();
  for (const [i, lag] of lags.entries())
    for (let n = lag; n < heard.length; n++) heard[n] += scale * echoes[i] * samples[n - lag];
  return { samples: heard, sampleRate };
}

const hum = (length: number) =>
  Float32Array.from({ length }, (_, n) =>
    [1, 3, 5].reduce((sum, k) => sum + Math.sin((2 * Math.PI * 50 * k * n) / 16000) / k, 0),
  );
const CONDITIONS: Record<string, (signal: Signal, seed: number) => Signal | Promise<Signal>> = {
  'white noise at 10 dB': (signal, seed) => addNoise(signal, whiteNoise(signal.samples.length, seed), 10),
  '8 kHz': (signal) => resample(signal, 8000),
  'hum at 5 dB': (signal) => addNoise(signal, hum(signal.samples.length), 5),
  reverberation: inRoom,
};
for (const [name, change] of Object.entries(CONDITIONS)) {
  for (const [i, one] of english.entries())
    writeRecording(join(scratch, name), one.name, { signal: await change(await readSignal(one.audioPath), i + 1) });
  report(name, join(scratch, name), 'phones');
}
