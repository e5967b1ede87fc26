// The rooms, lines, voices and noises that the bundled model is trained to put up with.
import type { Random } from '../../core/dsp/random.ts';
import type { LabelledClip } from '../../core/learning/labelled-clip.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { SILENCE } from '../../core/neural/outputs.ts';
import { withCreak } from './creak.ts';
import { withAugmentedDurations } from './duration-augmentation.ts';
import { music } from './music.ts';
import { breath, handlingNoise, hum } from './noises.ts';
import { colouredNoise, convolve, filter, mix, power, roomResponse } from './signals.ts';
import { isBetweenPauses, joined, padded, randomExcerpt, secondsOf, speechless } from './splicing.ts';

const CHANCE = {
  durations: 0.3,
  creak: 0.08,
  padding: 0.1,
  nextTurn: 0.12,
  musicBeside: 0.05,
  /** Examples that get none of what follows. */
  clean: 0.22,
  breath: 0.15,
  handling: 0.12,
  overlap: 0.07,
  distantVoice: 0.1,
  room: 0.42,
  musicBehind: 0.05,
  noise: 0.42,
  /** Of the noises. */
  babble: 0.15,
  hum: 0.06,
  narrowBand: 0.17,
  clipping: 0.03,
};
type Chances = typeof CHANCE;
export const EXCERPT_SECONDS = 2.7;
const NOISE_SAMPLES = 2 ** 17;
const POOL = { tunes: 500, rooms: 600, events: 300 };

/** Adds a short sound at `seconds`. */
function addAt(samples: Float32Array, sound: Float32Array, seconds: number, snrDb: number, level: number): void {
  const gain = Math.sqrt(level / power(sound) / 10 ** (snrDb / 10));
  const at = Math.round(seconds * SAMPLE_RATE);
  for (let n = Math.max(0, -at); n < sound.length && at + n < samples.length; n++) samples[at + n] += gain * sound[n];
}

function limitBand(samples: Float32Array, random: Random): void {
  const [lowHz, highHz] = pick(random, [
    [-100, 4000],
    [-100, 4000],
    [220, 3600],
    [-100, between(random, 3600, 6500)],
  ]);
  const slopeHz = between(random, 100, 500);
  filter(samples, (hz) => Math.max(0, Math.min(1, (highHz - hz) / slopeHz, (hz - lowHz) / 100)));
}

export class Conditions {
  readonly #voices: readonly LabelledClip[];
  readonly #noises: Float32Array[];
  readonly #babbles: Float32Array[];
  readonly #hums: Float32Array[];
  readonly #roomTones: Float32Array[];
  readonly #tunes: Float32Array[];
  readonly #rooms: Float32Array[];
  readonly #breaths: Float32Array[];
  readonly #handlings: Float32Array[];

