// The rooms, lines and noises that the bundled model is trained to put up with.
import { fftSize, RealFft } from '../../core/dsp/fft.ts';
import { gaussian, type Random } from '../../core/dsp/random.ts';
import type { LabelledClip } from '../../core/learning/labelled-clip.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { SILENCE } from '../../core/neural/outputs.ts';
import { withAugmentedDurations } from './duration-augmentation.ts';

const CHANCE = {
  durations: 0.4,
  padding: 0.12,
  room: 0.1,
  noise: 0.35,
  voice: 0.06,
  hum: 0.06,
  narrowBand: 0.15,
  clipping: 0.03,
};
const NOISE_SAMPLES = 2 ** 17;

function power(samples: Float32Array): number {
  let sum = 1e-20;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum / samples.length;
}

/** Adds `noise`, looped from a random place. */
function mix(samples: Float32Array, noise: Float32Array, snrDb: number, random: Random): void {
  const gain = Math.sqrt(power(samples) / power(noise.subarray(0, 2 * SAMPLE_RATE)) / 10 ** (snrDb / 10));
  for (let i = 0, at = Math.floor(random() * noise.length); i < samples.length; i++) {
    samples[i] += gain * noise[at];
    if (++at === noise.length) at = 0;
  }
}

function bandLimit(samples: Float32Array, lowHz: number, highHz: number, slopeHz: number): void {
  const fft = RealFft.of(fftSize(samples.length + 512));
  const spectrum = fft.forward(samples);
  for (let bin = 0; bin < fft.size / 2; bin++) {
    const hz = (bin * SAMPLE_RATE) / fft.size;
    const gain = Math.max(0, Math.min(1, (highHz - hz) / slopeHz, (hz - lowHz) / 100));
    spectrum[2 * bin] *= gain;
    spectrum[2 * bin + 1] *= gain;
  }
  samples.set(fft.inverse(spectrum).subarray(0, samples.length));
}

/** The direct sound followed by exponentially dying noise. */
function reverberate(samples: Float32Array, random: Random): void {
  const length = Math.round(between(random, 0.12, 0.7) * SAMPLE_RATE);
  const response = new Float32Array(length);
  const fall = 1e-3 ** (1 / length);
  for (let i = 60, height = 1; i < length; i++, height *= fall) response[i] = height * (random() - 0.5);
  response[0] = Math.sqrt(power(response) * length * 10 ** (between(random, -2, 14) / 10));
  const fft = RealFft.of(fftSize(samples.length + length));
  const spectrum = fft.forward(samples);
  const filter = fft.forward(response);
  for (let i = 2; i < fft.size; i += 2) {
    const real = spectrum[i] * filter[i] - spectrum[i + 1] * filter[i + 1];
    spectrum[i + 1] = spectrum[i] * filter[i + 1] + spectrum[i + 1] * filter[i];
    spectrum[i] = real;
  }
  samples.set(fft.inverse(spectrum).subarray(0, samples.length));
}

function colouredNoise(random: Random, pole: number): Float32Array {
  let last = 0;
  return Float32Array.from({ length: NOISE_SAMPLES }, () => {
    last = pole * last + gaussian(random);
    return last;
  });
}

/** A second of mains hum with random harmonics. */
function hum(random: Random): Float32Array {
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

/** Digital silence on both sides, as editing leaves it. */
function padded(clip: LabelledClip, random: Random): LabelledClip {
  const { phones } = clip;
  if (phones[0].classes[0] !== SILENCE || phones.at(-1)?.classes[0] !== SILENCE) return clip;
  const [lead, tail] = [random(), random()].map((share) => Math.round(share * 0.4 * SAMPLE_RATE));
  const samples = new Float32Array(lead + clip.samples.length + tail);
  samples.set(clip.samples, lead);
  const shift = lead / SAMPLE_RATE;
  return {
    samples,
    phones: phones.map(({ start, end, classes }, i) => ({
      start: i === 0 ? 0 : start + shift,
      end: i === phones.length - 1 ? samples.length / SAMPLE_RATE : end + shift,
      classes,
    })),
    releases: clip.releases?.map((time) => time + shift),
  };
}

export class Conditions {
  readonly #noises: Float32Array[];
  readonly #hums: Float32Array[];
  readonly #voices: readonly LabelledClip[];
  readonly #roomTones: Float32Array[];

  constructor(clips: readonly LabelledClip[], random: Random) {
    this.#voices = clips;
    const babble = colouredNoise(random, 0.9);
    for (let voice = 0; voice < 12; voice++)
      mix(babble, pick(random, clips).samples, voice === 0 ? -20 : 10 * Math.log10(voice), random);
    this.#noises = [...[0, 0, 0, 0.5, 0.8, 0.95, 0.99].map((pole) => colouredNoise(random, pole)), babble];
    this.#hums = Array.from({ length: 8 }, () => hum(random));
    this.#roomTones = clips.flatMap(({ samples, phones }) =>
      phones
        .filter(({ start, end, classes }) => classes[0] === SILENCE && end - start > 0.3)
        .map(({ start, end }) => samples.subarray((start + 0.1) * SAMPLE_RATE, (end - 0.03) * SAMPLE_RATE)),
    );
  }

  /** A second with nobody speaking. Far from speech the level adapts, so the network meets such noise at full loudness. */
  silence(random: Random): LabelledClip {
    const samples = new Float32Array(SAMPLE_RATE);
    const kind = random();
    if (kind < 0.95)
      mix(
        samples.fill(1e-3),
        pick(random, kind < 0.5 ? this.#roomTones : kind < 0.85 ? this.#noises.slice(0, -1) : this.#hums),
        -40,
        random,
      );
    return { samples, phones: [{ start: 0, end: 1, classes: [SILENCE] }], releases: [] };
  }

  /** A copy of the clip under random conditions; often clean. */
  apply(original: LabelledClip, random: Random): LabelledClip {
    const spoken = random() < CHANCE.durations ? withAugmentedDurations(original, random) : original;
    const clip = random() < CHANCE.padding ? padded(spoken, random) : spoken;
    const samples = clip.samples.slice();
    if (random() < CHANCE.room) reverberate(samples, random);
    if (random() < CHANCE.voice) mix(samples, pick(random, this.#voices).samples, between(random, 20, 35), random);
    if (random() < CHANCE.noise) mix(samples, pick(random, this.#noises), between(random, 5, 38), random);
    if (random() < CHANCE.hum) mix(samples, pick(random, this.#hums), between(random, 0, 25), random);
    if (random() < CHANCE.clipping) {
      const limit = between(random, 1.5, 4) * Math.sqrt(power(samples));
      for (let i = 0; i < samples.length; i++) samples[i] = Math.max(-limit, Math.min(limit, samples[i]));
    }
    if (random() < CHANCE.narrowBand) {
      const [lowHz, highHz] = pick(random, [
        [-100, 4000],
        [-100, 4000],
        [220, 3600],
        [-100, between(random, 3600, 6500)],
      ]);
      bandLimit(samples, lowHz, highHz, between(random, 100, 500));
    }
    return { ...clip, samples };
  }
}
