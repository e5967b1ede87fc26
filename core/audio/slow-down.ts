import { type Signal, toSamples } from './signal.ts';

const HOP_SECONDS = 0.015;
/** Half the longest pitch period, so that some shift always lines the periods up. */
const SEARCH_SECONDS = 0.007;
/** Similarity is judged at about this rate. */
const SEARCH_RATE = 8000;

/** Stretches sound to `1 / speed` times its length at the same pitch, by waveform-similarity overlap-add. */
export function slowDown({ samples, sampleRate }: Signal, speed: number): Float32Array {
  const hop = toSamples(HOP_SECONDS, sampleRate);
  const reach = toSamples(SEARCH_SECONDS, sampleRate);
  const stride = Math.max(1, Math.floor(sampleRate / SEARCH_RATE));
  const at = (i: number): number => (i >= 0 && i < samples.length ? samples[i] : 0);
  const slowed = new Float32Array(Math.round(samples.length / speed));

  const mostLike = (model: number, near: number): number => {
    let [best, bestScore] = [near, 0];
    for (let centre = near - reach; centre <= near + reach; centre += stride) {
      let [product, energy] = [0, 1e-12];
      for (let i = -hop; i < hop; i += stride) {
        product += at(model + i) * at(centre + i);
        energy += at(centre + i) ** 2;
      }
      const score = product / Math.sqrt(energy);
      if (score > bestScore) [best, bestScore] = [centre, score];
    }
    return best;
  };

  for (let out = 0, centre = 0; out - hop < slowed.length; out += hop) {
    if (out > 0) centre = mostLike(centre + hop, Math.round(out * speed));
    for (let i = Math.max(-hop, -out); i < hop && out + i < slowed.length; i++) {
      slowed[out + i] += at(centre + i) * Math.cos((Math.PI * i) / (2 * hop)) ** 2;
    }
  }
  return slowed;
}