  constructor(voices: readonly LabelledClip[], random: Random) {
    const many = (length: number, make: () => Float32Array): Float32Array[] => Array.from({ length }, make);
    this.#voices = voices;
    this.#babbles = many(2, () => {
      const babble = colouredNoise(random, 0.9, NOISE_SAMPLES);
      for (let voice = 0; voice < 12; voice++)
        mix(babble, pick(random, voices).samples, voice === 0 ? -20 : 10 * Math.log10(voice), random);
      return babble;
    });
    this.#noises = [0, 0, 0, 0.5, 0.8, 0.9, 0.95, 0.99].map((pole) => colouredNoise(random, pole, NOISE_SAMPLES));
    this.#hums = many(8, () => hum(random));
    this.#roomTones = voices.flatMap(({ samples, phones }) =>
      phones
        .filter(({ start, end, classes }) => classes[0] === SILENCE && end - start > 0.3)
        .map(({ start, end }) => samples.subarray((start + 0.1) * SAMPLE_RATE, (end - 0.03) * SAMPLE_RATE)),
    );
    this.#tunes = many(POOL.tunes, () => music(random, 4));
    this.#rooms = many(POOL.rooms, () => roomResponse(random, between(random, 0.15, 1.1), between(random, -5, 12)));
    this.#breaths = many(POOL.events, () => breath(random));
    this.#handlings = many(POOL.events, () => handlingNoise(random));
  }

  /** Sound with nobody speaking. Far from speech the level adapts, so the network meets such noise at full loudness. */
  noSpeech(random: Random): LabelledClip {
    const kind = random();
    const samples = new Float32Array((kind < 0.6 ? 2 : 1) * SAMPLE_RATE);
    const sounds = kind < 0.6 ? this.#tunes : kind < 0.82 ? this.#roomTones : kind < 0.94 ? this.#noises : this.#hums;
    if (kind < 0.98) mix(samples, pick(random, sounds), 0, random, 1);
    while (kind >= 0.6 && random() < 0.45)
      addAt(
        samples,
        pick(random, random() < 0.3 ? this.#breaths : this.#handlings),
        random(),
        between(random, -30, 0),
        1,
      );
    if (random() < CHANCE.noise) mix(samples, pick(random, this.#noises), between(random, 10, 45), random);
    if (random() < CHANCE.narrowBand) limitBand(samples, random);
    return speechless(samples);
  }

  /** A copy of a few seconds of the clip under random conditions; often clean. */
  apply(original: LabelledClip, random: Random): LabelledClip {
    const clip = randomExcerpt(this.#inContext(original, random), EXCERPT_SECONDS, random);
    return this.recorded(random() < CHANCE.creak ? withCreak(clip, random) : clip, random);
  }

  /** A copy in random surroundings, with every sound still at its time. */
  recorded(clip: LabelledClip, random: Random, changes: Partial<Chances> = {}): LabelledClip {
    const { room, noise, babble } = { ...CHANCE, ...changes };
    const samples = clip.samples.slice();
    if (random() < CHANCE.clean) return { ...clip, samples };
    this.#addEvents({ ...clip, samples }, random);
    if (random() < CHANCE.distantVoice)
      mix(samples, pick(random, this.#voices).samples, between(random, 15, 32), random);
    if (random() < room) convolve(samples, pick(random, this.#rooms));
    if (random() < CHANCE.musicBehind) mix(samples, pick(random, this.#tunes), between(random, 3, 25), random);
    if (random() < noise)
      mix(samples, pick(random, random() < babble ? this.#babbles : this.#noises), between(random, 5, 38), random);
    if (random() < CHANCE.hum) mix(samples, pick(random, this.#hums), between(random, 0, 25), random);
    if (random() < CHANCE.clipping) {
      const limit = between(random, 1.5, 4) * Math.sqrt(power(samples));
      for (let i = 0; i < samples.length; i++) samples[i] = Math.max(-limit, Math.min(limit, samples[i]));
    }
    if (random() < CHANCE.narrowBand) limitBand(samples, random);
    return { ...clip, samples };
  }

  /** The clip with other phone lengths, or next to another speaker's turn, music or digital silence. */
  #inContext(original: LabelledClip, random: Random): LabelledClip {
    const clip = random() < CHANCE.durations ? withAugmentedDurations(original, random) : original;
    if (!isBetweenPauses(clip)) return clip;
    const kind = random();
    if (kind < CHANCE.nextTurn + CHANCE.musicBeside) {
      const other = kind < CHANCE.nextTurn ? pick(random, this.#voices) : speechless(pick(random, this.#tunes));
      const [first, second] = random() < 0.5 ? [clip, other] : [other, clip];
      if (isBetweenPauses(other)) return joined(first, second, between(random, -12, 12), random);
    }
    return random() < CHANCE.padding ? padded(clip, random) : clip;
  }

  /** Breaths in the pauses, handling noise anywhere, and a loud second voice over the speech alone. */
  #addEvents(clip: LabelledClip, random: Random): void {
    const { samples, phones } = clip;
    const level = power(samples);
    const pauses = phones.filter(({ classes }) => classes[0] === SILENCE);
    if (pauses.length > 0 && random() < CHANCE.breath) {
      const [pause, sound] = [pick(random, pauses), pick(random, this.#breaths)];
      const gap = between(random, 0.04, 0.25);
      const seconds = sound.length / SAMPLE_RATE;
      const final = pause.end > secondsOf(clip) - 0.01;
      if (final || pause.start <= 0 || pause.end - pause.start > seconds + gap)
        addAt(samples, sound, final ? pause.start + gap : pause.end - gap - seconds, between(random, 10, 32), level);
    }
    for (let chance = CHANCE.handling; random() < chance; chance = 0.4)
      addAt(samples, pick(random, this.#handlings), random() * secondsOf(clip), between(random, 0, 25), level);
    const spoken = phones.filter(({ classes }) => classes[0] !== SILENCE);
    if (spoken.length > 0 && random() < CHANCE.overlap) {
      const [from, to] = [spoken[0].start, spoken[spoken.length - 1].end].map((time) =>
        Math.max(0, Math.round(time * SAMPLE_RATE)),
      );
      mix(samples.subarray(from, to), pick(random, this.#voices).samples, between(random, 4, 16), random, level);
    }
  }
}
