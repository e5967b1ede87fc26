import { expect, test } from 'vitest';
import { seededRandom } from '../../../core/dsp/random.ts';
import { toLossGradient } from '../../../core/learning/loss.ts';
import { targetsOf } from '../../../core/learning/targets.ts';
import { initialWeights } from '../../../core/learning/trainer.ts';
import { Backpropagation } from '../../../core/neural/backpropagation.ts';
import { KERNELS_BASE64 } from '../../../core/neural/kernels.generated.ts';
import { KernelMemory } from '../../../core/neural/kernels.ts';
import { Network } from '../../../core/neural/network.ts';
import { OUTPUT } from '../../../core/neural/outputs.ts';
import { QuantisedNetwork } from '../../../core/neural/quantised-network.ts';
import { INPUT_WIDTH, type Layer, layersOf, type Shape } from '../../../core/neural/shape.ts';
import { whiteNoise } from '../../support/noise.ts';

const SHAPE: Shape = { front: [8, 8], channels: 32, dilations: [1, 4, 32] };
const FRAMES = 23;
const input = whiteNoise(FRAMES * INPUT_WIDTH);
const jitter = whiteNoise(1e5, 2);
const weights = initialWeights(SHAPE, seededRandom(1)).weights.map((weight, i) => weight + 0.02 * jitter[i]);

/** The same network in plain doubles. */
function plainForward(): number[] {
  const convolve = (x: number[], { rows, stride, depth, taps, outputs, weightsAt, biasesAt }: Layer) =>
    Array.from({ length: FRAMES * rows * outputs }, (_, at) => {
      const [row, output] = [Math.floor(at / outputs), at % outputs];
      let sum = weights[biasesAt + output];
      for (const [tap, lag] of taps.entries()) {
        for (let i = 0; i < depth; i++)
          sum += (x[(row + lag * rows) * stride + i] ?? 0) * weights[weightsAt + (tap * depth + i) * outputs + output];
      }
      return sum;
    });
  const rectify = (x: number[]) => x.map((value) => Math.max(0, value));
  const normalise = (x: number[]) =>
    x.map(
      (value, at) => value / Math.sqrt(Math.hypot(...x.slice(at - (at % 32), at - (at % 32) + 32)) ** 2 / 32 + 1e-5),
    );
  const [first, second, projection, ...rest] = layersOf(SHAPE);
  let stream = convolve(rectify(convolve(rectify(convolve([...input], first)), second)), projection);
  for (const layer of rest.slice(0, -1))
    stream = convolve(rectify(normalise(stream)), layer).map((value, i) => value + stream[i]);
  return convolve(rectify(normalise(stream)), rest[rest.length - 1]);
}

test('the kernels compute what plain TypeScript does, whatever ran before', () => {
  const network = new Network(SHAPE, weights, 40);
  network.forward(whiteNoise(40 * INPUT_WIDTH, 9));
  const output = network.forward(input);
  expect(Math.max(...plainForward().map((value, i) => Math.abs(value - output[i])))).toBeLessThan(1e-4);
});

test('the network in bytes predicts what the one in floats does, whatever ran before', () => {
  const exact = new Network(SHAPE, weights, 40).predict(input);
  const network = new QuantisedNetwork(SHAPE, weights, 40);
  const first = network.predict(input).slice();
  network.predict(whiteNoise(40 * INPUT_WIDTH, 9));
  expect(network.predict(input)).toEqual(first);
  const logits = (output: Float32Array) => output.filter((_, i) => i % OUTPUT.width < OUTPUT.state);
  const errors = logits(first.map((value, i) => value - exact[i]));
  expect(Math.hypot(...errors) / Math.hypot(...logits(exact))).toBeLessThan(0.02);
  expect(network.predict(new Float32Array(INPUT_WIDTH)).every(Number.isFinite)).toBe(true);
});

test('both kernels in bytes give the exact sums, at the ends of their ranges too', () => {
  const [rows, columns, depth] = [4, 8, 16];
  const values = Int8Array.from({ length: rows * depth }, (_, i) => (i < depth ? 127 : (37 * i) % 128));
  const matrix = Float32Array.from({ length: depth * columns }, (_, i) =>
    i < 4 * columns ? -127 : ((91 * i) % 255) - 127,
  );
  const exact = Array.from({ length: rows * columns }, (_, at) =>
    values
      .subarray(Math.floor(at / columns) * depth)
      .slice(0, depth)
      .reduce((sum, value, k) => sum + value * matrix[k * columns + (at % columns)], 0),
  );
  const kernels = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'))).exports;
  const start = kernels.memory.grow(1) * 65536;
  const [a, aScales, floats, b, bScales, c] = [0, 1, 2, 3, 4, 5].map((i) => start + 1024 * i);
  const view = (at: number, length: number) => new Float32Array(kernels.memory.buffer, at, length);
  new Int8Array(kernels.memory.buffer, a).set(values);
  view(aScales, rows).fill(1);
  view(floats, matrix.length).set(matrix);
  kernels.quantiseWeights(depth, columns, floats, b, bScales);
  for (const multiplyAdd of [kernels.multiplyAddQuantised, kernels.multiplyAddQuantisedByShorts]) {
    view(c, exact.length).fill(0);
    multiplyAdd(rows, columns, depth, a, depth, aScales, b, bScales, c);
    expect([...view(c, exact.length)]).toEqual(exact);
  }
});

