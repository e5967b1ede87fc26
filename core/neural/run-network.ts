import type { SignalSource } from '../audio/signal.ts';
import { type Guide, type GuidedSource, guideOver } from './guide.ts';
import {
  BLOCK_FRAMES,
  FRAME_SECONDS,
  INPUT_REACH_FRAMES,
  inputOfSamples,
  TICK_SAMPLES,
  WINDOW_SAMPLES,
} from './input.ts';
import { KernelMemory } from './kernels.ts';
import { type Dissent, mixInto } from './mixture.ts';
import { Network } from './network.ts';
import { OUTPUT, TICKS_PER_FRAME } from './outputs.ts';
import { QuantisedNetwork } from './quantised-network.ts';
import { INPUT_WIDTH, reachFrames, type Shape } from './shape.ts';

export interface Weights {
  shape: Shape;
  weights: Float32Array;
  quantised?: boolean;
  /** It is mixed in wherever the source has its guide. */
  second?: Pick<Weights, 'shape' | 'weights'>;
}

/** What the network made of a run of frames. The arrays are valid until it next runs. */
export interface NetworkOutput {
  firstFrame: number;
  frames: number;
  input: Float32Array;
  /** Laid out as `OUTPUT`, with class scores as probabilities. */
  output: Float32Array;
  /** Where two networks were mixed. */
  dissent?: Dissent;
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

function networkOf({ shape, weights, quantised }: Weights): Network | QuantisedNetwork {
  const capacity = NETWORK_FRAMES + 2 * reachFrames(shape);
  const network = networks.get(weights) ?? new (quantised ? QuantisedNetwork : Network)(shape, weights, capacity);
  networks.set(weights, network);
  return network;
}

/**
 * Runs the network over frames `from` to `to` of a 16 kHz source, piece by piece. Each piece is given all the context
 * that its frames depend on, so the result is the same wherever the pieces are cut.
 */
export function* runNetwork(
  source: GuidedSource,
  first: Weights,
  from = 0,
  to: number = frameCount(source),
): Generator<NetworkOutput> {
  const total = frameCount(source);
  const { second } = first;
  const reach = Math.max(reachFrames(first.shape), second ? reachFrames(second.shape) : 0);
  for (let chunk = from; chunk < to; chunk += SPECTRUM_FRAMES) {
    const chunkEnd = Math.min(to, chunk + SPECTRUM_FRAMES);
    const origin = Math.max(0, BLOCK_FRAMES * Math.floor((chunk - reach - INPUT_REACH_FRAMES) / BLOCK_FRAMES));
    const end = Math.min(total, chunkEnd + reach + INPUT_REACH_FRAMES);
    let input = readInput(source, origin, end - origin);
    const inputOf = (start: number, stop: number): Float32Array =>
      input.subarray((start - origin) * INPUT_WIDTH, (stop - origin) * INPUT_WIDTH);
    for (let firstFrame = chunk; firstFrame < chunkEnd; firstFrame += NETWORK_FRAMES) {
      // The network may have run on other sound since the last piece.
      if (input !== latestInput) input = readInput(source, origin, end - origin);
      const frames = Math.min(NETWORK_FRAMES, chunkEnd - firstFrame);
      const predict = (weights: Weights, guide?: Guide): Float32Array | undefined => {
        const own = reachFrames(weights.shape);
        const [start, stop] = [Math.max(0, firstFrame - own), Math.min(total, firstFrame + frames + own)];
        const times = { start: start * FRAME_SECONDS, step: FRAME_SECONDS, frames: stop - start };
        const guided = guide && guideOver(guide, times);
        if (guide && !guided) return undefined;
        const at = (firstFrame - start) * OUTPUT.width;
        return networkOf(weights)
          .predict(inputOf(start, stop), guided)
          .subarray(at, at + frames * OUTPUT.width);
      };
      const output = predict(first) as Float32Array;
      const other = second && source.guide && predict({ ...second, quantised: true }, source.guide);
      const dissent = other && mixInto(output, other);
      yield { firstFrame, frames, input: inputOf(firstFrame, firstFrame + frames), output, dissent };
    }
  }
}
