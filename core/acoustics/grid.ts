import type { Span } from '../annotation/tier.ts';
import { type Signal, type SignalSource, sourceOf, toSamples } from '../audio/signal.ts';
import type { Track } from '../dsp/track.ts';

/** A sound in memory, or one read by range. */
export type Sound = Signal | SignalSource;

/** The centres of the analysis frames, in seconds. */
export interface Grid {
  start: number;
  step: number;
  count: number;
}

const BLOCK_SAMPLES = 65536;

export function asSource(sound: Sound): SignalSource {
  return 'samples' in sound ? sourceOf(sound) : sound;
}

/** As many whole windows as fit, centred in the sound: the frame times that Praat's manual gives. */
export function centredGrid({ length, sampleRate }: SignalSource, windowSeconds: number, step: number): Grid {
  const duration = length / sampleRate;
  const count = Math.max(0, Math.floor((duration - windowSeconds) / step + 1e-9) + 1);
  return { start: (duration - (count - 1) * step) / 2, step, count };
}

export function undefinedTrack({ start, step, count }: Grid): Track {
  return { start, step, values: new Float32Array(count).fill(Number.NaN) };
}

/** The frames within a span and the one on either side, with the index of the first. */
export function framesAround({ start, step, count }: Grid, span: Span): Grid & { first: number } {
  const first = Math.max(0, Math.floor((span.start - start) / step));
  const last = Math.min(count - 1, Math.ceil((span.end - start) / step));
  return { start: start + first * step, step, count: Math.max(0, last - first + 1), first };
}

/** Gives the `length` samples centred on a frame. It reads ahead in blocks, so ask for frames in order. */
export function frameReader(source: SignalSource, grid: Grid, length: number): (index: number) => Float32Array {
  let block: Float32Array = new Float32Array(0);
  let blockStart = 0;
  return (index) => {
    const first = toSamples(grid.start + index * grid.step - length / 2 / source.sampleRate, source.sampleRate);
    if (first < blockStart || first + length > blockStart + block.length) {
      blockStart = first;
      block = source.read(first, Math.max(length, Math.min(BLOCK_SAMPLES, source.length - first)));
    }
    return block.subarray(first - blockStart, first - blockStart + length);
  };
}

/** The greatest distance of a sample from the mean. */
export function peakOf(source: SignalSource): number {
  let lowest = Infinity;
  let highest = -Infinity;
  let sum = 0;
  for (let first = 0; first < source.length; first += BLOCK_SAMPLES) {
    const block = source.read(first, Math.min(BLOCK_SAMPLES, source.length - first));
    for (let i = 0; i < block.length; i++) {
      if (block[i] < lowest) lowest = block[i];
      if (block[i] > highest) highest = block[i];
      sum += block[i];
    }
  }
  return source.length > 0 ? Math.max(highest - sum / source.length, sum / source.length - lowest) : 0;
}
