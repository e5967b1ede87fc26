import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { align } from '../../../core/aligners/align.ts';
import { networkModel } from '../../../core/aligners/neural/network-model.ts';
import type { SearchOptions } from '../../../core/aligners/search/aligner.ts';
import type { CorpusFit } from '../../../core/aligners/search/corpus-fit.ts';
import { addExamples } from '../../../core/aligners/search/corpus-fit.ts';
import { phoneIntervals, wordIntervals } from '../../../core/aligners/transcript.ts';
import { pronouncePhones, pronounceText } from '../../../core/aligners/transcript-to-phones.ts';
import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { parseDictionary } from '../../../core/phones/dictionary.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { loadModel } from '../../../main/files/model.ts';
import { edgeErrors, innerTimes, labelsOf, shareWithin, spoken, tierOf } from '../../support/alignment.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';
import { durationOf, joinSpoken, speak, speakAll } from '../../support/synthetic-speech.ts';

const english = new Lexicon('en');
const sentences = await speakAll();
const [first] = sentences;

async function aligned(signal: Signal, text: string, lexicon?: Lexicon, options: SearchOptions = {}) {
  const { transcript } = await pronounceText(text, lexicon);
  const stretch = { start: 0, end: durationOf(signal) };
  const { placed, mismatch, doubts } = await align(
    sourceOf(signal),
    transcript,
    stretch,
    networkModel(loadModel()),
    options,
  );
  expect(placed.map(({ start }) => start)).toEqual([0, ...placed.slice(0, -1).map(({ end }) => end)]);
  expect(placed.every(({ start, end, confidence }) => end > start && confidence >= 0 && confidence <= 1)).toBe(true);
  const words = spoken(wordIntervals(placed, transcript));
  expect(words.map((word) => word.text)).toEqual(transcript.map((word) => word.text));
  return { placed, mismatch, doubts, words, phones: phoneIntervals(placed) };
}

/** The share of the true word starts that have an aligned word start within 60 ms. */
const wordsFound = (starts: number[], words: { start: number }[]) =>
  mean(starts.map((time) => Number(words.some(({ start }) => Math.abs(start - time) < 0.06))));

test("places a synthesiser's phones and finds its pauses, with and without models fitted to it", async () => {
  const { signal, phones } = joinSpoken(sentences);
  const fit: CorpusFit = new Map();
  const observe: SearchOptions['observe'] = (posteriors, refined) => addExamples(fit, posteriors, refined);
  for (const options of [{ observe }, { fit }]) {
    const found = await aligned(signal, labelsOf(phones).join(' '), undefined, options);
    expect(shareWithin(edgeErrors(phones, found.phones))).toBeGreaterThan(0.78);
    expect(found.phones.filter(({ start, end, text }) => text === '' && end - start > 0.2)).toHaveLength(
      sentences.length + 1,
    );
    expect(found.mismatch).toBe(false);
  }
  expect(fit.get('s')?.examples).toBe(labelsOf(phones).filter((label) => label === 's').length);
});

test('IPA, X-SAMPA and ARPAbet give the same boundaries, and labels come back verbatim', async () => {
  const { signal } = await speak('fishing');
  const texts = ['f ɪ ʃ ɪ ŋ', 'f I S I N', 'F IH1 SH IH0 NG'];
  const results = await Promise.all(texts.map((text) => aligned(signal, text)));
  expect(results.map(({ phones }) => labelsOf(phones).join(' '))).toEqual(texts);
  for (const { phones } of results) expect(innerTimes(phones)).toEqual(innerTimes(results[0].phones));
});

test('the variant that was spoken wins', async () => {
  const lexicon = new Lexicon('und', parseDictionary('it s ʌ n\nit f ɪ ʃ', 'd'));
  for (const [said, phones] of [
    ['fish', 'f ɪ ʃ'],
    ['sun', 's ʌ n'],
  ]) {
    expect(labelsOf((await aligned((await speak(said)).signal, 'it', lexicon)).phones).join(' ')).toBe(phones);
  }
});

