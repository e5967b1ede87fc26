import { expect, test } from 'vitest';
import { alignSpeaker } from '../../../../main/operations/align/request.ts';
import { writeChannels } from '../../../support/dialogue.ts';
import { whiteNoise } from '../../../support/noise.ts';
import { scratch } from '../../../support/scratch.ts';
import { writeRecording } from '../../../support/spoken-corpus.ts';
import { durationOf, joinSpoken, SENTENCES, speakAll } from '../../../support/synthetic-speech.ts';

const sentences = await speakAll();
const [first, second] = sentences;
const { length } = first.signal.samples;

async function warningsOf(channels: Float32Array[], utterances, more = {}) {
  const audioPath = writeRecording(scratch()('corpus'), 'a', first);
  writeChannels(audioPath, channels);
  return (await alignSpeaker({ audioPath, language: 'en', utterances, ...more }, () => undefined)).warnings;
}

test.each([
  ['the sound is silent', new Float32Array(length)],
  ['the sound holds no speech', whiteNoise(length).map((x) => 0.05 * x)],
])('says that %s', async (fault, samples) => {
  expect(await warningsOf([samples], [{ text: first.text }])).toEqual([
    `a.wav: ${fault}. Check the channel and the times.`,
  ]);
});

test('says on which channel the words are', async () => {
  const channels = [Float32Array.from({ length }, (_, i) => second.signal.samples[i] ?? 0), first.signal.samples];
  expect(await warningsOf(channels, [{ text: first.text }], { channel: 0 })).toEqual([
    'a.wav: the words are heard on channel 2. Choose that channel, as with --channel 2.',
  ]);
});

test('says how far from their times the words are', async () => {
  const { signal } = joinSpoken(sentences.slice(0, 4));
  const warnings = await warningsOf(
    [signal.samples],
    [{ start: 0, end: durationOf(first.signal), text: SENTENCES[2] }],
  );
  const shift = Number(/heard about ([\d.]+) s later than their times say/.exec(warnings[0])[1]);
  expect(Math.abs(shift - durationOf(first.signal) - durationOf(second.signal))).toBeLessThan(0.5);
});

test('says that a recording has too little speech for its text', async () => {
  expect(
    await warningsOf(
      [first.signal.samples],
      [{ text: 'we took a big yellow bus up the hill to buy eight good apples. '.repeat(5) }],
    ),
  ).toEqual([expect.stringMatching(/there is only \d\.\d s of speech for \d+ words/)]);
});

test('blames one utterance’s text, or the transcript, where nothing else is wrong', async () => {
  const { signal } = joinSpoken(sentences.slice(0, 3));
  const edges = [0, 1, 2, 3].map((end) =>
    sentences.slice(0, end).reduce((sum, one) => sum + durationOf(one.signal), 0),
  );
  const texts = [SENTENCES[0], 'big dogs ate pickled cabbage at a picnic', SENTENCES[2]];
  expect(
    await warningsOf(
      [signal.samples],
      texts.map((text, i) => ({ start: edges[i], end: edges[i + 1], text })),
    ),
  ).toEqual([
    expect.stringMatching(/^a.wav, from [\d.]+ s: the text of this utterance does not seem to match its sound/),
  ]);
  const long = joinSpoken([...sentences, ...sentences]).signal;
  expect(durationOf(long)).toBeGreaterThan(45);
  const text = 'we took a big yellow bus up the hill to buy eight good apples. '.repeat(14);
  expect(await warningsOf([long.samples], [{ text }])).toEqual([
    expect.stringContaining('a.wav: the transcript does not seem to match'),
  ]);
});
