import { expect, it } from 'vitest';
import { waveformPeaks } from '../../../core/audio/peaks.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { slowDown } from '../../../core/audio/slow-down.ts';
import { nearestZeroCrossing } from '../../../core/audio/zero-crossing.ts';
import { tone } from '../../support/synthetic.ts';

it('slows a tone down without changing its pitch or level', () => {
  const slowed = slowDown(tone(200, 0.5), 0.5);
  const middle = slowed.subarray(2000, 14000);
  expect(slowed.length).toBe(16000);
  expect(Math.abs(middle.filter((x, i) => i > 0 && x >= 0 && middle[i - 1] < 0).length - 150)).toBeLessThanOrEqual(1);
  expect(Math.sqrt(middle.reduce((sum, x) => sum + x * x, 0) / middle.length)).toBeCloseTo(0.5 / Math.SQRT2, 2);
});

it('finds the zero crossing between two samples', () => {
  const signal = { samples: Float32Array.of(1, 3, -1, -2, -2, -2, 2), sampleRate: 10 };
  expect(nearestZeroCrossing(signal, 0.3)).toBeCloseTo(0.225, 9);
  expect(nearestZeroCrossing(signal, 0.5)).toBeCloseTo(0.6, 9);
  expect(nearestZeroCrossing({ samples: Float32Array.of(1, 2), sampleRate: 10 }, 0)).toBeUndefined();
});

it('keeps the sign of each peak', () => {
  const samples = new Float32Array(600).fill(0.25);
  samples[300] = -1;
  expect([...waveformPeaks(sourceOf({ samples, sampleRate: 8000 }))]).toEqual([0.25, 0.25, -1, 0.25, 0.25, 0.25]);
});
