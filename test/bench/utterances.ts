// Speech F1 of Find utterances, per speaker: on scenes made of `train`, on which it is tuned, or with `dev` on those of dev.
//   node test/bench/utterances.ts [train|dev] [MODEL]

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { music } from '../../build/training/music.ts';
import { convolve } from '../../build/training/signals.ts';
import { heldOutSpeech } from '../../build/training/speech.ts';
import type { Interval } from '../../core/annotation/annotation.ts';
import { DEFAULT_UTTERANCE_LIMITS } from '../../core/annotation/utterances.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { findUtterances } from '../../main/operations/utterances/tasks.ts';
import { percent, spoken, tierOf } from '../support/alignment.ts';
import { writeChannels } from '../support/dialogue.ts';
import { whiteNoise } from '../support/noise.ts';
import { roomOf, sceneOf, untranscribed } from '../support/scenes.ts';
import { readSignal, sharedPath, transcribedSet } from '../support/shared.ts';
import { SCENES, scratch } from './command.ts';
import { publish, type Row } from './page.ts';

type Case = [audioPath: string, speakers: Interval[][]];
const [part = 'dev', modelPath] = process.argv.slice(2);
const COLLAR_SECONDS = 0.2;

/** Over 10 ms frames, leaving out those near the reference's edges. */
function speechF1(reference: Interval[], found: { start: number; end: number }[], duration: number): number {
  let [both, either] = [0, 0];
  for (let time = 0.005; time < duration; time += 0.01) {
    if (reference.some(({ start, end }) => Math.min(Math.abs(time - start), Math.abs(time - end)) < COLLAR_SECONDS))
      continue;
    const [truly, said] = [reference, found].map((all) => all.some(({ start, end }) => start <= time && time < end));
    both += Number(truly && said);
    either += Number(truly) + Number(said);
  }
  return (2 * both) / either;
}

async function trainingScenes(): Promise<Case[]> {
  const random = seededRandom(1);
  const parts = [];
  for (const one of [...heldOutSpeech('english').slice(0, 10), ...heldOutSpeech('german').slice(0, 10)]) {
    const phones = spoken(tierOf(one));
    const words = [{ start: phones[0].start, end: phones.at(-1).end, text: 'x' }];
    parts.push({ signal: await readSignal(one.audioPath), text: '', phones: tierOf(one), words, wordStarts: [] });
  }
  const voices = [0, 1].map(() => new Float32Array(75 * 16000));
  const turns: Interval[][] = [[], []];
  let time = 0.5;
  for (const [i, { signal, words }] of parts.map((one) => sceneOf([one])).entries()) {
    voices[i % 2].set(signal.samples, Math.round(time * 16000));
    turns[i % 2].push({ start: time + words[0].start, end: time + words[0].end, text: 'x' });
    time += words[0].end + (i % 3 === 0 ? -0.7 : 0.3);
  }
  const microphones = (name: string, leak: number, gain: number, room?: Float32Array): Case => {
    const channels = voices.map((own, c) => {
      const other = voices[1 - c].slice();
      if (room) convolve(other, room);
      return whiteNoise(own.length, c + 1).map((hiss, i) => gain ** c * (own[i] + leak * other[i]) + 2e-4 * hiss);
    });
    writeChannels(join(scratch, name), channels);
    return [join(scratch, name), turns];
  };
  const withMusic = sceneOf(parts.slice(0, 10).flatMap((one) => [one, untranscribed(music(random, 5))]));
  writeChannels(join(scratch, 'music.wav'), [withMusic.signal.samples]);
  return [
    microphones('15-db.wav', 0.18, 1),
    microphones('10-db-room-unequal.wav', 0.32, 0.3, roomOf(0.6, 1)),
    [join(scratch, 'music.wav'), [withMusic.words]],
  ];
}

function devScene(name: string): Case {
  const { tiers } = readAnnotation(
    readFileSync(sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`)),
    name,
  ).annotation;
  const utterances = tiers.filter((tier) => !/(words|phones|segments)$/.test(tier.name));
  return [sharedPath('speech', 'scenes', `${name}.opus`), utterances.map(({ items }) => spoken(items as Interval[]))];
}

const scenes =
  part === 'train' ? await trainingScenes() : ['en-two-microphones', 'de-two-microphones', 'en-music'].map(devScene);
const calls = transcribedSet('calls', part).map(({ audioPath, speakers }): Case => [audioPath, speakers]);
const rows: Row[] = [];
for (const [audioPath, speakers] of [...scenes, ...calls]) {
  const model = modelPath ? readFileSync(modelPath) : undefined;
  const found = await findUtterances({ audioPath, model, ...DEFAULT_UTTERANCE_LIMITS }, () => undefined);
  const own = speakers.map((_, i) => found.speakers[i]?.utterances ?? []);
  const name = basename(audioPath).split('.')[0];
  rows.push([
    SCENES[name] ?? (name.startsWith('SNG') ? `Telephone call ${name}` : name),
    speakers.map((reference, i) => percent(speechF1(reference, own[i], found.duration))).join(', '),
    own.flat().length,
    speakers.flat().length,
  ]);
}
publish('utterances', ['Recording', 'F1 of each speaker', 'Utterances found', 'In the reference'], rows, {
  isUsual: part === 'dev' && !modelPath,
});
