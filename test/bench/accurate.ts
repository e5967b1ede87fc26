// The default and --accurate side by side, on dev and through the command line.
//   npm run build && node test/bench/accurate.ts [english] [german] [wordlists] [rooms] [cost] [no-default] [no-accurate]
import { join } from 'node:path';
import { convolve } from '../../build/training/signals.ts';
import { matchBoundaries, strictScores } from '../../core/scoring/matching.ts';
import {
  calibrationError,
  edgeErrors,
  errorsFound,
  innerTimes,
  labelsOf,
  matchTiers,
  percent,
  rightBoundaries,
  shareWithin,
  tierOf,
} from '../support/alignment.ts';
import { imageSourceRoom } from '../support/image-source.ts';
import { shareModels } from '../support/models.ts';
import { roomOf } from '../support/scenes.ts';
import { readSignal, SPEECH_SETS, speechSet, type Utterance } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { durationOf, joinSpoken } from '../support/synthetic-speech.ts';
import { confidencesOf, juncture, scratch } from './command.ts';
import { hardware } from './cost.ts';

shareModels();
// What the encoder has heard is kept there, and so is not found from an earlier run.
process.env.JUNCTURE_HOME ??= join(scratch, 'home');

const isAsked = (part: string) => process.argv.length < 3 || process.argv.includes(part);
const MODES = { default: [], accurate: ['--accurate'] };
const LANGUAGES = { english: 'en', german: 'de' };

function matched(utterances: Utterance[], { read }: ReturnType<typeof juncture>): string {
  const { f1 } = strictScores(utterances.map((one) => matchTiers(tierOf(one), tierOf(read(one.name)))));
  const judged = utterances.flatMap((one) => {
    const marks = confidencesOf(read(one.name));
    const times = marks.map(({ time }) => time);
    const right = new Set(matchBoundaries(innerTimes(tierOf(one)), times).map(([, index]) => index));
    return marks.map(({ confidence }, i) => ({ confidence, right: right.has(i) }));
  });
  return `F1 ${percent(f1)}, calibration error ${calibrationError(judged).toFixed(3)}`;
}

function placed(utterances: Utterance[], { read }: ReturnType<typeof juncture>): string {
  const within = shareWithin(utterances.flatMap((one) => edgeErrors(tierOf(one), tierOf(read(one.name)))));
  const judged = utterances.flatMap((one) => {
    const marks = confidencesOf(read(one.name));
    return rightBoundaries(tierOf(one), tierOf(read(one.name))).map((right, i) => ({ ...marks[i], right }));
  });
  return `within 20 ms ${percent(within)}, calibration error ${calibrationError(judged).toFixed(3)}, errors in the least sure quarter ${percent(errorsFound(judged, 0.25))}`;
}

async function report(name: string, utterances: Utterance[], language?: string, room?: (seed: number) => Float32Array) {
  const [words, phones] = ['words', 'phones'].map((kind) => join(scratch, name, kind));
  for (const [i, one] of utterances.entries()) {
    const signal = await readSignal(one.audioPath);
    if (room) convolve(signal.samples, room(i + 1));
    writeRecording(words, one.name, { signal, text: one.transcript });
    writeRecording(phones, one.name, { signal, text: labelsOf(tierOf(one)).join(' ') });
  }
  for (const [mode, flags] of Object.entries(MODES).filter(([each]) => !process.argv.includes(`no-${each}`))) {
    const run = (command: string, folder: string, ...more: string[]) =>
      juncture(command, folder, '--confidence', ...flags, ...more);
    console.log(`${name}, ${mode}, no text: ${matched(utterances, run('segment', words))}`);
    if (!room) console.log(`${name}, ${mode}, phones: ${placed(utterances, run('align', phones, '--phones'))}`);
    if (language)
      console.log(`${name}, ${mode}, text: ${matched(utterances, run('align', words, '--language', language))}`);
  }
}

for (const set of SPEECH_SETS) if (isAsked(set)) await report(set, speechSet(set, 'dev'), LANGUAGES[set]);
if (isAsked('rooms')) {
  await report('hard room', speechSet('english', 'dev'), 'en', (seed) => roomOf(0.8, seed));
  await report('image-source room', speechSet('english', 'dev'), 'en', (seed) => imageSourceRoom(0.6, 1, seed));
}

if (isAsked('cost')) {
  const all = [];
  for (const one of speechSet('german', 'dev'))
    all.push({ signal: await readSignal(one.audioPath), text: one.transcript, phones: tierOf(one), wordStarts: [] });
  const whole = joinSpoken(all);
  const path = writeRecording(scratch, 'long', whole);
  for (const turn of ['first', 'again']) {
    const cost = juncture('align', path, '--language', 'de', '--accurate', '--jobs', '1');
    const { f1 } = strictScores([matchTiers(whole.phones, tierOf(cost.read('long')))]);
    console.log(
      `${(durationOf(whole.signal) / 60).toFixed(1)} minutes in one file, ${turn}: ${cost.cpuSeconds.toFixed(1)} CPU s, ${cost.peakMegabytes.toFixed(0)} MB, F1 ${percent(f1)}`,
    );
  }
  console.log(hardware());
}
