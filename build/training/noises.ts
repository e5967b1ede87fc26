// Sounds that are neither speech nor music.
import type { Random } from '../../core/dsp/random.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { colouredNoise, filter, logBetween } from './signals.ts';

/** A second of mains hum with random harmonics. */
export function hum(random: Random): Float32Array {
  const hz = pick(random, [50, 60]);
  const fall = between(random, 0.5, 2.5);
  const partials = Array.from({ length: 12 }, (_, k) => ({ height: random() / (k + 1) ** fall, phase: 7 * random() }));
  return Float32Array.from({ length: SAMPLE_RATE }, (_, n) =>
    partials.reduce(
      (sum, { height, phase }, k) => sum + height * Math.sin((2 * Math.PI * (k + 1) * hz * n) / SAMPLE_RATE + phase),
      0,
    ),
  );
}

function resonantNoise(random: Random, seconds: number, peaksHz: readonly number[], widthHz: number): Float32Array {
  const samples = colouredNoise(random, 0, Math.round(seconds * SAMPLE_RATE));
  const peaks = peaksHz.map((centre) => ({ centre, height: between(random, 0.2, 1) }));
  filter(samples, (hz) =>
    peaks.reduce((sum, { centre, height }) => sum + height / (1 + ((hz - centre) / widthHz) ** 2), 0.02),
  );
  return samples;
}

/** Air through an open mouth or the nose, swelling and fading. */
export function breath(random: Random): Float32Array {
  const formants = [
    between(random, 400, 1000),
    between(random, 1300, 2000),
    between(random, 2400, 3000),
    between(random, 3400, 6000),
  ];
  const skew = logBetween(random, 0.6, 1.8);
  return resonantNoise(random, between(random, 0.15, 0.6), formants, between(random, 120, 450)).map(
    (sample, n, all) => sample * Math.sin(Math.PI * (n / all.length) ** skew),
  );
}

/** A knock, a click or a thump on the microphone. */
function knock(random: Random): Float32Array {
  const hz = logBetween(random, 50, 4000);
  return resonantNoise(
    random,
    logBetween(random, 0.01, 0.3),
    [hz, hz * between(random, 1.3, 4)],
    hz * logBetween(random, 0.02, 1),
  ).map((sample, n, all) => sample * 1e-2 ** (n / all.length));
}

/** Cloth or paper: a crackle of short bursts. */
function rustle(random: Random): Float32Array {
  const rate = logBetween(random, 15, 200) / SAMPLE_RATE;
  const fall = 1 - 1 / logBetween(random, 20, 400);
  let height = 1;
  return resonantNoise(
    random,
    between(random, 0.15, 0.9),
    [logBetween(random, 100, 5000)],
    logBetween(random, 200, 3000),
  ).map((sample) => {
    height = random() < rate ? random() ** 2 : height * fall;
    return sample * (height + 0.03);
  });
}

export function handlingNoise(random: Random): Float32Array {
  return random() < 0.65 ? knock(random) : rustle(random);
}
