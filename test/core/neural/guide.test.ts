import { expect, test } from 'vitest';
import { ProjectionTrainer } from '../../../build/training/guided/projection-trainer.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { logistic } from '../../../core/dsp/logistic.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { excerptOfGuide, GUIDE_WIDTH, type Guide, guideOver } from '../../../core/neural/guide.ts';
import { mixedModel, mixInto } from '../../../core/neural/mixture.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { Network } from '../../../core/neural/network.ts';
import { OUTPUT } from '../../../core/neural/outputs.ts';
import { projected } from '../../../core/neural/projection.ts';
import { QuantisedNetwork } from '../../../core/neural/quantised-network.ts';
import { runNetwork } from '../../../core/neural/run-network.ts';
import { INPUT_WIDTH } from '../../../core/neural/shape.ts';
import { blocksUnder, draftedBlocks, guideOfBlocks, guideWithin } from '../../../core/whisper/guide-blocks.ts';
import { loadAccuratePart, loadModel } from '../../../main/files/model.ts';
import { whiteNoise } from '../../support/noise.ts';

const bundled = neuralModelOf(loadModel());
const { guided } = loadAccuratePart();
const guideOf = (values: Float32Array): Guide => ({
  start: 0,
  rows: values.length / GUIDE_WIDTH,
  read: (first, end) => values.subarray(first * GUIDE_WIDTH, end * GUIDE_WIDTH),
});

test('a frame gets the guide of its middle, in the whole sound as in an excerpt', () => {
  const clock = guideOf(new Float32Array(100 * GUIDE_WIDTH).map((_, i) => 0.02 * Math.floor(i / GUIDE_WIDTH)));
  const times = { start: 0.103, step: 0.012, frames: 20 };
  const [whole, cut] = [clock, excerptOfGuide(clock, 0.51, 0.5)].map((guide) => guideOver(guide, times));
  for (let frame = 0; frame < times.frames; frame++) {
    expect(whole[frame * GUIDE_WIDTH + 5]).toBeCloseTo(0.109 + 0.012 * frame, 5);
    expect(cut[frame * GUIDE_WIDTH + 5]).toBeCloseTo(0.619 + 0.012 * frame, 5);
  }
  expect(guideOver(clock, { start: 1.99, step: 0.01, frames: 3 }).at(-1)).toBeCloseTo(1.98, 5);
});

test("a draft's window gives each utterance the guide of its own times, and keeps what earlier windows gave", () => {
  // One feature of one layer ramps up over the window, and the map passes it on.
  const [width, rows] = [256, 1500];
  const layer = new Float32Array(rows * width);
  for (let row = 0; row < rows; row++) layer.set([Math.sin(row / 500), Math.cos(row / 500)], row * width);
  const matrix = new Float32Array(width * GUIDE_WIDTH).with(0, 1);
  const part = { means: new Float32Array(width), deviations: new Float32Array(width).fill(4), matrix };
  const source = sourceOf({ samples: new Float32Array(25 * 16000), sampleRate: 16000 });
  const kept = new Map();
  const stretches = [
    { start: 9.013, end: 11.5 },
    { start: 14, end: 15 },
  ];
  for (const [i, stretch] of stretches.entries())
    for (const entry of draftedBlocks(part, source, [{ stretch, at: 2 + 6 * i }], [layer], (block) => kept.get(block)))
      kept.set(...entry);
  const guide = guideOfBlocks(source, (block) => kept.get(block));
  const at = (time: number, own = guide) => own.read(Math.round(50 * time), Math.round(50 * time) + 1)[0];
  const heardAt = (seconds: number) => 96 * Math.sin(seconds / 10);
  expect([...kept.keys()]).toEqual([0, 1]);
  for (const [time, inWindow] of [
    [9.02, 2.007],
    [10.5, 3.487],
    [14.5, 8.5],
  ])
    expect(Math.abs(at(time) - heardAt(inWindow))).toBeLessThan(0.7);
  expect([at(9), at(11.5), at(14.5, guideWithin(guide, stretches.slice(0, 1)))]).toEqual([0, 0, 0]);
});

