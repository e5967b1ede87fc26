// Long and untidy recordings made of the speech that is held out of training, on which the search is tuned.
import { music } from '../../build/training/music.ts';
import { convolve } from '../../build/training/signals.ts';
import { heldOutSpeech, trainingSpeech } from '../../build/training/speech.ts';
import { intervalTier } from '../../core/annotation/annotation.ts';
import { slowDown } from '../../core/audio/slow-down.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { parseDictionary } from '../../core/phones/dictionary.ts';
import { Lexicon } from '../../core/phones/lexicon.ts';
import { tokenise } from '../../core/phones/transcript.ts';
import { labelsOf, spoken, tierOf } from '../support/alignment.ts';
import { addNoise, babbleNoise, whiteNoise } from '../support/noise.ts';
import { isCovered, roomOf, type Scene, sceneOf, untranscribed } from '../support/scenes.ts';
import { readSignal, transcribedSet, type Utterance } from '../support/shared.ts';
import { corrupted } from '../support/transcripts.ts';

export interface TuningScene extends Scene {
  name: string;
  lexicon: Lexicon;
  /** The indices of the words that were not said. */
  unsaid?: Set<number>;
}

const random = seededRandom(1);

async function partsOf(utterances: Utterance[]): Promise<Scene[]> {
  const parts = [];
  for (const one of utterances) {
    const words = intervalTier(one.annotation, 'words')?.items ?? [];
    parts.push({
      signal: await readSignal(one.audioPath),
      text: (one.transcript ?? '').replaceAll('-', ' '),
      phones: tierOf(one),
      words,
      wordStarts: [],
    });
  }
  return parts;
}

function changed(scene: Scene, change: (samples: Float32Array) => Float32Array, speed = 1): Scene {
  const [phones, words] = [scene.phones, scene.words].map((tier) =>
    tier.map(({ start, end, text }) => ({ start: start / speed, end: end / speed, text })),
  );
  return { ...scene, phones, words, signal: { samples: change(scene.signal.samples), sampleRate: 16000 } };
}

const inRoom = (scene: Scene) =>
  changed(scene, (dry) => {
    const samples = dry.slice();
    convolve(samples, roomOf(0.8, 1));
    return samples;
  });
const inHiss = (scene: Scene) =>
  changed(scene, (samples) => addNoise({ samples, sampleRate: 16000 }, whiteNoise(samples.length), 10).samples);
const quick = (scene: Scene) => changed(scene, () => slowDown(scene.signal, 1.45), 1.45);
const unpunctuated = (scene: Scene) => ({
  ...scene,
  text: tokenise(scene.text)
    .map(({ text }) => text)
    .join(' '),
});
const faulty = (scene: Scene) => ({
  ...scene,
  words: [],
  text: corrupted(unpunctuated(scene).text.split(' '), 1).text,
});
const apart = (parts: Scene[], filler: () => Scene[]) => sceneOf(parts.flatMap((part) => [part, ...filler()]));

/** Puts `extra` words before some of the words of a transcript. */
function withUnsaid(scene: Scene, extra: (index: number, startsLine: boolean) => string[]) {
  const unsaid = new Set<number>();
  let [read, written] = [0, 0];
  const lines = scene.text.split('\n').map((line) =>
    tokenise(line).flatMap(({ text }, i) => {
      const added = extra(read++, i === 0);
      for (const _ of added) unsaid.add(written++);
      written++;
      return [...added, text];
    }),
  );
  return { ...scene, text: lines.map((line) => line.join(' ')).join('\n'), unsaid };
}

/** Field recordings, in which each word is its own phones. */
async function wordList(utterances: Utterance[]): Promise<{ field: Scene[]; listed: Lexicon }> {
  const field = (await partsOf(utterances)).map((part, i) => {
    const own = spoken(part.phones);
    return { ...part, text: `w${i}`, words: [{ start: own[0].start, end: own[own.length - 1].end, text: `w${i}` }] };
  });
  const entries = field.map(({ text, phones }) => `${text}\t${labelsOf(phones).join(' ')}`);
  return { field, listed: new Lexicon('und', parseDictionary(entries.join('\n'), '')) };
}

/** All the held-out words in a row, as recorded and in a noisy room. Each has so many texts, which lack a fifth of the words. */
export async function fieldScenes(texts: number): Promise<TuningScene[][]> {
  const { field, listed } = await wordList(heldOutSpeech('wordlists'));
  const whole = sceneOf(field);
  return Object.entries({ field: whole, 'field, noise': inHiss(inRoom(whole)) }).map(([name, scene]) =>
    Array.from({ length: texts }, () => {
      const words = spoken(scene.words).filter(() => random() >= 0.2);
      const phones = scene.phones.filter((phone) => isCovered(phone, words));
      return { ...scene, name, lexicon: listed, words, phones, text: words.map(({ text }) => text).join('\n') };
    }),
  );
}

