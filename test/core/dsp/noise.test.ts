import { expect, it } from 'vitest';
import { sourceOf } from '../../../core/audio/signal.ts';
import { looped, whiteNoise, withNoise } from '../../../core/dsp/noise.ts';
import { variance } from '../../../core/dsp/statistics.ts';
import { tone } from '../../support/synthetic.ts';

it('adds a short noise to a long sound at the ratio asked for, whatever its DC offset and however it is read', () => {
  const { samples, sampleRate } = tone(200, 20);
  const speech = sourceOf({ samples: samples.map((x) => x + 0.3), sampleRate });
  const noisy = withNoise(speech, looped(whiteNoise(5000), 123, speech), 10);
  const whole = noisy.read(0, noisy.length);
  expect(variance(whole.map((x, n) => x - samples[n]))).toBeCloseTo(0.125 / 10, 5);
  expect(noisy.read(4000, 9000)).toEqual(whole.slice(4000, 13000));
  expect([...noisy.read(-2, 2), ...noisy.read(noisy.length, 2)]).toEqual([0, 0, 0, 0]);
});
