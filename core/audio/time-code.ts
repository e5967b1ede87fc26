// Linear time code is a square wave of 960 to 2,400 Hz, which cameras and recorders put on a channel of its own.

const FRAME_SECONDS = 0.016;
/** Its level stays within 2 dB, where that of speech varies by tens. */
const MOST_POWER_RATIO = 1.6;
/** A square wave has 1, a sine 1.5, and noise 3. */
const MOST_KURTOSIS = 2.1;
/** A held vowel or a laryngograph can be as steady, but crosses zero less often. */
const LEAST_CROSSINGS_PER_SECOND = 1500;
/** White noise, such as dither, crosses it at every second sample. */
const MOST_CROSSINGS_PER_SAMPLE = 0.42;
const LEAST_SHARE = 0.8;

/** The energy of a stretch, and whether it is as steady, as full and as high as time code or a line-up tone. */
function judge(samples: Float32Array, sampleRate: number): { energy: number; isCode: boolean } {
  const frame = Math.round(FRAME_SECONDS * sampleRate);
  const length = samples.length - (samples.length % frame);
  let [mean, energy, fourths, crossings, least, most] = [0, 0, 0, 0, Number.POSITIVE_INFINITY, 0];
  for (let i = 0; i < length; i++) mean += samples[i] / length;
  for (let start = 0, last = 0; start < length; start += frame) {
    let power = 0;
    for (let i = start; i < start + frame; i++) {
      const value = samples[i] - mean;
      power += value * value;
      fourths += value * value * value * value;
      if (value > 0 !== last > 0) crossings++;
      last = value;
    }
    [energy, least, most] = [energy + power, Math.min(least, power), Math.max(most, power)];
  }
  const isCode =
    most < MOST_POWER_RATIO * least &&
    fourths * length < MOST_KURTOSIS * energy ** 2 &&
    crossings * sampleRate >= LEAST_CROSSINGS_PER_SECOND * length &&
    crossings < MOST_CROSSINGS_PER_SAMPLE * length;
  return { energy, isCode };
}

/** Whether stretches of a channel hold next to nothing but time code or a tone. It may start late, or drop out. */
export function isTimeCode(stretches: readonly Float32Array[], sampleRate: number): boolean {
  const judged = stretches.map((samples) => judge(samples, sampleRate));
  const energyOf = (some: typeof judged): number => some.reduce((sum, { energy }) => sum + energy, 0);
  return energyOf(judged.filter(({ isCode }) => isCode)) > LEAST_SHARE * energyOf(judged);
}
