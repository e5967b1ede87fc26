import { dct } from '../../dsp/dct.ts';
import { TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { BANDS, INPUT_CHANNELS, INPUT_WIDTH } from '../../neural/shape.ts';

export const FIT_WIDTH = 13;

const transform = dct(BANDS, FIT_WIDTH);

/** Mel cepstra per frame, from the channels of the network's input that have the local mean removed. */
export function cepstraOfInput(input: Float32Array): Float32Array {
  const frames = input.length / INPUT_WIDTH;
  const cepstra = new Float32Array(frames * FIT_WIDTH);
  const bands = new Float32Array(BANDS);
  for (let frame = 0; frame < frames; frame++) {
    // The second tick is the middle of the frame.
    const at = frame * INPUT_WIDTH + TICKS_PER_FRAME + 1;
    for (let band = 0; band < BANDS; band++) bands[band] = input[at + band * INPUT_CHANNELS];
    transform(bands, cepstra, frame * FIT_WIDTH);
  }
  return cepstra;
}
