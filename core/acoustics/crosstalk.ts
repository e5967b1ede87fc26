import type { AudioReader } from '../audio/reader.ts';
import { toSamples } from '../audio/signal.ts';
import { movingMean } from '../dsp/smoothing.ts';
import { maximum, quantile } from '../dsp/statistics.ts';
import { decibels, isLive, speechPower } from './own-channel.ts';

export const POWER_FRAME_SECONDS = 0.01;
const FRAMES_AT_ONCE = 1000;
/** Channels are compared over about a syllable, which evens out the delay between microphones. */
const SYLLABLE_REACH_FRAMES = 10;
const LOUD = { belowPeakDb: 15, aboveFloorDb: 10 };
/** Two channels hold different speakers if their leads over each other add up to this. */
export const LEAST_LEADS_DB = 12;
/** A voice is a channel's own where it is this far above what leaks in. */
const MARGIN_DB = 6;
/** What leaks in arrives late, and rings on in the room. */
const LEAK_FRAMES = { before: 12, after: 3 };

/** A channel that holds one speaker's microphone. */
export interface Microphone {
  channel: number;
  /** Per frame, 1 where its sound is more than the other speakers would explain. */
  isOwn: Uint8Array;
}

function framePowers({ info, read }: Pick<AudioReader, 'info' | 'read'>): Float32Array[] {
  const frames = Math.ceil(info.duration / POWER_FRAME_SECONDS);
  const edge = (frame: number): number => toSamples(frame * POWER_FRAME_SECONDS, info.sampleRate);
  const powers = Array.from({ length: info.channels }, () => new Float32Array(frames));
  for (let first = 0; first < frames; first += FRAMES_AT_ONCE) {
    const last = Math.min(frames, first + FRAMES_AT_ONCE);
    read(edge(first), edge(last) - edge(first)).forEach((samples, channel) => {
      for (let frame = first; frame < last; frame++)
        powers[channel][frame] =
          speechPower(samples.subarray(edge(frame) - edge(first), edge(frame + 1) - edge(first))) || 0;
    });
  }
  return powers;
}

/** By how many dB a channel is louder than another while its own speaker talks. */
function leadDb(own: Float32Array, other: Float32Array): number {
  const least = Math.max(
    decibels(quantile(own, 0.99)) - LOUD.belowPeakDb,
    decibels(quantile(own, 0.05)) + LOUD.aboveFloorDb,
  );
  const leads: number[] = [];
  own.forEach((power, frame) => {
    if (decibels(power) >= least) leads.push(decibels(power) - decibels(other[frame]));
  });
  return quantile(leads, 0.75);
}

/** The channels that hold different speakers, if there are at least two. The gains of the channels do not matter. */
export function microphonesOf(reader: Pick<AudioReader, 'info' | 'read'>): Microphone[] {
  if (reader.info.channels === 1) return [];
  const powers = framePowers(reader).map((power) => movingMean(power, 1));
  const slow = powers.map((power) => movingMean(power, SYLLABLE_REACH_FRAMES));
  const lead = (a: number, b: number): number => leadDb(slow[a], slow[b]);
  const distinct: number[] = [];
  for (const channel of powers.keys()) {
    const isApart = (other: number): boolean => lead(channel, other) + lead(other, channel) >= LEAST_LEADS_DB;
    if (isLive(powers[channel]) && distinct.every(isApart)) distinct.push(channel);
  }
  if (distinct.length < 2) return [];
  return distinct.map((channel) => {
    const isOwn = new Uint8Array(powers[channel].length).fill(1);
    for (const other of distinct.filter((each) => each !== channel)) {
      const gain = 10 ** ((MARGIN_DB - lead(other, channel)) / 10);
      powers[channel].forEach((power, frame) => {
        const near = powers[other].subarray(Math.max(0, frame - LEAK_FRAMES.before), frame + LEAK_FRAMES.after);
        if (power <= gain * maximum(near)) isOwn[frame] = 0;
      });
    }
    return { channel, isOwn };
  });
}