export async function tuningScenes(): Promise<TuningScene[]> {
  const [en, de] = [new Lexicon('en'), new Lexicon('de')];
  const english = await partsOf(heldOutSpeech('english'));
  const german = await partsOf(heldOutSpeech('german').filter((_, i) => i % 4 === 0));
  const others = (await partsOf(trainingSpeech('english', true))).filter(
    ({ text }) => !english.some((own) => own.text === text),
  );
  const calls = await readSignal(transcribedSet('calls', 'train')[0].audioPath);
  const voice = () =>
    random() < 0.3
      ? [untranscribed(calls.samples.subarray(16000 * Math.floor(between(random, 0, 100))).subarray(0, 16000 * 9))]
      : Array.from({ length: pick(random, [0, 1, 1, 2, 3, 22]) }, () =>
          untranscribed(pick(random, others).signal.samples),
        );
  const noisy = (scene: Scene) =>
    changed(
      scene,
      (samples) =>
        addNoise(
          scene.signal,
          babbleNoise(
            samples.length,
            others.map(({ signal }) => signal),
          ),
          10,
        ).samples,
    );

  const { field, listed } = await wordList(heldOutSpeech('wordlists').filter((_, i) => i % 2 === 0));

  // Nothing is known of where the words of the calls are, so they tell only of squeezed words.
  const conversation: Scene[] = [];
  for (const { audioPath, speakers } of transcribedSet('calls', 'train').slice(0, 2)) {
    for (const [channel, utterances] of speakers.entries()) {
      const { samples } = await readSignal(audioPath, 16000, channel);
      for (const { start, end, text } of utterances)
        conversation.push({ ...untranscribed(samples.subarray(start * 16000, end * 16000)), text });
    }
  }

  const plain = sceneOf(english);
  const vocabulary = transcribedSet('learners', 'train')
    .filter((_, i) => i % 4 === 3)
    .flatMap(({ speakers }) => speakers[0].flatMap(({ text }) => text.split(' ')));
  const single = (words: string[]) => () => (random() < 0.1 ? [pick(random, words)] : []);
  const germanWords = german.flatMap(({ text }) => tokenise(text).map((word) => word.text));
  const passages = (index: number, startsLine: boolean) =>
    startsLine && random() < 0.35 ? vocabulary.slice(10 * index).slice(0, pick(random, [3, 8, 20, 150])) : [];
  const scenes: [string, Lexicon, Scene][] = [
    ['plain', en, plain],
    ['voice', en, apart(english, voice)],
    ['voice, unpunctuated', en, unpunctuated(apart(english, voice))],
    ['voice, room', en, inRoom(apart(english, () => voice().slice(0, 3)))],
    ['music', en, apart(english, () => [untranscribed(music(random, between(random, 2, 10)))])],
    ['quick, babble', en, noisy(quick(plain))],
    ['quick, British text', new Lexicon('en-gb'), unpunctuated(quick(plain))],
    ['quick, French spelling', new Lexicon('fr'), quick(plain)],
    ['calls', en, sceneOf(conversation)],
    ['unsaid words', en, withUnsaid(sceneOf([...english, ...english]), single(vocabulary))],
    [
      'unsaid passages',
      en,
      withUnsaid(
        apart(english, () => voice().slice(0, 1)),
        passages,
      ),
    ],
    ['German, voice', de, apart(german, () => voice().slice(0, 2))],
    ['German, quick', de, quick(sceneOf(german))],
    ['German, unsaid words', de, withUnsaid(sceneOf(german), single(germanWords))],
    ['field', listed, sceneOf(field.map((part) => (random() < 0.2 ? untranscribed(part.signal.samples) : part)))],
    ['field, noise', listed, inHiss(inRoom(sceneOf(field.filter((_, i) => i % 2 === 0))))],
    ['faulty text', en, faulty(sceneOf([...english, ...english, ...english]))],
    ['German, faulty text', de, faulty(sceneOf(await partsOf(heldOutSpeech('german'))))],
  ];
  return scenes.map(([name, lexicon, scene]) => ({ ...scene, name, lexicon }));
}

/** Single sentences and turns in hard conditions. The search has little there from which to learn how well words fit. */
export async function tuningSentences(): Promise<TuningScene[]> {
  const [en, fr] = [new Lexicon('en'), new Lexicon('fr')];
  const english = (await partsOf(heldOutSpeech('english'))).map((part) => sceneOf([part]));
  const vocabulary = english.flatMap(({ text }) => tokenise(text).map((word) => word.text));
  const scenes: TuningScene[] = english.flatMap((one) => [
    { ...inRoom(quick(one)), name: 'quick, room', lexicon: en },
    { ...quick(one), name: 'quick, French spelling', lexicon: fr },
    { ...withUnsaid(one, () => (random() < 0.15 ? [pick(random, vocabulary)] : [])), name: 'unsaid', lexicon: en },
  ]);
  for (const { audioPath, speakers } of transcribedSet('calls', 'train').slice(0, 4)) {
    for (const [channel, utterances] of speakers.entries()) {
      const { samples } = await readSignal(audioPath, 16000, channel);
      for (const { start, end, text } of utterances)
        scenes.push({
          ...untranscribed(samples.subarray(start * 16000, end * 16000)),
          text,
          name: 'call',
          lexicon: en,
        });
    }
  }
  return scenes;
}

/** The scene as a smaller speaker would say it in some noise, which is new even to a model that was trained on its speech. */
export function inOtherVoice(scene: TuningScene): TuningScene {
  const speed = 1.18;
  const shifted = (samples: Float32Array) => {
    const at = (time: number, i = Math.floor(time)) => samples[i] + (time - i) * ((samples[i + 1] ?? 0) - samples[i]);
    const quicker = Float32Array.from({ length: Math.floor(samples.length / speed) }, (_, i) => at(i * speed));
    return addNoise({ samples: quicker, sampleRate: 16000 }, whiteNoise(quicker.length), 15).samples;
  };
  return { ...scene, ...changed(scene, shifted, speed) };
}
