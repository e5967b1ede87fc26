import { seededRandom } from '../../core/dsp/random.ts';

const RATE = 16000;
const METRES_A_SAMPLE = 343 / RATE;

/**
 * The response of a rectangular room of random size, by Allen and Berkley's image sources. The walls are set by Eyring's
 * formula for a decay of 60 dB in `seconds`. It begins with the direct sound, so that no label has to be moved.
 */
export function imageSourceRoom(seconds: number, metresAway: number, seed: number): Float32Array {
  const random = seededRandom(seed * 7919);
  const sizes = [5 + 3 * random(), 4 + 2 * random(), 2.6 + random()];
  const microphone = [0.8 + random(), 1 + random(), 0.9 + 0.3 * random()];
  const angle = random() * (Math.PI / 3);
  const mouth = [microphone[0] + metresAway * Math.cos(angle), microphone[1] + metresAway * Math.sin(angle), 1.3];
  const [x, y, z] = sizes;
  const reflection = Math.exp((-0.161 * x * y * z) / (4 * (x * y + y * z + x * z) * seconds));
  const direct = Math.hypot(...mouth.map((at, axis) => at - microphone[axis]));
  const response = new Float32Array(Math.round(seconds * RATE));
  const reach = direct + response.length * METRES_A_SAMPLE;
  const [xs, ys, zs] = sizes.map((size, axis) => {
    const most = Math.ceil(reach / size);
    return Array.from({ length: 2 * most + 1 }, (_, i) => {
      const walls = i - most;
      const offset = walls * size + (walls % 2 === 0 ? mouth[axis] : size - mouth[axis]) - microphone[axis];
      return { square: offset ** 2, gain: reflection ** Math.abs(walls) };
    });
  });
  for (const a of xs)
    for (const b of ys)
      for (const c of zs) {
        const distance = Math.sqrt(a.square + b.square + c.square);
        const at = Math.round((distance - direct) / METRES_A_SAMPLE);
        if (at < response.length) response[at] += (a.gain * b.gain * c.gain * direct) / distance;
      }
  // Echoes that all have one sign add up to a steady pressure, which no microphone takes in.
  for (let n = 0, slow = 0; n < response.length; n++) {
    slow += 0.03 * (response[n] - slow);
    response[n] -= slow;
  }
  const scale = 0.7 / Math.sqrt(response.reduce((sum, value) => sum + value * value, 0));
  return response.map((value) => scale * value);
}
