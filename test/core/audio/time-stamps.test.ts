import { expect, it } from 'vitest';
import { blockOf } from '../../../core/audio/joined.ts';
import { atTheirStamps } from '../../../core/audio/time-stamps.ts';
import { seededRandom } from '../../../core/dsp/random.ts';

const [RATE, PACKET, PACKETS] = [1000, 20, 3000];

/** Each packet's samples hold its number, from 1. It gives where each came to lie. */
async function placed(lateMs: (packet: number) => number) {
  async function* blocks() {
    for (let n = 0; n < PACKETS; n++)
      yield { block: blockOf([new Float32Array(PACKET).fill(n + 1)]), stamp: Math.round(n * PACKET + lateMs(n)) };
  }
  const [gaps, samples] = [[], []];
  for await (const { channelData } of atTheirStamps(blocks(), RATE, gaps)) samples.push(...channelData[0]);
  return { gaps, length: samples.length, startOf: (packet: number) => samples.indexOf(packet + 1) };
}

it('fills the place of a single lost packet, each time', async () => {
  const { gaps, startOf } = await placed((n) => (n >= 100 ? 20 : 0) + (n >= 103 ? 40 : 0));
  expect([startOf(99), startOf(100), startOf(103)]).toEqual([1980, 2020, 2120]);
  expect(gaps).toEqual([
    { start: 2, seconds: 0.02 },
    { start: 2.08, seconds: 0.04 },
  ]);
});

it('leaves the sound whole where stamps only jitter, as a browser’s do', async () => {
  const random = seededRandom(1);
  const { gaps, length } = await placed((n) => (n % 3 === 0 ? 0 : 60 * random()));
  expect([gaps, length]).toEqual([[], PACKET * PACKETS]);
});

it.each([1, -1])('keeps a drifting clock within a tenth of a second, and calls that no gap: %i', async (sign) => {
  const { gaps, startOf } = await placed((n) => (sign * n) / 10);
  expect(gaps).toEqual([]);
  expect(Math.abs(startOf(2900) - (2900 * PACKET + sign * 290))).toBeLessThanOrEqual(105);
});

it('drops what overlaps', async () => {
  const { startOf } = await placed((n) => (n >= 100 ? -310 : 0));
  expect(startOf(200)).toBe(200 * PACKET - 310);
});
