import { expect, it } from 'vitest';
import { ownChannel } from '../../../core/acoustics/own-channel.ts';
import { whiteNoise } from '../../support/noise.ts';

const RATE = 8000;
const [first, second] = [[{ start: 0, end: 2 }], [{ start: 1.5, end: 4 }]];

/** A channel for each pair of gains, at which it has the first and the second speaker. */
function channelsFound(...gains: [number, number][]) {
  const voices = [first, second].map(([{ start, end }], who) =>
    whiteNoise(4 * RATE, who + 1).map((x, i) => (i >= start * RATE && i < end * RATE && i % 2400 < 1400 ? x : 0)),
  );
  const channels = gains.map(([a, b], c) =>
    whiteNoise(4 * RATE, c + 5).map((hiss, i) => 1e-4 * hiss + a * voices[0][i] + b * voices[1][i]),
  );
  const reader = {
    info: { sampleRate: RATE, channels: channels.length, frames: 4 * RATE, duration: 4, format: '' },
    read: (start: number, count: number) => channels.map((channel) => channel.slice(start, start + count)),
  };
  return [ownChannel(reader, first, second), ownChannel(reader, second, first)];
}

it('finds each speaker’s microphone, even where its gain makes it the quieter channel', () => {
  expect(channelsFound([0.18, 1], [1, 0.18])).toEqual([1, 0]);
  expect(channelsFound([1, 0.18], [0.018, 0.1])).toEqual([0, 1]);
});

it('finds none where the channels do not separate the speakers, or one is dead', () => {
  expect(channelsFound([1, 0.3], [0.8, 0.35])).toEqual([undefined, undefined]);
  expect(channelsFound([1, 0.1], [0, 0])).toEqual([undefined, undefined]);
});
