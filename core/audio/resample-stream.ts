import { loadSpeex, QUALITY } from './resample.ts';

const BLOCK_SAMPLES = 4096;

/** Sound that is still arriving, at another whole sample rate. Its times stay the same; it comes a few milliseconds late. */
export async function* resampleStream(
  blocks: AsyncIterable<Float32Array>,
  fromRate: number,
  toRate: number,
): AsyncGenerator<Float32Array> {
  if (fromRate === toRate) return yield* blocks;
  const speex = await loadSpeex();
  const memory = speex._malloc(8 + 8 * BLOCK_SAMPLES);
  const [lengths, input, output] = [memory / 4, memory / 4 + 2, memory / 4 + 2 + BLOCK_SAMPLES];
  const state = speex._speex_resampler_init(1, fromRate, toRate, QUALITY, memory);
  function* converted(samples: Float32Array): Generator<Float32Array> {
    for (let at = 0; at < samples.length; ) {
      const offered = samples.subarray(at, at + BLOCK_SAMPLES);
      speex.HEAPF32.set(offered, input);
      speex.HEAPU32.set([offered.length, BLOCK_SAMPLES], lengths);
      speex._speex_resampler_process_float(state, 0, 4 * input, memory, 4 * output, memory + 4);
      at += speex.HEAPU32[lengths];
      yield speex.HEAPF32.slice(output, output + speex.HEAPU32[lengths + 1]);
    }
  }
  try {
    speex._speex_resampler_skip_zeros(state);
    for await (const block of blocks) yield* converted(block);
    yield* converted(new Float32Array(speex._speex_resampler_get_input_latency(state)));
  } finally {
    speex._speex_resampler_destroy(state);
    speex._free(memory);
  }
}
