import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { music } from '../../../build/training/music.ts';
import { align } from '../../../core/aligners/align.ts';
import { likelierLanguage } from '../../../core/aligners/likelier-language.ts';
import { networkModel } from '../../../core/aligners/neural/network-model.ts';
import { Search } from '../../../core/aligners/search/viterbi.ts';
import { phoneIntervals, wordIntervals } from '../../../core/aligners/transcript.ts';
import { pronounceText } from '../../../core/aligners/transcript-to-phones.ts';
import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { slowDown } from '../../../core/audio/slow-down.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { strictScores } from '../../../core/scoring/matching.ts';
import { loadModel } from '../../../main/files/model.ts';
import { matchTiers, spoken, tierOf } from '../../support/alignment.ts';
import { isCovered, isSqueezed, placings, type Scene, sceneOf, untranscribed } from '../../support/scenes.ts';
import { hasShared, readSignal, sharedFiles, sharedPath, speechSet, transcribedSet } from '../../support/shared.ts';
import { durationOf, type Spoken, speak, speakAll } from '../../support/synthetic-speech.ts';

const model = networkModel(neuralModelOf(loadModel()));
const english = new Lexicon('en');

/** A word ends where the next begins, and the last where the sound does. */
function withWords(one: Spoken): Scene {
  const ends = [...one.wordStarts.slice(1), spoken(one.phones).at(-1)?.end ?? 0];
  return { ...one, words: one.text.split(' ').map((text, i) => ({ start: one.wordStarts[i], end: ends[i], text })) };
}

const sentences = (await speakAll())
  .map(withWords)
  .filter(({ words, wordStarts }) => words.length === wordStarts.length);
const question = untranscribed(
  (
    await speak(
      'could you tell us a bit more about where you grew up, and what your parents did for a living',
      'en-us+f3',
    )
  ).signal.samples,
);

async function aligned(signal: Signal, text: string, lexicon = english) {
  const { transcript } = await pronounceText(text, lexicon);
  const alignment = await align(sourceOf(signal), transcript, { start: 0, end: durationOf(signal) }, model);
  const textOf = (reason: string) =>
    alignment.doubts
      .filter((doubt) => doubt.reason === reason)
      .map(({ firstWord, endWord }) =>
        transcript
          .slice(firstWord, endWord)
          .map((word) => word.text)
          .join(' '),
      );
  return { ...alignment, transcript, textOf, words: spoken(wordIntervals(alignment.placed, transcript)) };
}

const shareInPlace = (...tiers: Parameters<typeof placings>) =>
  mean(placings(...tiers).map(({ inPlace }) => Number(inPlace)));

test('words keep out of over a minute of another voice, which is reported where it is', async () => {
  const scene = sceneOf([
    question,
    sentences[0],
    ...new Array(14).fill(question),
    sentences[1],
    question,
    sentences[2],
  ]);
  const { words, doubts } = await aligned(scene.signal, scene.text);
  expect(shareInPlace(scene.words, words)).toBe(1);
  const garbage = doubts.filter(({ reason }) => reason === 'untranscribed');
  expect(garbage.reduce((sum, { start, end }) => sum + end - start, 0)).toBeGreaterThan(
    0.8 * 16 * durationOf(question.signal),
  );
  expect(scene.words.filter((word) => isCovered(word, garbage))).toEqual([]);
});

test('in a text that repeats, the words after a leap are settled long before the end', async () => {
  const repeated = new Array(8).fill(sentences.slice(0, 5)).flat();
  const scene = sceneOf(repeated);
  const unspoken = 'but they had to get back to work by a quarter to eight. '.repeat(4);
  const { transcript } = await pronounceText(unspoken + scene.text, english);
  let searched = 0;
  let settledEarly = 0;
  await align(sourceOf(scene.signal), transcript, { start: 0, end: durationOf(scene.signal) }, model, {
    progress(fraction) {
      searched = fraction;
    },
    observe(_, refined) {
      if (searched < 0.8) settledEarly += refined.filter(({ unsaid }) => !unsaid).length;
    },
  });
  expect(settledEarly).toBeGreaterThan(0.3 * scene.phones.length);
});

