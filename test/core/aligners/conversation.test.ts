// Sounds that are not there, filled pauses, and numbers that are read in groups.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { align } from '../../../core/aligners/align.ts';
import { networkModel } from '../../../core/aligners/neural/network-model.ts';
import { pronounceLabels, pronounceText } from '../../../core/aligners/transcript-to-phones.ts';
import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { parseDictionary } from '../../../core/phones/dictionary.ts';
import { isHesitation } from '../../../core/phones/hesitations.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { loadModel } from '../../../main/files/model.ts';
import { spoken } from '../../support/alignment.ts';
import { sceneOf, untranscribed } from '../../support/scenes.ts';
import { hasShared, readSignal, sharedPath } from '../../support/shared.ts';
import { durationOf, speak } from '../../support/synthetic-speech.ts';

const model = networkModel(neuralModelOf(loadModel()));
const english = new Lexicon('en');

async function aligned(signal: Signal, { transcript }: Awaited<ReturnType<typeof pronounceText>>) {
  const { placed, doubts } = await align(sourceOf(signal), transcript, { start: 0, end: durationOf(signal) }, model);
  const phonesOf = (text: string) => placed.filter(({ word }) => transcript[word ?? -1]?.text === text);
  return { doubts, phonesOf, labelsOf: (text: string) => phonesOf(text).map(({ phone }) => phone?.label) };
}

describe('a sound that is not there', async () => {
  const { signal } = await speak('the lemons are money');
  const text = 'the lemons are monkey';

  test('is left out of a word of the language', async () => {
    const { labelsOf } = await aligned(signal, await pronounceText(text, english));
    expect(labelsOf('monkey')).toEqual(['m', 'ʌ', 'ŋ', 'i']);
  });

  test("stays in a word of the user's dictionary, and in one that is held to its phones", async () => {
    const phones = ['m', 'ʌ', 'ŋ', 'k', 'i'];
    const own = new Lexicon('en', parseDictionary(`monkey\t${phones.join(' ')}`, ''));
    const held = text.split(' ').map((word) => ({ text: word, phones: word === 'monkey' ? phones : undefined }));
    for (const pronounced of [await pronounceText(text, own), await pronounceLabels(held, english)])
      expect((await aligned(signal, pronounced)).labelsOf('monkey')).toEqual(phones);
  });
});

test('a number that is read in groups holds its pauses', async () => {
  const groups = [];
  for (const text of ['call nine five one', 'four seven nine', 'two five soon'])
    groups.push({ ...(await speak(text)), words: [] });
  const scene = sceneOf(groups.flatMap((group) => [group, untranscribed(new Float32Array(8000))]));
  const { phonesOf, doubts } = await aligned(scene.signal, await pronounceText('call 95147925 soon', english));
  const pauses = phonesOf('95147925').filter(({ phone }) => phone?.label === '');
  const said = spoken(scene.phones);
  const gaps = said.slice(1).flatMap(({ start }, i) => (start - said[i].end > 0.5 ? [(start + said[i].end) / 2] : []));
  expect(pauses.map(({ start, end }) => (start + end) / 2)).toEqual(gaps.map((time) => expect.closeTo(time, 1)));
  expect([gaps.length, doubts]).toEqual([2, []]);
});

test.each([
  ['um', 'en', true],
  ['Uhh', 'en', true],
  ['ähm', 'de', true],
  ['euh', 'fr', true],
  ['um', 'de', false],
  ['er', 'de', false],
  ['eu', 'fr', false],
  ['Heu', 'de', false],
])('"%s" in %s is a filled pause: %s', (word, language, expected) => {
  expect(isHesitation(word, language)).toBe(expected);
});

test.skipIf(!hasShared)('a creaky "euh" gets its sound, which is neither a pause nor the vowel before', async () => {
  const path = sharedPath('speech', 'transcribed', 'french', 'dev', 'french_11');
  const pronounced = await pronounceText(readFileSync(`${path}.txt`, 'utf8'), new Lexicon('fr'));
  const { phonesOf } = await aligned(await readSignal(`${path}.opus`, 16000), pronounced);
  const [{ start, end }] = phonesOf('euh');
  expect(end - start).toBeGreaterThan(0.25);
});