test('the softmax kernel matches Math.exp and leaves the rest of the row alone', () => {
  const space = new KernelMemory();
  const address = space.reserve(16);
  const logits = [3, -80, 0.5, 7, -2, 1, 6.9, 42];
  space.view(address, 8).set(logits);
  space.kernels.softmax(1, 7, address, 32);
  const total = logits.slice(0, 7).reduce((sum, value) => sum + Math.exp(value), 0);
  for (const [i, value] of space.view(address, 8).entries())
    expect(value).toBeCloseTo(i < 7 ? Math.exp(logits[i]) / total : 42, 5);
});

test.each([
  [8, 12],
  [3, 4],
])('the transposing kernel turns %d rows of %d', (rows, columns) => {
  const space = new KernelMemory();
  const count = rows * columns;
  const [from, to] = [space.reserve(count), space.reserve(count)];
  space.view(from, count).set(Array.from({ length: count }, (_, i) => i));
  space.kernels.transpose(rows, columns, from, to);
  expect([...space.view(to, count)]).toEqual(
    Array.from({ length: count }, (_, i) => (i % rows) * columns + Math.floor(i / rows)),
  );
});

test('the logarithm kernel matches Math.log', () => {
  const space = new KernelMemory();
  const address = space.reserve(8);
  const values = [1e-26, 0.001, 0.7, 0.71, 1, 1.42, 2, 5e9];
  space.view(address, 8).set(values);
  space.kernels.logarithm(8, address);
  for (const [i, value] of space.view(address, 8).entries()) expect(value).toBeCloseTo(Math.log(values[i]), 4);
});

test.each([0, 0.2])('the gradient of every layer matches finite differences, with dropout %d', (dropout) => {
  const phones = [
    { start: 0, end: 0.07, classes: [0] },
    { start: 0.07, end: 0.13, classes: [] },
    { start: 0.13, end: 0.19, classes: [19, 34] },
  ];
  const targets = targetsOf({ samples: new Float32Array(160 * FRAMES), phones }, 0, 0.005, FRAMES);
  const network = new Network(SHAPE, weights, FRAMES);
  const backpropagation = new Backpropagation(network);
  const lossAt = (values: Float32Array) => {
    network.space.view(network.weights, network.size).set(values);
    return toLossGradient(network.predict(input, undefined, dropout, 5), targets);
  };
  backpropagation.reset();
  lossAt(weights);
  backpropagation.add(FRAMES, dropout);
  const gradient = network.space.view(backpropagation.gradient, network.size).slice();
  for (const { weightsAt, biasesAt, outputs } of network.layers) {
    for (const [from, to] of [
      [weightsAt, biasesAt],
      [biasesAt, biasesAt + outputs],
    ]) {
      // Partly along the gradient, to rise above rounding, and partly at random, to catch what it lacks.
      const size = Math.hypot(...gradient.subarray(from, to));
      const direction = gradient.map((value, i) =>
        i >= from && i < to ? value / size + jitter[i + 7] / Math.sqrt(to - from) : 0,
      );
      const [up, down] = [3e-4, -3e-4].map((step) => lossAt(weights.map((weight, i) => weight + step * direction[i])));
      const slope = direction.reduce((sum, value, i) => sum + value * gradient[i], 0);
      expect(Math.abs((up - down) / 6e-4 - slope) / size).toBeLessThan(0.02);
    }
  }
});

test('the wide product equals the narrow one, with rows and columns left over', () => {
  const space = new KernelMemory();
  const [rows, columns, depth] = [7, 40, 5];
  const [a, b, narrow, wide] = [0, 1, 2, 3].map(() => space.reserve(rows * columns));
  space.view(a, rows * depth).set(whiteNoise(rows * depth, 1));
  space.view(b, depth * columns).set(whiteNoise(depth * columns, 2));
  space.kernels.multiplyAdd(rows, columns, depth, a, 4 * depth, 4, b, 4 * columns, narrow, 4 * columns);
  space.kernels.multiplyAddWide(rows, columns, depth, a, 4 * depth, 4, b, 4 * columns, wide, 4 * columns);
  expect(space.view(wide, rows * columns)).toEqual(space.view(narrow, rows * columns));
  expect(space.view(wide, rows * columns)).not.toContain(0);
});

test('the sparse product equals the dense one', () => {
  const space = new KernelMemory();
  const [rows, columns, depth] = [5, 64, 12];
  const [a, b, lists, dense, sparse] = [0, 1, 2, 3, 4].map(() => space.reserve(depth * columns));
  space.view(a, rows * depth).set(whiteNoise(rows * depth, 1).map((x, i) => (i < depth ? 0 : Math.max(0, x))));
  space.view(b, depth * columns).set(whiteNoise(depth * columns, 2));
  space.kernels.multiplyAdd(rows, columns, depth, a, 4 * depth, 4, b, 4 * columns, dense, 4 * columns);
  space.kernels.listNonZeros(rows, depth, a, 4 * depth, lists);
  space.kernels.multiplyAddSparse(rows, columns, depth, lists, b, sparse);
  expect(space.view(sparse, rows * columns)).toEqual(space.view(dense, rows * columns));
  expect(space.view(sparse, rows * columns).filter((x) => x !== 0)).toHaveLength((rows - 1) * columns);
});