test('the search follows a bounded number of leaps over speech that suits no word', async () => {
  const { transcript } = await pronounceText('cat '.repeat(2000), english);
  const free = {
    pause: 0,
    garbage: Infinity,
    longGarbage: Infinity,
    punctuation: 0,
    variant: 0,
    phoneBonus: 0,
    sides: 0,
  };
  const dear = { skip: 1e3, skipWord: 0, skipPhone: 0, elision: Infinity, beam: 99, aheadBeam: 99, wordBeam: 99 };
  const [pause, phone] = [0, -500].map((score) => ({ states: new Array(3).fill(new Float32Array(5).fill(score)) }));
  const search = new Search({ transcript, span: {}, states: 3, firstFrame: 0, endFrame: 1000 });
  const followed = new Set<number>();
  for (let block = 0; block < 30; block++) {
    followed.clear();
    const scoresOf = (arc) => (followed.add(arc.word) && arc.phone ? phone : pause);
    search.advance({ firstFrame: 5 * block, frames: 5, scoresOf }, { ...free, ...dear, leap: 1, rivals: 2 }, [
      50 * (block + 1),
    ]);
  }
  expect([...followed].sort((a, b) => a - b)).toEqual([0, 50, 100, 1500]);
});

test('words keep out of music, which is not taken for speech', async () => {
  const random = seededRandom(77);
  const scene = sceneOf(sentences.slice(0, 4).flatMap((one) => [untranscribed(music(random, 8)), one]));
  const { words, doubts } = await aligned(scene.signal, scene.text);
  expect(shareInPlace(scene.words, words)).toBe(1);
  const garbage = doubts.filter(({ reason }) => reason === 'untranscribed');
  expect(garbage.reduce((sum, { start, end }) => sum + end - start, 0)).toBeLessThan(0.02 * 32);
});

test('a short word goes to its own side of a long pause', async () => {
  const [before, after] = [
    withWords(await speak('she sells lemons')),
    withWords(await speak('a famous musician lives here')),
  ];
  const scene = sceneOf([before, untranscribed(new Float32Array(32000)), after]);
  const signal = { samples: slowDown(scene.signal, 1.9), sampleRate: 16000 };
  const { words } = await aligned(signal, 'she sells lemons a famous musician lives here');
  expect(words[3].start).toBeGreaterThan(scene.words[3].start / 1.9 - 0.1);
});

test('no word of very quick speech is taken for unsaid', async () => {
  const { signal, text } = sceneOf(sentences);
  const { words, textOf } = await aligned({ samples: slowDown(signal, 2.6), sampleRate: 16000 }, text);
  expect(textOf('unsaid')).toEqual([]);
  expect(words.filter(isSqueezed)).toEqual([]);
});

test('a word and a sentence that were not said are marked and reported, and the rest stays in place', async () => {
  const scene = sceneOf(sentences.slice(0, 3));
  const [first, second, third] = scene.text.split('\n');
  const unspoken = 'she had to get back to work by a quarter to eight';
  const { words, placed, transcript, textOf } = await aligned(
    scene.signal,
    [first.replace(' ', ' refrigerator '), second, unspoken, third].join('.\n'),
  );
  expect(textOf('unsaid')).toEqual(['refrigerator', unspoken]);
  const marked = new Set(placed.flatMap(({ word, unsaid }) => (unsaid ? [word as number] : [])));
  expect([...marked].map((word) => transcript[word].text).join(' ')).toBe(`refrigerator ${unspoken}`);
  expect(shareInPlace(scene.words, words)).toBe(1);
});

test('a wrong word is reported as not fitting, and a right transcript has no doubts', async () => {
  const { signal, text } = await speak('my sister found a small shell on the sand');
  expect((await aligned(signal, text.replace('small', 'bucket'))).textOf('misfit').join(' ')).toContain('bucket');
  expect((await aligned(signal, text)).doubts).toEqual([]);
});

test('a recording of one sentence is found in the middle of a long transcript', async () => {
  const filler = 'but they had to get back to work by a quarter to eight. '.repeat(7);
  const { words } = await aligned(sentences[1].signal, `${filler} ${sentences[1].text}. ${filler}`);
  expect(shareInPlace(sentences[1].words, words)).toBe(1);
});

