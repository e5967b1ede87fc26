import { sourceOf } from '../audio/signal.ts';
import { gaussian, type Random } from '../dsp/random.ts';
import { BAND_EDGES_HZ, networkInput, SAMPLE_RATE, TICK_SAMPLES, tickPowers, WINDOW_SAMPLES } from '../neural/input.ts';
import { TICKS_PER_FRAME } from '../neural/outputs.ts';
import { BANDS, INPUT_CHANNELS, INPUT_WIDTH } from '../neural/shape.ts';
import type { LabelledClip } from './labelled-clip.ts';
import { targetsOf } from './targets.ts';
import { EXAMPLE_FRAMES, type TrainingExample } from './trainer.ts';

/** The most that tempo and vocal tract length are changed by, as natural logarithms, at full variety. */
const TEMPO_RANGE = 0.28;
const WARP_RANGE = 0.18;
/** The spread of each ripple in the random equaliser, and of the level, in nepers of power. */
const COLOUR_SPREAD = 0.8;
const LEVEL_SPREAD = 0.8;
const WIDEST_MASK_BANDS = 7;

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random();
}

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[Math.floor(random() * items.length)];
}

/** Band edges for a speaker of another size. Low and high formants move apart a little; the top stays in range. */
function warpedEdges(random: Random, variety: number): number[] {
  const overall = variety * between(random, -WARP_RANGE, WARP_RANGE);
  const low = variety * between(random, -WARP_RANGE, WARP_RANGE) * 0.5;
  return BAND_EDGES_HZ.map((hz) => {
    const height = hz / (SAMPLE_RATE / 2);
    return hz * Math.exp(overall * (1 - height ** 3) + low * Math.exp(-hz / 700));
  });
}

/** Another microphone: a smooth random gain over the bands. */
function recolour(powers: Float32Array, random: Random, variety: number): void {
  const ripples = [1.5, 1, 0.7, 0.5, 0.4, 0.3].map((share) => share * variety * COLOUR_SPREAD * gaussian(random));
  const gains = Float32Array.from({ length: BANDS }, (_, band) =>
    Math.exp(ripples.reduce((sum, depth, k) => sum + depth * Math.cos((Math.PI * (k + 1) * band) / (BANDS - 1)), 0)),
  );
  for (let at = 0; at < powers.length; at += BANDS) {
    for (let band = 0; band < BANDS; band++) powers[at + band] *= gains[band];
  }
}

function maskBands(input: Float32Array, random: Random): void {
  const bands = Math.ceil(random() * WIDEST_MASK_BANDS);
  const first = Math.floor(random() * (BANDS - bands + 1));
  for (let at = 0; at < input.length; at += INPUT_WIDTH) {
    input.fill(0, at + first * INPUT_CHANNELS, at + (first + bands) * INPUT_CHANNELS);
  }
}

/**
 * A random stretch of a clip as another speaker might have said it. `variety` runs from 0, unchanged, to 1.
 * `speed` is the mean change of tempo.
 */
export function trainingExampleOf(clip: LabelledClip, random: Random, variety: number, speed = 1): TrainingExample {
  const hop = Math.round(TICK_SAMPLES * speed * Math.exp(variety * between(random, -TEMPO_RANGE, TEMPO_RANGE)));
  const offset = Math.floor(random() * hop * TICKS_PER_FRAME);
  const source = sourceOf({ samples: clip.samples, sampleRate: SAMPLE_RATE });
  const samples = source.read(offset - WINDOW_SAMPLES / 2, Math.max(hop, source.length - offset) + WINDOW_SAMPLES);
  const powers = tickPowers(samples, hop, warpedEdges(random, variety));
  recolour(powers, random, variety);
  const whole = networkInput(powers, Math.exp(variety * LEVEL_SPREAD * gaussian(random)));

  const available = whole.length / INPUT_WIDTH;
  const frames = Math.min(EXAMPLE_FRAMES, available);
  // Drawn from past both ends, or the first and last sounds of a clip would seldom be seen.
  const drawn = Math.round(between(random, -frames / 3, available - (2 * frames) / 3));
  const first = Math.max(0, Math.min(available - frames, drawn));
  const input = whole.subarray(first * INPUT_WIDTH, (first + frames) * INPUT_WIDTH);
  for (let mask = 0; mask < 2; mask++) if (random() < 0.35 * variety) maskBands(input, random);
  const startSeconds = (offset + first * TICKS_PER_FRAME * hop) / SAMPLE_RATE;
  const times = { start: startSeconds, step: (TICKS_PER_FRAME * hop) / SAMPLE_RATE, frames };
  return { input, times, targets: targetsOf(clip, startSeconds, hop / SAMPLE_RATE, frames) };
}