test('the projection is the product of features and matrix', () => {
  const [rows, width] = [3, 384];
  const features = Int8Array.from(whiteNoise(rows * width), (x) => 30 * x);
  const matrix = whiteNoise(width * GUIDE_WIDTH, 2);
  const values = projected(features, matrix);
  for (const [row, column] of [
    [0, 0],
    [2, 127],
    [1, 40],
  ]) {
    const sum = features
      .subarray(row * width, (row + 1) * width)
      .reduce((all, x, i) => all + x * matrix[i * GUIDE_WIDTH + column], 0);
    expect(values[row * GUIDE_WIDTH + column]).toBeCloseTo(sum, 1);
  }
});

test('the projection learns a guide that is a linear function of the features', () => {
  const [random, width] = [seededRandom(1), 128];
  const features = Int8Array.from(whiteNoise(20 * width), (x) => 24 * x);
  const trainer = new ProjectionTrainer(width, random);
  const example = { times: { start: 0, step: 0.01, frames: 30 } };
  const wanted = guideOver(guideOf(Float32Array.from(features, (x) => x / 48)), example.times);
  const errors = Array.from({ length: 150 }, (_, step) => {
    const { guide, onGuideGradient } = trainer.guided(example, features, random);
    const error = guide.map((value, i) => value - wanted[i]);
    onGuideGradient(error);
    trainer.update(step, 0.05);
    return Math.hypot(...error);
  });
  expect(errors.at(-1)).toBeLessThan(0.5 * errors[0]);
});

test('the network in bytes takes the guide as the one in floats does', () => {
  const [input, guide] = [whiteNoise(60 * INPUT_WIDTH), whiteNoise(60 * GUIDE_WIDTH, 2).map((x) => 3 * x)];
  const floats = new Network(guided.shape, guided.weights, 60);
  const [plain, exact] = [undefined, guide].map((given) => floats.predict(input, given).slice());
  const bytes = new QuantisedNetwork(guided.shape, guided.weights, 60).predict(input, guide);
  const distance = (other: Float32Array) => Math.hypot(...exact.map((value, i) => value - other[i]));
  expect(distance(bytes)).toBeLessThan(0.15 * distance(plain));
});

test('the mixture takes the mean of chances, and the geometric mean of classes', () => {
  const [first, second] = [
    [0.2, 0.9, 0.1],
    [0.6, 0.5, 0.5],
  ].map(([chance, ...states]) => {
    const output = new Float32Array(OUTPUT.width);
    output[OUTPUT.boundary] = Math.log(chance / (1 - chance));
    output.set(states, OUTPUT.state);
    return output;
  });
  const dissent = mixInto(first, second);
  expect(logistic(first[OUTPUT.boundary])).toBeCloseTo(0.4, 5);
  expect(first[OUTPUT.state]).toBeCloseTo(0.75, 4);
  expect(dissent.boundary[0]).toBeCloseTo(0.4, 5);
  expect(dissent.states[0]).toBeCloseTo(-Math.log(Math.sqrt(0.45) + Math.sqrt(0.05)), 4);
});

test('where the guide is lacking, the first network is heard alone', () => {
  const source = sourceOf({ samples: whiteNoise(8000), sampleRate: 16000 });
  const heard = (guide?: Guide) => [...runNetwork({ ...source, guide }, mixedModel(bundled, guided))][0].output.slice();
  const alone = [...runNetwork(source, bundled)][0].output.slice();
  expect(heard({ start: 0, rows: 25, read: () => undefined })).toEqual(alone);
  expect(heard(guideOf(whiteNoise(25 * GUIDE_WIDTH)))).not.toEqual(alone);
});

test('a second network that learned from another guide gives way to the bundled one', () => {
  const own = { ...guided, weights: guided.weights.slice() };
  expect(mixedModel({ ...bundled, guided: own }, guided).second).toBe(own);
  expect(mixedModel({ ...bundled, guided: { ...own, guideId: 'other' } }, guided).second).toBe(guided);
});

test('only the blocks near the utterances are needed', () => {
  const source = { sampleRate: 16000, length: 65 * 16000, read: () => new Float32Array() };
  expect(
    blocksUnder(source, [
      { start: 42, end: 49.5 },
      { start: 3, end: 4 },
    ]),
  ).toEqual([0, 4, 5]);
  expect(blocksUnder(source, [{ start: 52 }])).toEqual([5, 6]);
  expect(blocksUnder({ ...source, length: 0 }, [{}])).toEqual([]);
});
