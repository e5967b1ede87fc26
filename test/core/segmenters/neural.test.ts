import { describe, expect, test } from 'vitest';
import { resample } from '../../../core/audio/resample.ts';
import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { OUTPUT } from '../../../core/neural/outputs.ts';
import { runNetwork } from '../../../core/neural/run-network.ts';
import { BROAD_CLASSES, broadClassOf } from '../../../core/phones/classes.ts';
import { countMatches, strictScores } from '../../../core/scoring/matching.ts';
import { segmentNeural } from '../../../core/segmenters/neural.ts';
import { loadModel } from '../../../main/files/model.ts';
import { innerTimes, tierOf } from '../../support/alignment.ts';
import { addNoise, whiteNoise } from '../../support/noise.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';
import { joinSpoken, speak, speakAll } from '../../support/synthetic-speech.ts';
import { proposedTimes } from '../../support/trials.ts';

const model = neuralModelOf(loadModel());
const segment = (signal: Signal, narrow = false) => segmentNeural(sourceOf(signal), { narrow }, model);
const timesIn = (samples: Float32Array) => proposedTimes(segment({ samples, sampleRate: 16000 }));
const speech = joinSpoken(await speakAll());
const { samples } = speech.signal;
const f1 = (times: number[]) => strictScores([countMatches(innerTimes(speech.phones), times)]).f1;

test("finds most of a synthesiser's boundaries, in noise and at 8 kHz too", async () => {
  expect(f1(timesIn(samples))).toBeGreaterThan(0.75);
  expect(f1(timesIn(addNoise(speech.signal, whiteNoise(samples.length), 15).samples))).toBeGreaterThan(0.68);
  expect(f1(timesIn((await resample(await resample(speech.signal, 8000), 16000)).samples))).toBeGreaterThan(0.7);
});

test('tells the broad classes', () => {
  const { classes } = segment(speech.signal);
  const right = speech.phones.filter(
    ({ start, end, text }) =>
      BROAD_CLASSES[classes?.values[Math.floor(50 * (start + end))] ?? -1] === broadClassOf(text),
  );
  expect(right.length / speech.phones.length).toBeGreaterThan(0.7);
});

test('narrow adds the release inside a stop', async () => {
  const { signal, phones } = await speak('a tacky attack');
  const [broad, narrow] = [false, true].map((option) => proposedTimes(segment(signal, option)));
  expect(narrow.length).toBeGreaterThanOrEqual(broad.length + 2);
  expect(countMatches(innerTimes(phones), narrow).hits).toBeGreaterThan(phones.length / 2);
});

const inFloats = { ...model, weights: model.weights.slice(), quantised: false };
const floatTimes = (given: Float32Array) =>
  proposedTimes(segmentNeural(sourceOf({ samples: given, sampleRate: 16000 }), {}, inFloats));

test.each([1e-4, 300])('a gain of %d changes nothing', (gain) => {
  const [plain, scaled] = [samples, samples.map((x) => gain * x)].map(floatTimes);
  expect(scaled).toHaveLength(plain.length);
  for (const [i, time] of scaled.entries()) expect(time).toBeCloseTo(plain[i], 3);
});

test.each([1e-4, 1, 300])('rounding to bytes keeps nearly every boundary within 1 ms, at a gain of %d', (gain) => {
  expect(model.quantised).toBe(true);
  const counts = countMatches(floatTimes(samples), timesIn(samples.map((x) => gain * x)), 0.001);
  expect(strictScores([counts]).f1).toBeGreaterThan(0.97);
});

test.each([
  ['digital silence', () => 0],
  ['hiss', (x: number) => 3e-4 * x],
  ['hum', (x: number, n: number) => 1e-4 * x + 0.003 * Math.sin((2 * Math.PI * 50 * n) / 16000)],
])('a minute of %s between sentences has no boundaries', (_, background) => {
  const long = whiteNoise(2 * samples.length + 60 * 16000).map(background);
  long.set(samples);
  long.set(samples, long.length - samples.length);
  const from = samples.length / 16000;
  expect(timesIn(long).filter((time) => time > from + 0.1 && time < from + 59.9)).toEqual([]);
});

test('the output is the same wherever the pieces are cut', () => {
  const source = sourceOf(joinSpoken([speech, speech, speech]).signal);
  const logits = (from: number) => {
    const all: number[] = [];
    for (const { firstFrame, output } of runNetwork(source, model, from, 6500)) {
      for (let at = 0; at < output.length; at += OUTPUT.width) all[firstFrame + at / OUTPUT.width] = output[at];
    }
    return all.slice(4321);
  };
  const whole = logits(0);
  expect(Math.max(...logits(4321).map((value, i) => Math.abs(value - whole[i])))).toBeLessThan(1e-3);
});

test('listening to other sound in between changes nothing', () => {
  const source = sourceOf(speech.signal);
  const outputs = (between: () => unknown) =>
    Array.from(runNetwork(source, model), ({ output }) => [output.slice(0, 500), between()][0]);
  const alone = outputs(() => 0);
  expect(alone.length).toBeGreaterThan(1);
  expect(outputs(() => [...runNetwork(sourceOf({ samples: whiteNoise(32000), sampleRate: 16000 }), model)])).toEqual(
    alone,
  );
});

test('empty, tiny and damaged signals give finite results', () => {
  for (const length of [0, 1, 200]) expect(timesIn(new Float32Array(length))).toEqual([]);
  expect(f1(timesIn(samples.with(20000, Number.NaN)))).toBeGreaterThan(0.75);
});

describe.skipIf(!hasShared)("against people's labels", () => {
  test.each([
    ['english', 0.85],
    ['german', 0.89],
    ['wordlists', 0.8],
  ] as const)('%s has a strict F1 over %d', async (set, floor) => {
    const counts = [];
    for (const one of speechSet(set, 'dev'))
      counts.push(countMatches(innerTimes(tierOf(one)), proposedTimes(segment(await readSignal(one.audioPath)))));
    expect(strictScores(counts).f1).toBeGreaterThan(floor);
  });
});
