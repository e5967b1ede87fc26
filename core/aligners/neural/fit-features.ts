import { dct } from '../../dsp/dct.ts';
import { FLOAT_BYTES, scratchMemory } from '../../neural/kernels.ts';
import { TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { BANDS, INPUT_CHANNELS, INPUT_WIDTH } from '../../neural/shape.ts';
import { CEPSTRA } from '../search/acoustic-model.ts';

/** The product's columns come in sixteens. */
const PADDED_WIDTH = 16;
/** The transform as a matrix: a row is what it makes of one band. */
const BASIS = new Float32Array(BANDS * PADDED_WIDTH);
const transform = dct(BANDS, CEPSTRA);
for (let band = 0; band < BANDS; band++) transform(new Float32Array(BANDS).with(band, 1), BASIS, band * PADDED_WIDTH);

/** Mel cepstra per frame, from the channels of the network's input that have the local mean removed. */
export function cepstraOfInput(input: Float32Array): Float32Array {
  const frames = input.length / INPUT_WIDTH;
  const space = scratchMemory();
  // The second tick is the middle of the frame.
  const bands = space.hold(input) + (TICKS_PER_FRAME + 1) * FLOAT_BYTES;
  const [basis, cepstra] = [space.hold(BASIS), space.reserve(frames * CEPSTRA + PADDED_WIDTH)];
  const [frameBytes, bandBytes, basisRow, row] = [INPUT_WIDTH, INPUT_CHANNELS, PADDED_WIDTH, CEPSTRA].map(
    (floats) => floats * FLOAT_BYTES,
  );
  space.view(cepstra, frames * CEPSTRA).fill(0);
  // The rows of the result overlap, but only by the columns that are zero.
  space.kernels.multiplyAdd(frames, PADDED_WIDTH, BANDS, bands, frameBytes, bandBytes, basis, basisRow, cepstra, row);
  return space.view(cepstra, frames * CEPSTRA).slice();
}
