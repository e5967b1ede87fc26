// Random bands playing random tunes, so that the model learns that music is not speech.
import type { Random } from '../../core/dsp/random.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { colouredNoise, convolve, filter, logBetween, power, roomResponse } from './signals.ts';

const SCALES = [
  [0, 2, 4, 5, 7, 9, 11],
  [0, 2, 3, 5, 7, 8, 10],
  [0, 3, 5, 7, 10],
];
const TABLE_SIZE = 1024;

/** Adds a note from sample `at`. */
type Instrument = (track: Float32Array, at: number, seconds: number, hz: number) => void;

/** One period of a tone of `partials` harmonics. */
function wavetable(random: Random, partials: number, slope: number): Float32Array {
  const table = new Float32Array(TABLE_SIZE);
  const even = random() < 0.25 ? 0.1 : 1;
  for (let k = 1; k <= partials; k++) {
    const height = ((k % 2 === 0 ? even : 1) * between(random, 0.3, 1)) / k ** slope;
    for (let n = 0; n < TABLE_SIZE; n++) table[n] += height * Math.sin((2 * Math.PI * k * n) / TABLE_SIZE + k * k);
  }
  return table;
}

/** Plucked, struck, blown or bowed, by its attack, its decay and how soon its upper partials die. */
function instrument(random: Random, topHz: number): Instrument {
  const slope = between(random, 0.4, 2);
  const bright = wavetable(random, Math.min(40, Math.floor(9000 / topHz)), slope);
  const dull = wavetable(random, 3, slope + 1);
  const struck = random() < 0.6;
  const attack = SAMPLE_RATE * (struck ? logBetween(random, 0.001, 0.015) : logBetween(random, 0.01, 0.4));
  const [decay, dulling, release] = [
    struck ? logBetween(random, 0.08, 1.5) : 10,
    logBetween(random, 0.05, 5),
    logBetween(random, 0.01, 0.3),
  ].map((seconds) => Math.exp(-1 / (seconds * SAMPLE_RATE)));
  const vibrato = random() < 0.3 ? between(random, 0, 0.02) : 0;
  const vibratoStep = (2 * Math.PI * between(random, 4, 7)) / SAMPLE_RATE;
  // A second oscillator gives the beating of a chorus, or the inharmonic partials of a bell.
  const ratio = pick(random, [1, 1.003, 1.008, 2.002, between(random, 1.2, 3.6)]);
  return (track, at, seconds, hz) => {
    let [phase, height, brightness, bend] = [random() * TABLE_SIZE, between(random, 0.5, 1), 1, 1];
    for (let n = 0; at + n < track.length && height > 0.004; n++) {
      if (n % 32 === 0) bend = 1 + vibrato * Math.sin(vibratoStep * n);
      phase += (TABLE_SIZE * hz * bend) / SAMPLE_RATE;
      const [first, second] = [phase & (TABLE_SIZE - 1), (phase * ratio) & (TABLE_SIZE - 1)];
      const tone = brightness * (bright[first] + 0.6 * bright[second]) + (1 - brightness) * dull[first];
      track[at + n] += Math.min(1, n / attack) * height * tone;
      height *= n < seconds * SAMPLE_RATE ? decay : release;
      brightness *= dulling;
    }
  };
}

/** The resonances of an instrument's body, or of a synthesiser's filter, which are much like formants. */
function resonate(track: Float32Array, random: Random): void {
  const peaks = Array.from({ length: pick(random, [1, 2, 3]) }, () => ({
    centre: logBetween(random, 200, 4000),
    sharpness: logBetween(random, 1, 8),
  }));
  filter(track, (hz) =>
    peaks.reduce((sum, { centre, sharpness }) => sum + 1 / (1 + (sharpness * (hz / centre - 1)) ** 2), 0.03),
  );
}

/** The track passes to and fro between itself and a copy with other resonances, as under a sweeping filter. */
function sweep(track: Float32Array, random: Random): void {
  const other = track.slice();
  resonate(other, random);
  const [gain, step] = [
    Math.sqrt(power(track) / power(other)),
    (2 * Math.PI * logBetween(random, 0.3, 6)) / SAMPLE_RATE,
  ];
  for (let n = 0; n < track.length; n++) track[n] += (0.5 + 0.5 * Math.sin(step * n)) * (gain * other[n] - track[n]);
}

