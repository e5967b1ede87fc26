import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sourceOf } from '../../../core/audio/signal.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { adapt } from '../../../core/learning/adapt.ts';
import { cutSpan, readPiece } from '../../../core/learning/cutting.ts';
import { clipPhones } from '../../../core/learning/labelled-clip.ts';
import { targetsOf, UNKNOWN } from '../../../core/learning/targets.ts';
import { initialWeights, scheduledRate, Trainer } from '../../../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../../../core/learning/training-example.ts';
import { scoresOf, validate } from '../../../core/learning/validation.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { loadModel } from '../../../main/files/model.ts';
import { speakAll } from '../../support/synthetic-speech.ts';

const base = neuralModelOf(loadModel());
const sentences = await speakAll();
const pieces = sentences.map(({ signal, phones }) => ({ signal, intervals: phones, labelled: true }));
const scoreOf = (model: typeof base, some: typeof pieces) =>
  scoresOf(some.map((piece) => validate(model, piece, 'ipa')));

test('a small network learns from nothing to segment unseen sentences, the same from the same seed', () => {
  const clips = sentences
    .slice(0, 8)
    .map(({ signal, phones }) => ({ samples: signal.samples, phones: clipPhones(phones, 'ipa') }));
  const train = (steps: number) => {
    const random = seededRandom(3);
    const start = initialWeights({ front: [8, 8], channels: 32, dilations: [1, 2, 4] }, random);
    const trainer = new Trainer(start);
    for (let step = 0; step < steps; step++) {
      const batch = [0, 1, 2].map(() => trainingExampleOf(pick(random, clips), random, 0.3));
      trainer.step(step, batch, { rate: scheduledRate(0.02, step, steps), decay: 0.05, dropout: 0.05 }, random);
    }
    return { ...base, shape: start.shape, weights: trainer.state.weights.slice() };
  };
  expect(scoreOf(train(200), pieces.slice(8)).f1).toBeGreaterThan(0.65);
  expect(train(3).weights).toEqual(train(3).weights);
});

test('adapting learns a convention that a model lacks', async () => {
  const small = neuralModelOf(loadModel(readFileSync(new URL('../../fixtures/version-1.model', import.meta.url))));
  const late = (time: number) => time + 0.028;
  const shifted = pieces.map((piece) => ({
    ...piece,
    intervals: piece.intervals.map(({ start, end, text }, i, all) => ({
      start: i > 0 ? late(start) : 0,
      end: i < all.length - 1 ? late(end) : end,
      text,
    })),
  }));
  const { model, before, after, better } = await adapt(small, shifted.slice(0, 7), 1);
  expect(better).toBe(true);
  expect(after.f1).toBeGreaterThan(before.f1 + 0.2);
  const [old, fresh] = [small, model].map((one) => scoreOf(one, shifted.slice(7)));
  expect(fresh.f1).toBeGreaterThan(old.f1 + 0.2);
  expect(fresh.aligned).toBeGreaterThan((old.aligned ?? 1) + 0.2);
});

test('too little material is refused, with the amount needed', async () => {
  await expect(adapt(base, [{ ...pieces[0], intervals: pieces[0].intervals.slice(0, 9) }], 1)).rejects.toThrow(
    /8 checked boundaries.*30 or more/,
  );
});

test('what was not checked is unknown, and so are the classes of unlabelled intervals', () => {
  const phones = [
    { start: 0.3, end: 0.4, classes: [] },
    { start: 0.4, end: 0.5, classes: [5] },
  ];
  const { boundary, state } = targetsOf({ samples: new Float32Array(16000), phones }, 0, 0.005, 100);
  expect([20, 60, 70, 80, 100, 150].map((tick) => boundary[tick])).toEqual([UNKNOWN, 1, 0, 1, 1, UNKNOWN]);
  expect([10, 35, 40, 45, 49, 60].map((frame) => state[frame])).toEqual([UNKNOWN, UNKNOWN, 15, 16, 17, UNKNOWN]);
});

test('a long pause is cut out without making a boundary of the cut', () => {
  const edges = [1, 1.1, 1.2, 31.2, 31.3, 31.4];
  const span = {
    start: 1,
    end: 31.4,
    labelled: true,
    intervals: [...'ab_cd'].map((text, i) => ({ start: edges[i], end: edges[i + 1], text })),
  };
  const source = sourceOf({ samples: new Float32Array(40 * 16000), sampleRate: 16000 });
  const [first, second] = cutSpan(span).map((run) => readPiece(source, span, run));
  expect([first, second].map((piece) => piece?.intervals.map(({ text }) => text).join(''))).toEqual(['ab_', '_cd']);
  expect(first?.intervals[0].start).toBeCloseTo(0.3, 6);
  expect(first?.intervals[2].end).toBeCloseTo((first?.signal.samples.length ?? 0) / 16000, 4);
  expect(second?.intervals[0].start).toBeCloseTo(0, 4);
});
