import type { SignalSource } from '../audio/signal.ts';
import { BLOCK_FRAMES, INPUT_REACH_FRAMES, networkInput, TICK_SAMPLES, tickPowers, WINDOW_SAMPLES } from './input.ts';
import { Network } from './network.ts';
import { OUTPUT, TICKS_PER_FRAME } from './outputs.ts';
import { INPUT_WIDTH, reachFrames, type Shape } from './shape.ts';

export interface Weights {
  shape: Shape;
  weights: Float32Array;
}

/** What the network made of a run of frames. The arrays are valid until it next runs. */
export interface Heard {
  firstFrame: number;
  frames: number;
  input: Float32Array;
  /** Laid out as `OUTPUT`, with class scores as probabilities. */
  output: Float32Array;
}

const FRAME_SAMPLES = TICK_SAMPLES * TICKS_PER_FRAME;
/** Spectra are taken a minute at a time, and the network runs on ten seconds at a time. */
const SPECTRUM_FRAMES = 6000;
export const NETWORK_FRAMES = 1000;

const networks = new WeakMap<Float32Array, Network>();

export function frameCount(source: SignalSource): number {
  return Math.ceil(source.length / FRAME_SAMPLES);
}

/** The samples that `tickPowers` needs for `frames` frames from `firstFrame`. */
function readFrames(source: SignalSource, firstFrame: number, frames: number): Float32Array {
  const samples = source.read(
    firstFrame * FRAME_SAMPLES - WINDOW_SAMPLES / 2,
    frames * FRAME_SAMPLES - TICK_SAMPLES + WINDOW_SAMPLES,
  );
  // One damaged sample of a floating-point file would spread through the level to seconds around it.
  for (let i = 0; i < samples.length; i++) if (!(Math.abs(samples[i]) < 1e12)) samples[i] = 0;
  return samples;
}

/**
 * Runs the network over frames `from` to `to` of a 16 kHz source, piece by piece. Each piece is given all the context
 * that its frames depend on, so the result is the same wherever the pieces are cut.
 */
export function* listen(
  source: SignalSource,
  { shape, weights }: Weights,
  from = 0,
  to: number = frameCount(source),
): Generator<Heard> {
  const total = frameCount(source);
  const reach = reachFrames(shape);
  const network = networks.get(weights) ?? new Network(shape, weights, NETWORK_FRAMES + 2 * reach);
  networks.set(weights, network);
  for (let chunk = from; chunk < to; chunk += SPECTRUM_FRAMES) {
    const chunkEnd = Math.min(to, chunk + SPECTRUM_FRAMES);
    const origin = Math.max(0, BLOCK_FRAMES * Math.floor((chunk - reach - INPUT_REACH_FRAMES) / BLOCK_FRAMES));
    const end = Math.min(total, chunkEnd + reach + INPUT_REACH_FRAMES);
    const input = networkInput(tickPowers(readFrames(source, origin, end - origin)));
    const inputOf = (first: number, last: number): Float32Array =>
      input.subarray((first - origin) * INPUT_WIDTH, (last - origin) * INPUT_WIDTH);
    for (let firstFrame = chunk; firstFrame < chunkEnd; firstFrame += NETWORK_FRAMES) {
      const frames = Math.min(NETWORK_FRAMES, chunkEnd - firstFrame);
      const lead = Math.min(reach, firstFrame);
      const output = network.predict(inputOf(firstFrame - lead, Math.min(total, firstFrame + frames + reach)));
      yield {
        firstFrame,
        frames,
        input: inputOf(firstFrame, firstFrame + frames),
        output: output.subarray(lead * OUTPUT.width, (lead + frames) * OUTPUT.width),
      };
    }
  }
}
