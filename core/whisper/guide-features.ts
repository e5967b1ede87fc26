// What the guide is made from: a few layers of the encoder, each brought to one scale.
import { ROW_SECONDS, WHISPER_RATE } from './config.ts';
import type { Whisper } from './whisper.ts';

export const GUIDE_LAYERS: readonly number[] = [3, 5, 7, 9];
/** Features are bytes, with this many steps to a standard deviation. */
export const FEATURE_STEPS = 24;
/** Whisper's input depends on the gain, so all sound is brought to this root mean square. */
const LEVEL = 0.05;
const LEAST_LEVEL = 1e-7;
/** A sample above this is damage. */
const LARGEST_SAMPLE = 1e12;

/** Per feature, over the training speech. */
export interface FeatureScales {
  means: Float32Array;
  deviations: Float32Array;
}

function levelled(samples: Float32Array): Float32Array {
  const sound = samples.map((sample) => (Math.abs(sample) < LARGEST_SAMPLE ? sample : 0));
  let sum = 0;
  for (let n = 0; n < sound.length; n++) sum += sound[n] * sound[n];
  const gain = LEVEL / Math.max(LEAST_LEVEL, Math.sqrt(sum / sound.length));
  for (let n = 0; n < sound.length; n++) sound[n] *= gain;
  return sound;
}

/** For each row, the layers side by side, each with a root mean square of 1. */
export function sideBySide(layers: readonly Float32Array[], width: number): Float32Array {
  const rows = layers[0].length / width;
  const values = new Float32Array(rows * layers.length * width);
  for (let row = 0, to = 0; row < rows; row++) {
    for (const layer of layers) {
      let sum = 1e-6;
      for (let i = row * width; i < (row + 1) * width; i++) sum += layer[i] * layer[i];
      const scale = Math.sqrt(width / sum);
      for (let i = row * width; i < (row + 1) * width; i++) values[to++] = scale * layer[i];
    }
  }
  return values;
}

/** The layers for each 20 ms of up to 30 s of sound, which the encoder hears with no silence to fill up its window. */
export async function layerRows(whisper: Whisper, samples: Float32Array, onLayer?: () => void): Promise<Float32Array> {
  const rows = Math.ceil(samples.length / Math.round(ROW_SECONDS * WHISPER_RATE));
  const { layers } = await whisper.encode(levelled(samples), { layers: GUIDE_LAYERS, rows, onProgress: onLayer });
  return sideBySide(layers, whisper.config.width);
}

export function standardised(values: Float32Array, { means, deviations }: FeatureScales): Int8Array {
  const features = new Int8Array(values.length);
  const scales = deviations.map((deviation) => FEATURE_STEPS / deviation);
  for (let at = 0; at < values.length; at += means.length) {
    for (let i = 0; i < means.length; i++)
      features[at + i] = Math.max(-127, Math.min(127, Math.floor((values[at + i] - means[i]) * scales[i] + 0.5)));
  }
  return features;
}