function echo(track: Float32Array, seconds: number, random: Random): void {
  const [lag, feedback] = [Math.round(seconds * SAMPLE_RATE), between(random, 0.2, 0.6)];
  for (let n = lag; n < track.length; n++) track[n] += feedback * track[n - lag];
}

function part(random: Random, length: number, beat: number, hzOf: (degree: number) => number): Float32Array {
  const track = new Float32Array(length);
  const lowest = Math.floor(between(random, 0, 22));
  const play = instrument(random, hzOf(lowest + 6));
  const chord = lowest > 6 && random() < 0.4 ? [0, 2, 4] : [0];
  const unit = beat * pick(random, [0.25, 0.5, 0.5, 1, 2, 4]);
  const held = between(random, 0.4, 1.1);
  for (let time = 0; time * SAMPLE_RATE < length; ) {
    const seconds = unit * pick(random, [1, 1, 1, 2, 3]);
    const degree = lowest + Math.floor(random() * 6);
    if (time === 0 || random() < 0.88)
      for (const above of chord) play(track, Math.round(time * SAMPLE_RATE), held * seconds, hzOf(degree + above));
    time += seconds;
  }
  if (random() < 0.35) resonate(track, random);
  if (random() < 0.2) sweep(track, random);
  if (random() < 0.2) echo(track, beat * pick(random, [0.25, 0.5, 0.75]), random);
  return track;
}

/** A falling tone with noise: from a bass drum through a snare to a cymbal. */
function drum(random: Random, noisiness: number): Float32Array {
  const noise = colouredNoise(
    random,
    between(random, -0.9, 0.7),
    Math.round(logBetween(random, 0.04, 0.5) * SAMPLE_RATE),
  );
  const hz = logBetween(random, 45, 90) * (1 + 4 * noisiness);
  let phase = 0;
  return noise.map((value, n) => {
    phase += (2 * Math.PI * hz * (1 + 1.5 * Math.exp(-n / 300))) / SAMPLE_RATE;
    return (noisiness * 0.4 * value + (1 - noisiness) * Math.sin(phase)) * 1e-2 ** (n / noise.length);
  });
}

function drums(random: Random, length: number, beat: number): Float32Array {
  const track = new Float32Array(length);
  for (const noisiness of [0.02, 0.6, 1]) {
    const hit = drum(random, noisiness);
    const [busy, loudness] = [between(random, 0.1, 0.3 + 0.6 * noisiness), logBetween(random, 0.15, 1)];
    for (let time = 0; time * SAMPLE_RATE < length; time += beat / 4) {
      if (random() > busy) continue;
      const [at, gain] = [Math.round(time * SAMPLE_RATE), loudness * between(random, 0.5, 1)];
      for (let n = 0; n < hit.length && at + n < length; n++) track[at + n] += gain * hit[n];
    }
  }
  return track;
}

export function music(random: Random, seconds: number): Float32Array {
  const length = Math.round(seconds * SAMPLE_RATE);
  const beat = 60 / between(random, 60, 170);
  const [scale, keyHz] = [pick(random, SCALES), logBetween(random, 41, 82)];
  const hzOf = (degree: number): number =>
    Math.min(2500, keyHz * 2 ** (Math.floor(degree / scale.length) + scale[degree % scale.length] / 12));
  const tracks = Array.from({ length: pick(random, [1, 2, 2, 3, 4]) }, () => part(random, length, beat, hzOf));
  if (random() < 0.55) tracks.push(drums(random, length, beat));
  const samples = new Float32Array(length);
  for (const track of tracks) {
    const gain = logBetween(random, 0.25, 1) / Math.sqrt(power(track));
    for (let n = 0; n < length; n++) samples[n] += gain * track[n];
  }
  if (random() < 0.6) convolve(samples, roomResponse(random, between(random, 0.3, 1.5), between(random, -3, 12)));
  const limit = logBetween(random, 0.7, 20) * Math.sqrt(power(samples));
  return samples.map((sample) => Math.tanh(sample / limit));
}
