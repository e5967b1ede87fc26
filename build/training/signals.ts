// Mixing and filtering, for the conditions that the bundled model is trained in.
import { fftSize, RealFft } from '../../core/dsp/fft.ts';
import { gaussian, type Random } from '../../core/dsp/random.ts';
import { between } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';

export function power(samples: Float32Array): number {
  let sum = 1e-20;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum / samples.length;
}

/** Evenly spread in its logarithm. */
export function logBetween(random: Random, low: number, high: number): number {
  return low * (high / low) ** random();
}

/** Adds `noise`, looped from a random place, `snrDb` below `level`. */
export function mix(
  samples: Float32Array,
  noise: Float32Array,
  snrDb: number,
  random: Random,
  level: number = power(samples),
): void {
  const gain = Math.sqrt(level / power(noise.subarray(0, 3 * SAMPLE_RATE)) / 10 ** (snrDb / 10));
  for (let i = 0, at = Math.floor(random() * noise.length); i < samples.length; i++) {
    samples[i] += gain * noise[at];
    if (++at === noise.length) at = 0;
  }
}

/** Filters in place by a gain for each frequency. */
export function filter(samples: Float32Array, gainAt: (hz: number) => number): void {
  const fft = RealFft.of(fftSize(samples.length + 512));
  const spectrum = fft.forward(samples);
  for (let bin = 0; bin < fft.size / 2; bin++) {
    const gain = gainAt((bin * SAMPLE_RATE) / fft.size);
    spectrum[2 * bin] *= gain;
    spectrum[2 * bin + 1] *= gain;
  }
  samples.set(fft.inverse(spectrum).subarray(0, samples.length));
}

export function convolve(samples: Float32Array, response: Float32Array): void {
  const fft = RealFft.of(fftSize(samples.length + response.length));
  const spectrum = fft.forward(samples);
  const transfer = fft.forward(response);
  for (let i = 2; i < fft.size; i += 2) {
    const real = spectrum[i] * transfer[i] - spectrum[i + 1] * transfer[i + 1];
    spectrum[i + 1] = spectrum[i] * transfer[i + 1] + spectrum[i + 1] * transfer[i];
    spectrum[i] = real;
  }
  samples.set(fft.inverse(spectrum).subarray(0, samples.length));
}

export function colouredNoise(random: Random, pole: number, length: number): Float32Array {
  let last = 0;
  return Float32Array.from({ length }, () => {
    last = pole * last + gaussian(random);
    return last;
  });
}

/** A room: the direct sound, some early reflections, and dying noise whose treble may die sooner. */
export function roomResponse(random: Random, seconds: number, directDb: number): Float32Array {
  const length = Math.round(seconds * SAMPLE_RATE);
  const response = new Float32Array(length);
  const fall = 1e-3 ** (1 / length);
  const damping = random() < 0.4 ? 0 : between(random, 0.3, 0.95);
  const delay = Math.round(logBetween(random, 8, 240));
  for (let i = delay, height = 1, last = 0; i < length; i++, height *= fall) {
    const pole = damping * Math.sqrt(i / length);
    last = pole * last + (1 - pole) * (random() - 0.5);
    response[i] = height * last;
  }
  for (let early = random() < 0.5 ? 0 : 8; early > 0; early--)
    response[delay + Math.floor(random() * 600)] += between(random, -3, 3);
  response[0] = Math.sqrt(power(response) * length * 10 ** (directDb / 10));
  const scale = 1 / Math.sqrt(power(response) * length);
  return response.map((value) => scale * value);
}
