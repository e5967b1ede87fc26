import { expect, test } from 'vitest';
import { triangularBank } from '../../../core/dsp/filter-bank.ts';
import { bandPowers } from '../../../core/features/log-mel.ts';
import { BAND_EDGES_HZ, inputOfSamples, networkInput, tickPowers } from '../../../core/neural/input.ts';
import { KernelMemory } from '../../../core/neural/kernels.ts';
import { whiteNoise } from '../../support/noise.ts';

const samples = whiteNoise(9001).map((x, n) => 0.05 * x + Math.sin(n / 3));

test.each([
  [80, 1],
  [71, 0.93],
])('the kernels give the band powers that PFFFT does, at a hop of %d', (hop, warp) => {
  const edges = BAND_EDGES_HZ.map((hz) => hz * warp);
  const framing = { windowSeconds: 0.016, hopSeconds: hop / 16000, preEmphasis: 0.97 };
  const { values, count } = bandPowers({ samples, sampleRate: 16000 }, framing, (hz) => triangularBank(edges, hz));
  const powers = tickPowers(samples, hop, edges);
  expect(powers).toHaveLength(40 * (count - (count % 2)));
  expect(Math.max(...powers.map((power, i) => Math.abs(Math.log(power / values[i]))))).toBeLessThan(0.005);
});

test('steady powers give their logarithm against the level, and nothing against their own mean', () => {
  const bands = Array.from({ length: 40 }, (_, band) => (band + 1) ** 2);
  const input = networkInput(Float32Array.from({ length: 40 * 200 }, (_, i) => bands[i % 40]));
  for (const [i, value] of input.entries()) {
    const expected = (Math.log(bands[(i >> 2) % 40] / 20.5 ** 2 + 1e-6) + 5) / 3;
    if (Math.abs(value - (i % 4 < 2 ? expected : 0)) > 1e-4) expect.fail(`Value ${i} is ${value}.`);
  }
  expect(input).toHaveLength(100 * 160);
});

test('the input straight from samples is that of their powers', () => {
  expect(inputOfSamples(new KernelMemory(), samples)).toEqual(networkInput(tickPowers(samples)));
});
