import { type Signal, toSamples } from '../audio/signal.ts';

/** A vector of `width` values at even steps in time, stored frame after frame. */
export interface Frames {
  /** The time of the first frame's centre, in seconds. */
  start: number;
  step: number;
  count: number;
  width: number;
  values: Float32Array;
}

export interface Framing {
  windowSeconds: number;
  hopSeconds: number;
  /** The share of the previous sample taken from each sample; 0 for none. */
  preEmphasis: number;
}

export function frameAt({ values, width }: Frames, index: number): Float32Array {
  return values.subarray(index * width, (index + 1) * width);
}

/**
 * Analyses every whole window of a signal: frame i begins at sample i × hop. `analyse` gets the pre-emphasised samples
 * times `taper`, and writes `width` values from index `at`.
 */
export function analyseFrames(
  { samples, sampleRate }: Signal,
  { windowSeconds, hopSeconds, preEmphasis }: Framing,
  taper: (length: number) => Float32Array,
  width: number,
  analyse: (frame: Float32Array, values: Float32Array, at: number) => void,
): Frames {
  const length = toSamples(windowSeconds, sampleRate);
  const hop = toSamples(hopSeconds, sampleRate);
  const count = Math.max(0, Math.floor((samples.length - length) / hop) + 1);
  const weights = taper(length);
  const frame = new Float32Array(length);
  const values = new Float32Array(count * width);
  for (let index = 0; index < count; index++) {
    const first = index * hop;
    let previous = samples[Math.max(0, first - 1)];
    for (let n = 0; n < length; n++) {
      const sample = samples[first + n];
      frame[n] = weights[n] * (sample - preEmphasis * previous);
      previous = sample;
    }
    analyse(frame, values, index * width);
  }
  return { start: length / 2 / sampleRate, step: hop / sampleRate, count, width, values };
}

/** Appends to each frame its slope, by regression over `reach` frames on either side. */
export function withDeltas(frames: Frames, reach = 2): Frames {
  const { count, width } = frames;
  const values = new Float32Array(count * 2 * width);
  const norm = (reach * (reach + 1) * (2 * reach + 1)) / 3;
  for (let index = 0; index < count; index++) {
    const at = index * 2 * width;
    values.set(frameAt(frames, index), at);
    for (let lag = 1; lag <= reach; lag++) {
      const after = Math.min(count - 1, index + lag) * width;
      const before = Math.max(0, index - lag) * width;
      for (let i = 0; i < width; i++) {
        values[at + width + i] += (lag * (frames.values[after + i] - frames.values[before + i])) / norm;
      }
    }
  }
  return { ...frames, width: 2 * width, values };
}
