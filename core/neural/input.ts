import { melEdges, triangularBank } from '../dsp/filter-bank.ts';
import { hamming } from '../dsp/windows.ts';
import { type Address, FLOAT_BYTES, type KernelMemory, scratchMemory } from './kernels.ts';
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
/** One damaged sample of a floating-point file would spread through the level to seconds around it. */
const LARGEST_SAMPLE = 1e12;
const PRE_EMPHASIS = 0.97;
const TICK_BYTES = BANDS * FLOAT_BYTES;
const WINDOW = hamming(WINDOW_SAMPLES);
/** The cosine and sine of each bin's angle, for the transform. */
const TURNS = Float32Array.from({ length: WINDOW_SAMPLES + 2 }, (_, i) =>
  (i % 2 === 0 ? Math.cos : Math.sin)((-2 * Math.PI * Math.floor(i / 2)) / WINDOW_SAMPLES),
);

/** The mel bank as the kernel reads it. */
function packedBank(edgesHz: readonly number[]): Float32Array {
  const bank = triangularBank(edgesHz, SAMPLE_RATE / WINDOW_SAMPLES);
  return Float32Array.from(bank.flatMap(({ firstBin, weights }) => [firstBin, weights.length, ...weights]));
}

const USUAL_BANK = packedBank(BAND_EDGES_HZ);

/** Leaves the powers in the kernels' memory. */
function powersIn(
  space: KernelMemory,
  samples: Float32Array,
  hop: number,
  edgesHz: readonly number[],
): { powers: Address; ticks: number } {
  const windows = Math.max(0, Math.floor((samples.length - WINDOW_SAMPLES) / hop) + 1);
  const ticks = windows - (windows % TICKS_PER_FRAME);
  const inFours = 4 * Math.ceil(ticks / 4);
  const first = space.reserve(1 + samples.length + 4 * hop) + FLOAT_BYTES;
  space.view(first, samples.length).set(samples);
  space.kernels.silenceDamage(samples.length, first, LARGEST_SAMPLE);
  space.floats[first / FLOAT_BYTES - 1] = space.floats[first / FLOAT_BYTES];
  const [window, turns] = [space.hold(WINDOW), space.hold(TURNS)];
  const bank = space.hold(edgesHz === BAND_EDGES_HZ ? USUAL_BANK : packedBank(edgesHz));
  const [work, powers] = [space.reserve(8 * WINDOW_SAMPLES), space.reserve(inFours * BANDS)];
  space.kernels.bandPowers(inFours, first, hop, WINDOW_SAMPLES, PRE_EMPHASIS, window, turns, BANDS, bank, work, powers);
  return { powers, ticks };
}

/**
 * The power per tick and band. `samples` begin half a window before the first tick. Training varies `hopSamples` and
 * `edgesHz` to change the tempo and the size of the speaker.
 */
export function tickPowers(
  samples: Float32Array,
  hopSamples: number = TICK_SAMPLES,
  edgesHz: readonly number[] = BAND_EDGES_HZ,
): Float32Array {
  const space = scratchMemory();
  const { powers, ticks } = powersIn(space, samples, Math.round(hopSamples), edgesHz);
  return space.view(powers, ticks * BANDS).slice();
}

function ticksOfBlock(block: number, ticks: number): number {
  return Math.min(BLOCK_TICKS, ticks - block * BLOCK_TICKS);
}

/** The log power of the speech near each block: a smooth roof over the loudest blocks. */
function blockLevels({ kernels }: KernelMemory, powers: Address, ticks: number): Float64Array {
  const loudness = Float64Array.from({ length: Math.ceil(ticks / BLOCK_TICKS) }, (_, block) => {
    const sum = kernels.sumOfRoots(ticksOfBlock(block, ticks) * BANDS, powers + block * BLOCK_TICKS * TICK_BYTES);
    return 2 * Math.log(sum / (BLOCK_TICKS * BANDS) + 1e-9);
  });
  return loudness.map((own, block) => {
    let level = own;
    const last = Math.min(loudness.length - 1, block + LEVEL_REACH_BLOCKS);
    for (let other = Math.max(0, block - LEVEL_REACH_BLOCKS); other <= last; other++) {
      level = Math.max(level, loudness[other] - LEVEL_FALL_PER_SQUARE_BLOCK * (other - block) * (other - block));
    }
    return level;
  });
}

/** Where a tick lies among the centres of the blocks. */
function blockPosition(tick: number, blocks: number): number {
  return Math.min(blocks - 1, Math.max(0, (tick + 0.5) / BLOCK_TICKS - 0.5));
}

