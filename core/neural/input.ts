import { melEdges, triangularBank } from '../dsp/filter-bank.ts';
import { bandPowers } from '../features/log-mel.ts';
import { TICKS_PER_FRAME } from './outputs.ts';
import { BANDS, INPUT_CHANNELS, INPUT_WIDTH } from './shape.ts';

export const SAMPLE_RATE = 16000;
export const FRAME_SECONDS = 0.01;
/** Tick n is at n times this: each frame has one at its start and one in its middle. */
export const TICK_SECONDS: number = FRAME_SECONDS / TICKS_PER_FRAME;
export const TICK_SAMPLES: number = Math.round(TICK_SECONDS * SAMPLE_RATE);
export const WINDOW_SAMPLES = 256;
export const BAND_EDGES_HZ: readonly number[] = melEdges(BANDS, 40, 7600);

/** The level and the band means are kept per block of frames. */
export const BLOCK_FRAMES = 10;
const BLOCK_TICKS = BLOCK_FRAMES * TICKS_PER_FRAME;
const LEVEL_REACH_BLOCKS = 45;
/** A loud block holds up the level around it, less 3 dB times the square of the distance in seconds. */
const LEVEL_FALL_PER_SQUARE_BLOCK = 0.3 * Math.LN10 * (BLOCK_FRAMES * FRAME_SECONDS) ** 2;
const MEAN_REACH_BLOCKS = 15;
/** How many frames on either side the input of a frame depends on. */
export const INPUT_REACH_FRAMES: number = (LEVEL_REACH_BLOCKS + MEAN_REACH_BLOCKS + 2) * BLOCK_FRAMES;
/** Powers more than 60 dB below the level are all alike. */
const FLOOR = 1e-6;
const LOG_CENTRE = -5;
const LOG_SPREAD = 3;

/**
 * The power per tick and band. `samples` begin half a window before the first tick. Training varies `hopSamples` and
 * `edgesHz` to change the tempo and the size of the speaker.
 */
export function tickPowers(
  samples: Float32Array,
  hopSamples: number = TICK_SAMPLES,
  edgesHz: readonly number[] = BAND_EDGES_HZ,
): Float32Array {
  const framing = {
    windowSeconds: WINDOW_SAMPLES / SAMPLE_RATE,
    hopSeconds: hopSamples / SAMPLE_RATE,
    preEmphasis: 0.97,
  };
  const { values, count } = bandPowers({ samples, sampleRate: SAMPLE_RATE }, framing, (binHz) =>
    triangularBank(edgesHz, binHz),
  );
  return values.subarray(0, (count - (count % TICKS_PER_FRAME)) * BANDS);
}

/** The log power of the speech near each block: a smooth roof over the loudest blocks. */
function blockLevels(powers: Float32Array): Float64Array {
  const size = BLOCK_TICKS * BANDS;
  const loudness = Float64Array.from({ length: Math.ceil(powers.length / size) }, (_, block) => {
    const end = Math.min(powers.length, (block + 1) * size);
    let sum = 0;
    for (let i = block * size; i < end; i++) sum += Math.sqrt(powers[i]);
    return 2 * Math.log(sum / size + 1e-9);
  });
  return loudness.map((own, block) => {
    let level = own;
    const last = Math.min(loudness.length - 1, block + LEVEL_REACH_BLOCKS);
    for (let other = Math.max(0, block - LEVEL_REACH_BLOCKS); other <= last; other++) {
      level = Math.max(level, loudness[other] - LEVEL_FALL_PER_SQUARE_BLOCK * (other - block) ** 2);
    }
    return level;
  });
}

/** The two blocks whose centres lie around a tick, and the share of the second. */
function blocksAround(tick: number, blocks: number): [first: number, second: number, share: number] {
  const position = Math.min(blocks - 1, Math.max(0, (tick + 0.5) / BLOCK_TICKS - 0.5));
  return [Math.floor(position), Math.ceil(position), position - Math.floor(position)];
}

/** The mean of each band near each block, under a triangular window, from the sums over the blocks. */
function blockMeans(sums: Float32Array, ticks: number): Float32Array {
  const blocks = sums.length / BANDS;
  const means = new Float32Array(sums.length);
  for (let block = 0; block < blocks; block++) {
    let total = 0;
    const last = Math.min(blocks - 1, block + MEAN_REACH_BLOCKS);
    for (let other = Math.max(0, block - MEAN_REACH_BLOCKS); other <= last; other++) {
      const weight = MEAN_REACH_BLOCKS + 1 - Math.abs(other - block);
      total += weight * Math.min(BLOCK_TICKS, ticks - other * BLOCK_TICKS);
      for (let band = 0; band < BANDS; band++) means[block * BANDS + band] += weight * sums[other * BANDS + band];
    }
    for (let band = 0; band < BANDS; band++) means[block * BANDS + band] /= total;
  }
  return means;
}

function inputIndex(tick: number): number {
  return Math.floor(tick / TICKS_PER_FRAME) * INPUT_WIDTH + (tick % TICKS_PER_FRAME);
}

/**
 * The network's input, by frame, band and channel. It does not depend on the gain of the recording, and depends only
 * on nearby sound, so that a long recording can be done in pieces. `gain` lets training disturb the level.
 */
export function networkInput(powers: Float32Array, gain = 1): Float32Array {
  const ticks = powers.length / BANDS;
  const levels = blockLevels(powers);
  const input = new Float32Array((ticks / TICKS_PER_FRAME) * INPUT_WIDTH);
  const sums = new Float32Array(levels.length * BANDS);
  for (let tick = 0; tick < ticks; tick++) {
    const [first, second, share] = blocksAround(tick, levels.length);
    const scale = gain * Math.exp(-levels[first] - share * (levels[second] - levels[first]));
    const at = inputIndex(tick);
    const sumAt = Math.floor(tick / BLOCK_TICKS) * BANDS;
    for (let band = 0; band < BANDS; band++) {
      const value = (Math.log(scale * powers[tick * BANDS + band] + FLOOR) - LOG_CENTRE) / LOG_SPREAD;
      input[at + band * INPUT_CHANNELS] = value;
      sums[sumAt + band] += value;
    }
  }
  const means = blockMeans(sums, ticks);
  for (let tick = 0; tick < ticks; tick++) {
    const [first, second, share] = blocksAround(tick, levels.length);
    for (let band = 0, at = inputIndex(tick); band < BANDS; band++, at += INPUT_CHANNELS) {
      const mean = (1 - share) * means[first * BANDS + band] + share * means[second * BANDS + band];
      input[at + TICKS_PER_FRAME] = input[at] - mean;
    }
  }
  return input;
}
