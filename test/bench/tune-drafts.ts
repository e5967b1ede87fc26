// Fits the weights by which a draft's words are doubted, on `train` speech, and shows what each kind of cue gains.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convolve } from '../../build/training/signals.ts';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { logisticOfCues } from '../../core/dsp/logistic.ts';
import { evenSample } from '../../core/dsp/statistics.ts';
import { percent } from '../../core/percent.ts';
import { textOf, transcribed } from '../support/drafts.ts';
import { SMALL } from '../support/models.ts';
import { addNoise, whiteNoise } from '../support/noise.ts';
import { fitLogistic } from '../support/regression.ts';
import { roomOf, sceneOf, untranscribed } from '../support/scenes.ts';
import { readSignal, speechSet, transcribedSet } from '../support/shared.ts';
import { errorsInFifth, withErrors, wordErrorRate } from '../support/word-errors.ts';
import { scratch } from './command.ts';

interface Trial {
  set: string;
  audioPath: string;
  language: string;
  /** By each speaker. */
  said: string[];
}

async function joined(set: string, language: string, utterances, change = (signal) => signal): Promise<Trial> {
  const pause = untranscribed(new Float32Array(8000));
  const parts = [];
  for (const { audioPath } of utterances) parts.push(untranscribed((await readSignal(audioPath)).samples), pause);
  const audioPath = join(scratch, `${set}.wav`);
  writeFileSync(audioPath, encodeWav(change(sceneOf(parts).signal)));
  return { set, audioPath, language, said: [utterances.map(({ transcript }) => transcript).join(' ')] };
}

function inRoom(signal) {
  convolve(signal.samples, roomOf(0.5, 1));
  return addNoise(signal, whiteNoise(signal.samples.length, 1), 15);
}

const given = (set, most: number): Trial[] =>
  evenSample(transcribedSet(set, 'train'), most).map(({ audioPath, speakers }) => ({
    set,
    audioPath,
    language: 'en',
    said: speakers.map(textOf),
  }));
const english = speechSet('english', 'train');
const trials = [
  await joined('english', 'en', english),
  await joined('german', 'de', evenSample(speechSet('german', 'train'), 70)),
  await joined('room', 'en', evenSample(english, 50), inRoom),
  ...given('calls', 3),
  ...given('learners', 5),
];

const results = [];
for (const { set, audioPath, language, said } of trials) {
  const { drafts } = await transcribed(SMALL, audioPath, language);
  for (const [speaker, own] of drafts.entries()) {
    const words = withErrors(
      said[speaker],
      own.flatMap((draft) => draft.words),
    );
    results.push({ set, pair: [said[speaker], textOf(own)], words, drafts: own });
  }
}
if (process.env.DUMP) writeFileSync(process.env.DUMP, JSON.stringify(results));

const sets = Map.groupBy(results, ({ set }) => set);
const wordsOf = (some) => some.flatMap(({ words }) => words);
const fitted = (words, kept: (cue: number, index: number) => boolean) =>
  fitLogistic(words.map(({ cues, errors }) => ({ cues: cues.filter(kept), right: errors > 0, weight: 1 })));

/** With weights that were fitted on the other sets. */
function heldOut(set: string, kept): string {
  const weights = fitted(wordsOf(results.filter((result) => result.set !== set)), kept);
  const words = wordsOf(sets.get(set)).map((word) => ({
    ...word,
    chance: logisticOfCues(word.cues.filter(kept), weights),
  }));
  return percent(errorsInFifth(words));
}

console.log('Set: word errors; errors in the most doubtful fifth, by the recogniser alone and with the aligner');
for (const [set, own] of sets)
  console.log(
    `${set}: ${percent(wordErrorRate(own.map(({ pair }) => pair)))}; ${heldOut(set, (_, i) => i < 5)}, ${heldOut(set, () => true)}`,
  );
console.log(
  `Weights: ${fitted(wordsOf(results), () => true)
    .map((weight) => weight.toFixed(3))
    .join(', ')}`,
);