test('any labels over any stretch come back once each, in order, inside it', async () => {
  const label = fc.constantFrom('a', 's', 't̚', 't', 'aɪ', 'sil', '[cough]', '+');
  const time = fc.double({ min: 0, max: 3.3, noNaN: true });
  const length = fc.double({ min: 0.0051, max: 0.15, noNaN: true });
  const labels = fc.array(label, { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(labels, time, length, fc.boolean(), async (given, start, each, findGaps) => {
    const stretch = { start, end: start + each * given.length };
    const { placed } = await align(
      sourceOf(first.signal),
      pronouncePhones(given).transcript,
      stretch,
      networkModel(loadModel()),
      {
        findGaps,
      },
    );
    expect(labelsOf(phoneIntervals(placed))).toEqual(given);
    expect([placed[0].start, placed.at(-1)?.end]).toEqual([stretch.start, stretch.end]);
    expect(placed.every((item) => item.end > item.start && item.confidence >= 0)).toBe(true);
    if (!findGaps) expect(placed).toHaveLength(given.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('a faulty transcript', () => {
  test.each([
    ['a missing word', 'my sister found a shell on the sand', undefined],
    ['an extra word', 'my sister found a small refrigerator shell on the sand', 'refrigerator'],
    ['a wrong word', 'my sister found a bucket shell on the sand', 'bucket'],
    ['a note in place of a word', 'my sister found a [unclear] shell on the sand', undefined],
  ])('with %s harms only its neighbourhood', async (_, text, wrong) => {
    const { words, placed, mismatch } = await aligned(first.signal, text, english);
    expect(
      wordsFound(
        first.wordStarts.filter((_start, i) => i < 3 || i > 5),
        words,
      ),
    ).toBe(1);
    expect(mismatch).toBe(false);
    const own = placed.filter(({ word }) => word !== undefined && words[word].text === wrong);
    if (wrong) expect(mean(own.map(({ confidence }) => confidence))).toBeLessThan(0.4);
  });

  test('of another recording is flagged', async () => {
    expect((await aligned(first.signal, 'do we really have to walk all the way back', english)).mismatch).toBe(true);
    expect((await aligned({ samples: new Float32Array(32000), sampleRate: 16000 }, first.text, english)).mismatch).toBe(
      true,
    );
  });

  test('that cannot fit is refused, and one that barely fits is kept whole', async () => {
    const signal = { samples: first.signal.samples.subarray(5000, 6600), sampleRate: 16000 };
    await expect(aligned(signal, first.text, english)).rejects.toThrow(/too many for the 0.100 s/);
    expect((await aligned(signal, 'my sister found a', english)).words).toHaveLength(4);
  });
});

describe('a recording of several windows', () => {
  const silence = {
    signal: { samples: new Float32Array(70 * 16000), sampleRate: 16000 },
    text: '',
    phones: [],
    wordStarts: [],
  };
  const parts = [...sentences, ...sentences.toReversed(), silence, ...sentences, ...sentences.toReversed()];
  const long = joinSpoken(parts);

  test('aligns across a long silence', async () => {
    const { words, mismatch } = await aligned(long.signal, long.text, english);
    expect(wordsFound(long.wordStarts, words)).toBeGreaterThan(0.92);
    expect(mismatch).toBe(false);
  });

  test('recovers from an untranscribed sentence and from a passage that was never spoken', async () => {
    const passage = 'but they had to get back to work by a quarter to eight '.repeat(20);
    const text = parts.map((part, i) => (i === 3 ? '' : i === 14 ? passage + part.text : part.text)).join(' ');
    expect(wordsFound(long.wordStarts, (await aligned(long.signal, text, english)).words)).toBeGreaterThan(0.88);
  });
});

describe.skipIf(!hasShared)("against people's labels", () => {
  test.each([
    ['english', 0.88],
    ['german', 0.91],
    ['wordlists', 0.84],
  ] as const)('%s has over %d of its edges within 20 ms', async (set, floor) => {
    const errors = [];
    for (const one of speechSet(set, 'dev')) {
      const { phones } = await aligned(await readSignal(one.audioPath), labelsOf(tierOf(one)).join(' '));
      errors.push(...edgeErrors(tierOf(one), phones));
    }
    expect(shareWithin(errors)).toBeGreaterThan(floor);
  });
});