test('German aligned as English is said to be German, and as German is not doubted', async () => {
  const { signal, text } = await speak(
    'die zwei jungen Mädchen wollen heute Abend zusammen zu ihrer Schwester nach Leipzig fahren und dort ein schönes Wochenende verbringen',
    'de',
  );
  const guess = async (language: string) =>
    likelierLanguage(sourceOf(signal), [await aligned(signal, text, new Lexicon(language))], model);
  expect(await guess('en')).toBe('de');
  expect(await guess('de')).toBeUndefined();
});

describe.skipIf(!hasShared)('on real speech', () => {
  test('sentences between pieces of music have their words in place', async () => {
    const name = 'en-music';
    const path = (...parts: string[]) => sharedPath('speech', 'scenes', ...parts);
    const reference = readAnnotation(readFileSync(path('reference', `${name}.TextGrid`)), name);
    const { words, placed } = await aligned(
      await readSignal(path(`${name}.opus`)),
      readFileSync(path(`${name}.txt`), 'utf8'),
    );
    expect(shareInPlace(tierOf(reference, 'words'), words)).toBeGreaterThan(0.98);
    expect(strictScores([matchTiers(tierOf(reference), phoneIntervals(placed))]).f1).toBeGreaterThan(0.86);
  });

  test('a telephone number that was read digit by digit does not take the place of the words after it', async () => {
    const { audioPath, speakers } = transcribedSet('calls', 'dev')[1];
    const [{ start, end, text }] = speakers[1].filter((utterance) => /^\d{10} /.test(utterance.text));
    const { samples, sampleRate } = await readSignal(audioPath, 16000, 1);
    const { words } = await aligned(
      { samples: samples.subarray(start * sampleRate, end * sampleRate), sampleRate },
      text,
    );
    expect(words.slice(1).filter(isSqueezed)).toEqual([]);
  });

  test('few words of French conversation are squeezed', async () => {
    const french = new Lexicon('fr');
    const words = [];
    for (const path of sharedFiles('speech', 'transcribed', 'french').filter((file) => file.endsWith('.opus')))
      words.push(
        ...(await aligned(await readSignal(path), readFileSync(path.replace(/opus$/, 'txt'), 'utf8'), french)).words,
      );
    expect(mean(words.map((word) => Number(isSqueezed(word))))).toBeLessThan(0.02);
  });
});

test.skipIf(!hasShared)('a drawn-out vowel that is heard as its neighbour stays in its word', async () => {
  const { audioPath, speakers } = transcribedSet('calls', 'train').find((one) => one.audioPath.includes('MUL1423'));
  const { samples } = await readSignal(audioPath, 16000, 0);
  for (const [word, time] of [
    ['um', 20.15],
    ['after', 33],
  ] as const) {
    const { start, end, text } = speakers[0].find((utterance) => utterance.end > time);
    const signal = { samples: samples.subarray(Math.round(16000 * start), Math.round(16000 * end)), sampleRate: 16000 };
    const { words } = await aligned(signal, text);
    expect(words.find((one) => one.start < time - start && one.end > time - start)?.text).toBe(word);
  }
});

test.skipIf(!hasShared)(
  'a sound of the dictionary that gets only a sliver has an edge that review comes to early',
  async () => {
    const weaker: number[] = [];
    for (const { audioPath, transcript } of speechSet('english', 'train')) {
      const { placed } = await aligned(await readSignal(audioPath), transcript);
      for (const [i, { phone, start, end, confidence }] of placed.slice(0, -1).entries())
        if (phone && end - start < 0.015) weaker.push(Math.min(confidence, placed[i + 1].confidence));
    }
    expect(weaker.length).toBeGreaterThan(2);
    expect(Math.max(...weaker)).toBeLessThanOrEqual(0.5);
  },
);

test('a word of a list is doubted if it was also said beside itself, and not if another was', async () => {
  const [first, same, other, last] = await speakAll(['museum', 'fish', 'lemon', 'ocean']);
  const misfits = async (extra: Spoken) => {
    const { signal, text } = sceneOf([
      ...[first, same].map(withWords),
      untranscribed(extra.signal.samples),
      withWords(last),
    ]);
    return (await aligned(signal, text)).textOf('misfit');
  };
  expect([await misfits(same), await misfits(other)]).toEqual([['fish'], []]);
});
