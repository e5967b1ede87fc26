import { expect, test } from 'vitest';
import { mixtureScorer } from '../../../core/aligners/neural/class-mixture.ts';
import { cepstraOfInput } from '../../../core/aligners/neural/fit-features.ts';
import { boundaryPosteriors } from '../../../core/aligners/search/boundary-posteriors.ts';
import { phoneLoopScores } from '../../../core/aligners/search/phone-loop.ts';
import { GARBAGE } from '../../../core/aligners/search/phone-model.ts';
import { USUAL_TUNING } from '../../../core/aligners/search/tuning.ts';
import { dct } from '../../../core/dsp/dct.ts';
import { OUTPUT, STATES } from '../../../core/neural/outputs.ts';
import { whiteNoise } from '../../support/noise.ts';

test('mixtures and entropies are the sums over each frame, and outlast later ones', () => {
  const frames = 70;
  const output = whiteNoise(frames * OUTPUT.width).map((x) => Math.abs(x) + 1e-3);
  const mixtures = Array.from({ length: 40 }, (_, i) =>
    mixtureScorer.logMixture(output, { outputs: Int32Array.of(i, 200), weights: Float32Array.of(1, 0.3) }, 0.01),
  );
  const expected = mixtureScorer.expectedLog(output);
  mixtureScorer.expectedLog(output.slice(OUTPUT.width));
  for (let frame = 0; frame < frames; frame++) {
    const own = output.subarray(frame * OUTPUT.width);
    for (const i of [0, 39]) expect(mixtures[i][frame]).toBeCloseTo(Math.log(0.01 + own[i] + 0.3 * own[200]), 4);
    const states = own.subarray(OUTPUT.state, OUTPUT.state + STATES);
    expect(expected[frame]).toBeCloseTo(
      states.reduce((sum, p) => sum + p * Math.log(p), 0),
      3,
    );
  }
});

test('the phone loop gains what the best of all paths does', () => {
  const frames = 7;
  const noise = (seed: number) => whiteNoise(frames, seed).map((x) => 9 * x);
  const phones = [10, 20, 30].map((seed) => ({
    states: [1, 2, 3].map((part) => noise(seed + part)),
    begins: noise(seed + 4),
    ends: seed > 10 ? noise(seed + 5) : undefined,
    stay: seed > 20 ? [-1, -1, -1] : undefined,
  }));
  const boundary = noise(1);
  const best = (phone, part: number, frame: number): number => {
    if (frame < 0) return 0;
    const entering = (before) => best(before, 2, frame - 1) + 0.5 * (before.ends?.[frame - 1] ?? 0);
    const entered = () => Math.max(...phones.map(entering)) + boundary[frame] - 2 + 0.5 * phone.begins[frame];
    const moved = part > 0 ? best(phone, part - 1, frame - 1) : frame > 0 ? entered() : -Infinity;
    return Math.max(moved, best(phone, part, frame - 1)) + phone.states[part][frame] + (phone.stay?.[0] ?? 0);
  };
  let total = 0;
  for (const [frame, gain] of phoneLoopScores(phones, boundary, 0.5, 2).entries()) {
    total += gain;
    expect(total).toBeCloseTo(Math.max(...phones.flatMap((phone) => [0, 1, 2].map((i) => best(phone, i, frame)))), 3);
  }
});

test('the posteriors of two boundaries are the sums over every pair of places', () => {
  const ticks = 30;
  const odds = whiteNoise(ticks + 1, 7).map((x) => 6 * x);
  const scored = {
    model: { tuning: USUAL_TUNING, calibration: { trust: 1 } },
    ticksPerFrame: 2,
    boundary: (tick: number) => odds[tick],
    side: () => new Float32Array(ticks),
  };
  const segments = [10, 20, 30].map((seed) => ({
    phone: GARBAGE,
    firstFrame: 0,
    parts: [1, 2, 3].map((part) => whiteNoise(ticks / 2, seed + part).map((x) => 3 * x)),
  }));
  const score = ({ parts }, start: number, end: number) => {
    const third = Math.floor((end - start + 1) / 3);
    let sum = 0;
    for (let tick = start; tick < end; tick++)
      sum += parts[tick < start + third ? 0 : tick < end - third ? 1 : 2][tick >> 1] / 2;
    return sum;
  };
  const sums = [0, 1].map(() => new Array(ticks).fill(0));
  for (let a = 1; a < ticks; a++) {
    for (let b = a + 1; b < ticks; b++) {
      const frames = score(segments[0], 0, a) + score(segments[1], a, b) + score(segments[2], b, ticks);
      const weight = Math.exp(frames + USUAL_TUNING.boundary * (odds[a] + odds[b]));
      sums[0][a] += weight;
      sums[1][b] += weight;
    }
  }
  const total = sums[0].reduce((a, b) => a + b);
  const posteriors = boundaryPosteriors(scored, segments, [0, 10, 20, ticks]);
  expect(posteriors.map(({ values }) => values.length)).toEqual([28, 28]);
  for (const [i, { first, values }] of posteriors.entries())
    for (const [at, value] of values.entries()) expect(value).toBeCloseTo(sums[i][first + at] / total, 4);
});

test('the cepstra of the input are the cosine transform of its last channel', () => {
  const input = whiteNoise(5 * 160);
  const expected = new Float32Array(5 * 13);
  const bands = input.filter((_, i) => i % 4 === 3);
  for (let frame = 0; frame < 5; frame++) dct(40, 13)(bands.subarray(40 * frame), expected, 13 * frame);
  const cepstra = cepstraOfInput(input);
  for (const [i, value] of expected.entries()) expect(cepstra[i]).toBeCloseTo(value, 4);
});
