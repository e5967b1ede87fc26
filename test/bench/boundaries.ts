// Boundaries on dev, through the command line, with the default and with --accurate.
//   npm run build && node test/bench/boundaries.ts [sets] [conditions]
import { join } from 'node:path';
import { convolve } from '../../build/training/signals.ts';
import { resample } from '../../core/audio/resample.ts';
import type { Signal } from '../../core/audio/signal.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import {
  calibrationError,
  edgeErrors,
  errorsFound,
  innerTimes,
  judgedAgainst,
  labelsOf,
  matchTiers,
  percent,
  rightBoundaries,
  shareWithin,
  tierOf,
} from '../support/alignment.ts';
import { imageSourceRoom } from '../support/image-source.ts';
import { addNoise, whiteNoise } from '../support/noise.ts';
import { roomOf } from '../support/scenes.ts';
import { readSignal, SPEECH_SETS, speechSet, type Utterance } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { confidencesOf, isAsked, juncture, LANGUAGES, MODES, scratch, TITLES } from './command.ts';
import { publish, type Row } from './page.ts';

const REVIEWED = [0, 0.05, 0.1, 0.25, 0.5];
type Change = (signal: Signal, seed: number) => Signal | Promise<Signal>;
type Run = ReturnType<typeof juncture>;

/** The recordings in two folders: with their text, and with their true phones for a text. */
async function foldersOf(name: string, utterances: Utterance[], change: Change = (signal) => signal) {
  const [words, phones] = ['words', 'phones'].map((kind) => join(scratch, name, kind));
  for (const [i, one] of utterances.entries()) {
    const signal = await change(await readSignal(one.audioPath), i + 1);
    writeRecording(words, one.name, { signal, text: one.transcript });
    writeRecording(phones, one.name, { signal, text: labelsOf(tierOf(one)).join(' ') });
  }
  return { words, phones };
}

const inBothModes = (command: string, folder: string, ...options: string[]) =>
  Object.values(MODES).map((flags) => juncture(command, folder, '--confidence', ...options, ...flags));

function matched(utterances: Utterance[], { read }: Run, tier = 'phones') {
  const scores = strictScores(utterances.map((one) => matchTiers(tierOf(one, tier), tierOf(read(one.name)))));
  const judged = utterances.flatMap((one) =>
    judgedAgainst(innerTimes(tierOf(one, tier)), confidencesOf(read(one.name))),
  );
  return { ...scores, score: scores.f1, judged };
}

function placed(utterances: Utterance[], { read }: Run) {
  const errors = utterances.flatMap((one) => edgeErrors(tierOf(one), tierOf(read(one.name))));
  const judged = utterances.flatMap((one) => {
    const marks = confidencesOf(read(one.name));
    return rightBoundaries(tierOf(one), tierOf(read(one.name))).map((right, i) => ({ ...marks[i], right }));
  });
  return { errors, score: shareWithin(errors), judged };
}

if (isAsked('sets')) {
  const [bare, fromText, fromPhones, details, reviewing]: Row[][] = [[], [], [], [], []];
  for (const set of SPEECH_SETS) {
    const utterances = speechSet(set, 'dev');
    const { words, phones } = await foldersOf(set, utterances);
    const rowOf = (task: string, results): Row => [
      task,
      TITLES[set],
      ...results.map(({ score }) => percent(score)),
      ...results.map(({ judged }) => calibrationError(judged).toFixed(3)),
    ];
    const found = inBothModes('segment', words).map((run) => matched(utterances, run));
    const aligned = inBothModes('align', phones, '--phones').map((run) => placed(utterances, run));
    bare.push(rowOf('No text, strict F1', found));
    fromPhones.push(rowOf('From the true phones, % within 20 ms', aligned));
    if (LANGUAGES[set]) {
      const runs = inBothModes('align', words, '--language', LANGUAGES[set]);
      fromText.push(
        rowOf(
          'From the text, strict F1',
          runs.map((run) => matched(utterances, run)),
        ),
      );
    }
    const unfitted = placed(utterances, juncture('align', phones, '--phones', '--no-fit'));
    const [{ precision, recall, rValue }, { errors }] = [found[0], aligned[0]];
    const shares = [precision, recall, rValue, shareWithin(errors, 0.01), shareWithin(errors, 0.03), unfitted.score];
    details.push([TITLES[set], ...shares.map(percent)]);
    for (const [i, { judged }] of aligned.entries()) {
      const wrong = judged.filter(({ right }) => !right).length / judged.length;
      const curve = REVIEWED.map((share) => percent(1 - wrong * (1 - errorsFound(judged, share))));
      reviewing.push([TITLES[set], Object.keys(MODES)[i], ...curve, percent(errorsFound(judged, 0.25))]);
    }
  }
  const modes = [...Object.keys(MODES), 'Calibration error: default', '`--accurate`'];
  publish('boundaries', ['Task', 'Speech', ...modes], [...bare, ...fromText, ...fromPhones], { labels: 2 });
  publish(
    'boundary details',
    ['Speech', 'No text: precision', 'Recall', 'R-value', 'From phones: within 10 ms', '30 ms', '20 ms, `--no-fit`'],
    details,
  );
  const shares = REVIEWED.map((share, i) => `${i === 0 ? 'Reviewed: ' : ''}${100 * share}%`);
  publish('reviewing', ['Speech', 'Model', ...shares, '% of errors in the first quarter'], reviewing, { labels: 2 });
}

function inRoom(responseOf: (seed: number) => Float32Array): Change {
  return (signal, seed) => {
    convolve(signal.samples, responseOf(seed));
    return signal;
  };
}

const hum = (length: number) =>
  Float32Array.from({ length }, (_, n) =>
    [1, 3, 5].reduce((sum, k) => sum + Math.sin((2 * Math.PI * 50 * k * n) / 16000) / k, 0),
  );
const CONDITIONS: Record<string, Change> = {
  'Resampled to 8 kHz': (signal) => resample(signal, 8000),
  'A hum of 50 Hz at 5 dB': (signal) => addNoise(signal, hum(signal.samples.length), 5),
  'White noise at 10 dB': (signal, seed) => addNoise(signal, whiteNoise(signal.samples.length, seed), 10),
  'A hard room': inRoom((seed) => roomOf(0.8, seed)),
  'A room by image sources': inRoom((seed) => imageSourceRoom(0.6, 1, seed)),
};

if (isAsked('conditions')) {
  const english = speechSet('english', 'dev');
  const rows: Row[] = [];
  for (const [name, change] of Object.entries(CONDITIONS)) {
    const { words } = await foldersOf(name, english, change);
    const runs = [...inBothModes('segment', words), ...inBothModes('align', words, '--language', 'en')];
    rows.push([name, ...runs.map((run) => percent(matched(english, run).f1))]);
  }
  publish(
    'conditions',
    ['English, strict F1', 'No text: default', '`--accurate`', 'From text: default', '`--accurate`'],
    rows,
  );
}
