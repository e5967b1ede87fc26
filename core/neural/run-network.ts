import type { SignalSource } from '../audio/signal.ts';
import { BLOCK_FRAMES, INPUT_REACH_FRAMES, inputOfSamples, TICK_SAMPLES, WINDOW_SAMPLES } from './input.ts';
import { KernelMemory } from './kernels.ts';
import { Network } from './network.ts';
import { OUTPUT, TICKS_PER_FRAME } from './outputs.ts';
import { QuantisedNetwork } from './quantised-network.ts';
import { INPUT_WIDTH, reachFrames, type Shape } from './shape.ts';

export interface Weights {
  shape: Shape;
  weights: Float32Array;
  quantised?: boolean;
}

/** What the network made of a run of frames. The arrays are valid until it next runs. */
export interface NetworkOutput {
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

const networks = new WeakMap<Float32Array, Network | QuantisedNetwork>();
let inputMemory: KernelMemory | undefined;
let latestInput: Float32Array | undefined;

export function frameCount(source: SignalSource): number {
  return Math.ceil(source.length / FRAME_SAMPLES);
}

/** The input of `frames` frames from `firstFrame`. It is valid for as long as it is `latestInput`. */
function readInput(source: SignalSource, firstFrame: number, frames: number): Float32Array {
  const samples = source.read(
    firstFrame * FRAME_SAMPLES - WINDOW_SAMPLES / 2,
    frames * FRAME_SAMPLES - TICK_SAMPLES + WINDOW_SAMPLES,
  );
  inputMemory ??= new KernelMemory();
  latestInput = inputOfSamples(inputMemory, samples);
  return latestInput;
}

/**
 * Runs the network over frames `from` to `to` of a 16 kHz source, piece by piece. Each piece is given all the context
 * that its frames depend on, so the result is the same wherever the pieces are cut.
 */
export function* runNetwork(
  source: SignalSource,
  { shape, weights, quantised }: Weights,
  from = 0,
  to: number = frameCount(source),
): Generator<NetworkOutput> {
  const total = frameCount(source);
  const reach = reachFrames(shape);
  const network =
    networks.get(weights) ?? new (quantised ? QuantisedNetwork : Network)(shape, weights, NETWORK_FRAMES + 2 * reach);
  networks.set(weights, network);
  for (let chunk = from; chunk < to; chunk += SPECTRUM_FRAMES) {
    const chunkEnd = Math.min(to, chunk + SPECTRUM_FRAMES);
    const origin = Math.max(0, BLOCK_FRAMES * Math.floor((chunk - reach - INPUT_REACH_FRAMES) / BLOCK_FRAMES));
    const end = Math.min(total, chunkEnd + reach + INPUT_REACH_FRAMES);
    let input = readInput(source, origin, end - origin);
    const inputOf = (first: number, last: number): Float32Array =>
      input.subarray((first - origin) * INPUT_WIDTH, (last - origin) * INPUT_WIDTH);
    for (let firstFrame = chunk; firstFrame < chunkEnd; firstFrame += NETWORK_FRAMES) {
      // The network may have run on other sound since the last piece.
      if (input !== latestInput) input = readInput(source, origin, end - origin);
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
