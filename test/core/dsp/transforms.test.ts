import { describe, expect, test } from 'vitest';
import { dct } from '../../../core/dsp/dct.ts';
import { fftSize, RealFft } from '../../../core/dsp/fft.ts';
import { hzToMel, triangularBank } from '../../../core/dsp/filter-bank.ts';
import { packetPowers } from '../../../core/dsp/wavelet-packet.ts';
import { daubechies, symlet } from '../../../core/dsp/wavelets.ts';
import { gaussian, hamming } from '../../../core/dsp/windows.ts';
import { whiteNoise } from '../../support/noise.ts';

const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);

describe('FFT', () => {
  test('gives the power of the defining sum, with padding', () => {
    const frame = whiteNoise(100);
    const power = RealFft.of(fftSize(100)).power(frame);
    for (let bin = 0; bin <= 64; bin++) {
      const [real, imaginary] = [Math.cos, Math.sin].map((wave) =>
        sum(frame.map((x, n) => x * wave((2 * Math.PI * bin * n) / 128))),
      );
      expect(power[bin]).toBeCloseTo(real ** 2 + imaginary ** 2, 2);
    }
  });

  test('is undone by its inverse', () => {
    const [fft, frame] = [RealFft.of(64), whiteNoise(64)];
    for (const [n, x] of fft.inverse(fft.forward(frame)).entries()) expect(x).toBeCloseTo(frame[n], 5);
  });
});

test('windows have their textbook ends and middle', () => {
  expect([...hamming(3)].map((x) => x.toFixed(3))).toEqual(['0.080', '1.000', '0.080']);
  expect(gaussian(201)[100]).toBeCloseTo(1, 6);
  expect(gaussian(201)[0]).toBeCloseTo(0, 4);
});

test('the DCT of one of its cosines is a single coefficient', () => {
  const output = new Float32Array(5);
  dct(16, 5)(
    Float32Array.from({ length: 16 }, (_, n) => Math.cos((3 * Math.PI * (n + 0.5)) / 16)),
    output,
  );
  for (const [k, value] of output.entries()) expect(value).toBeCloseTo(k === 3 ? Math.sqrt(8) : 0, 5);
});

test('1000 Hz is 1000 mel, and equal-area filters have an area of one', () => {
  expect(hzToMel(1000)).toBeCloseTo(1000, 0);
  for (const { weights } of triangularBank([100, 300, 900, 2000], 5, true)) expect(5 * sum(weights)).toBeCloseTo(1, 3);
});

describe('wavelets', () => {
  test('match the closed form of Daubechies 2 and the tabulated symlet 4', () => {
    const root = Math.sqrt(3);
    const closed = [1 + root, 3 + root, 3 - root, 1 - root].map((tap) => tap / (4 * Math.SQRT2));
    const tabulated = [-0.0757657, -0.0296355, 0.4976187, 0.8037388, 0.2978578, -0.0992195, -0.012604, 0.0322231];
    for (const [n, tap] of daubechies(2).entries()) expect(tap).toBeCloseTo(closed[n], 9);
    for (const [n, tap] of symlet(4).entries()) expect(tap).toBeCloseTo(tabulated[n], 6);
  });

  test.each([1, 6, 16])('Daubechies %i is orthogonal to its even shifts', (moments) => {
    const taps = daubechies(moments);
    expect(taps).toHaveLength(2 * moments);
    for (let shift = 0; shift < taps.length; shift += 2) {
      expect(sum(taps.map((tap, n) => tap * (taps[n + shift] ?? 0)))).toBeCloseTo(Number(shift === 0), 7);
    }
  });

  test('a packet decomposition keeps the energy, and puts a tone in its own band', () => {
    const edges = [0, 500, 1000, 1500, 2000, 3000, 4000, 5000, 6000, 8000];
    const analyse = packetPowers(256, edges, 8000, () => daubechies(16));
    for (let band = 0; band + 1 < edges.length; band++) {
      const tone = Float32Array.from({ length: 256 }, (_, n) =>
        Math.sin((Math.PI * (edges[band] + edges[band + 1]) * n) / 16000),
      );
      const powers = new Float32Array(edges.length - 1);
      analyse(tone, powers);
      expect(powers.indexOf(Math.max(...powers))).toBe(band);
      expect(sum(powers.map((power, i) => (power * 256 * (edges[i + 1] - edges[i])) / 8000))).toBeCloseTo(128, 2);
    }
  });
});
