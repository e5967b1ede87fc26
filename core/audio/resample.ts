/// <reference path="./speex.d.ts" />
import type { Speex } from '@echogarden/speex-resampler-wasm/simd';
import { type Signal, type SignalSource, sourceOf } from './signal.ts';

/** Of Speex's 0 to 10: flat to 90% of the lower Nyquist frequency, and about 100 dB down above it. */
export const QUALITY = 5;
const BLOCK_SAMPLES = 32768;

let loading: Promise<Speex> | undefined;

export function loadSpeex(): Promise<Speex> {
  loading ??= import('@echogarden/speex-resampler-wasm/simd').then((module) => module.default());
  return loading;
}

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

function readResampled(
  speex: Speex,
  source: SignalSource,
  sampleRate: number,
  start: number,
  into: Float32Array,
): void {
  const memory = speex._malloc(8 + 8 * BLOCK_SAMPLES);
  const [lengths, input, output] = [memory, memory + 8, memory + 8 + 4 * BLOCK_SAMPLES];
  const state = speex._speex_resampler_init(1, source.sampleRate, sampleRate, QUALITY, lengths);
  try {
    speex._speex_resampler_skip_zeros(state);
    // Starting where the two sample grids meet, a filter length early, makes every range agree with every other.
    const divisor = greatestCommonDivisor(source.sampleRate, sampleRate);
    const [inputPeriod, outputPeriod] = [source.sampleRate / divisor, sampleRate / divisor];
    const latency = speex._speex_resampler_get_input_latency(state);
    const periods = Math.floor(start / outputPeriod - (latency + 1) / inputPeriod);
    let inputAt = periods * inputPeriod;
    let outputAt = periods * outputPeriod - start;
    while (outputAt < into.length) {
      const wanted = Math.min(BLOCK_SAMPLES, into.length - outputAt);
      const offered = Math.min(BLOCK_SAMPLES, Math.ceil((wanted * inputPeriod) / outputPeriod) + latency + 1);
      const samples = source.read(inputAt, offered);
      speex.HEAPF32.set(samples, input / 4);
      speex.HEAPU32.set([offered, wanted], lengths / 4);
      speex._speex_resampler_process_float(state, 0, input, lengths, output, lengths + 4);
      const made = speex.HEAPU32[lengths / 4 + 1];
      const early = Math.max(0, -outputAt);
      if (made > early) into.set(speex.HEAPF32.subarray(output / 4 + early, output / 4 + made), outputAt + early);
      inputAt += speex.HEAPU32[lengths / 4];
      outputAt += made;
    }
  } finally {
    speex._speex_resampler_destroy(state);
    speex._free(memory);
  }
}

/** The source at another whole sample rate, with no delay and no seams between ranges. */
export async function resampleSource(source: SignalSource, sampleRate: number): Promise<SignalSource> {
  if (source.sampleRate === sampleRate) return source;
  const speex = await loadSpeex();
  const length = Math.round((source.length * sampleRate) / source.sampleRate);
  return {
    sampleRate,
    length,
    read(start: number, count: number): Float32Array {
      const samples = new Float32Array(count);
      const [from, to] = [Math.max(0, start), Math.min(length, start + count)];
      if (to > from) readResampled(speex, source, sampleRate, from, samples.subarray(from - start, to - start));
      return samples;
    },
  };
}

export async function resample(signal: Signal, sampleRate: number): Promise<Signal> {
  if (signal.sampleRate === sampleRate) return signal;
  const source = await resampleSource(sourceOf(signal), sampleRate);
  return { samples: source.read(0, source.length), sampleRate };
}