/** Turns the powers into their scaled logarithms against the level, in place. */
function toLogs(space: KernelMemory, powers: Address, ticks: number, gain: number): void {
  const { kernels } = space;
  const levels = blockLevels(space, powers, ticks);
  for (let tick = 0, at = powers; tick < ticks; tick++, at += TICK_BYTES) {
    const position = blockPosition(tick, levels.length);
    const first = Math.floor(position);
    const level = levels[first] + (position - first) * (levels[Math.ceil(position)] - levels[first]);
    kernels.scaleAndShift(BANDS, gain * Math.exp(-level), FLOOR, at, at);
  }
  kernels.logarithm(ticks * BANDS, powers);
  kernels.scaleAndShift(ticks * BANDS, 1 / LOG_SPREAD, -LOG_CENTRE / LOG_SPREAD, powers, powers);
}

/** The mean of each band near each block, under a triangular window. */
function blockMeans(space: KernelMemory, logs: Address, ticks: number): Address {
  const { kernels } = space;
  const blocks = Math.ceil(ticks / BLOCK_TICKS);
  const sums = space.reserve(2 * blocks * BANDS);
  const means = sums + blocks * TICK_BYTES;
  space.view(sums, 2 * blocks * BANDS).fill(0);
  for (let block = 0; block < blocks; block++)
    kernels.sumRows(
      ticksOfBlock(block, ticks),
      BANDS,
      logs + block * BLOCK_TICKS * TICK_BYTES,
      sums + block * TICK_BYTES,
    );
  for (let block = 0, mean = means; block < blocks; block++, mean += TICK_BYTES) {
    let total = 0;
    const last = Math.min(blocks - 1, block + MEAN_REACH_BLOCKS);
    for (let other = Math.max(0, block - MEAN_REACH_BLOCKS); other <= last; other++) {
      const weight = MEAN_REACH_BLOCKS + 1 - Math.abs(other - block);
      total += weight * ticksOfBlock(other, ticks);
      kernels.combine(BANDS, weight, sums + other * TICK_BYTES, 1, mean, mean);
    }
    kernels.scaleAndShift(BANDS, 1 / total, 0, mean, mean);
  }
  return means;
}

/** Overwrites the powers, and gives a view of the kernels' memory. */
function inputIn(space: KernelMemory, logs: Address, ticks: number, gain: number): Float32Array {
  const { kernels } = space;
  const blocks = Math.ceil(ticks / BLOCK_TICKS);
  toLogs(space, logs, ticks, gain);
  const means = blockMeans(space, logs, ticks);
  const channels = space.reserve(INPUT_WIDTH);
  const input = space.reserve((ticks / TICKS_PER_FRAME) * INPUT_WIDTH);
  for (let tick = 0, to = input; tick < ticks; to += INPUT_WIDTH * FLOAT_BYTES) {
    for (let own = channels; own < channels + TICKS_PER_FRAME * TICK_BYTES; own += TICK_BYTES, tick++) {
      const position = blockPosition(tick, blocks);
      const first = Math.floor(position);
      const second = Math.ceil(position);
      const centred = own + TICKS_PER_FRAME * TICK_BYTES;
      const share = position - first;
      kernels.scaleAndShift(BANDS, 1, 0, logs + tick * TICK_BYTES, own);
      kernels.combine(BANDS, 1 - share, means + first * TICK_BYTES, share, means + second * TICK_BYTES, centred);
      kernels.combine(BANDS, 1, own, -1, centred, centred);
    }
    kernels.transpose(INPUT_CHANNELS, BANDS, channels, to);
  }
  return space.view(input, (ticks / TICKS_PER_FRAME) * INPUT_WIDTH);
}

/**
 * The network's input, by frame, band and channel. It does not depend on the gain of the recording, and depends only
 * on nearby sound, so that a long recording can be done in pieces. `gain` lets training disturb the level.
 */
export function networkInput(powers: Float32Array, gain = 1): Float32Array {
  const space = scratchMemory();
  return inputIn(space, space.hold(powers), powers.length / BANDS, gain).slice();
}

/** The `networkInput` of the samples' `tickPowers`, with no copies: it is a view of `space`, which is used anew. */
export function inputOfSamples(space: KernelMemory, samples: Float32Array): Float32Array {
  space.release();
  const { powers, ticks } = powersIn(space, samples, TICK_SAMPLES, BAND_EDGES_HZ);
  return inputIn(space, powers, ticks, 1);
}
