import type { AudioReader } from '../audio/reader.ts';
import { toSamples } from '../audio/signal.ts';
import { timeCodeChannels } from '../audio/speech-source.ts';
import { movingMean } from '../dsp/smoothing.ts';
import { maximum } from '../dsp/statistics.ts';
import { LEAST_LEADS_DB, leadDb, loudMoments } from './leads.ts';
import { decibels, isLive, speechPower } from './own-channel.ts';

export const POWER_FRAME_SECONDS = 0.01;
const FRAMES_AT_ONCE = 1000;
/** Channels are compared over about a syllable, which evens out the delay between microphones. */
const SYLLABLE_REACH_FRAMES = 10;
/** A voice is a channel's own where it is this far above what leaks in. */
const MARGIN_DB = 6;
/** What leaks in arrives late, and rings on in the room. */
const LEAK_FRAMES = { before: 12, after: 3 };
/** Channels that lie as far from the others, to within this, are copies, and the first of them is taken. */
const TIE_DB = 1;
/** A channel is a microphone if this share of its loud frames is its own, in stretches of a syllable or more. */
const LEAST_OWN_SHARE = 0.002;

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

/** The channels that are apart from one another, the farthest first. A mix lies between its microphones, and so comes after them. */
function farthestFirst(channels: readonly number[], apartDb: (a: number, b: number) => number): number[] {
  const best = (among: readonly number[], score: (channel: number) => number): number | undefined => {
    const least = Math.max(LEAST_LEADS_DB, Math.max(...among.map((channel) => score(channel) || 0)) - TIE_DB);
    return among.find((channel) => score(channel) >= least);
  };
  const chosen: number[] = [];
  let next = best(channels, (one) => Math.max(...channels.map((other) => apartDb(one, other) || 0)));
  while (next !== undefined) {
    chosen.push(next);
    next = best(channels, (one) => Math.min(...chosen.map((other) => apartDb(one, other))));
  }
  return chosen;
}

function hasOwnVoice(isOwn: Uint8Array, loud: readonly number[]): boolean {
  const own = loud.filter((frame) => isOwn.subarray(frame, frame + SYLLABLE_REACH_FRAMES).every(Boolean));
  return own.length > LEAST_OWN_SHARE * loud.length;
}

/**
 * The channels that hold different speakers, if there are at least two. The gains of the channels do not matter.
 * A recorder's mix is none of them, since the microphones explain all that it holds.
 */
export function microphonesOf(reader: Pick<AudioReader, 'info' | 'read'>): Microphone[] {
  if (reader.info.channels === 1) return [];
  const powers = framePowers(reader).map((power) => movingMean(power, 1));
  const coded = timeCodeChannels(reader);
  const live = [...powers.keys()].filter((channel) => isLive(powers[channel]) && !coded.includes(channel));
  const levels = powers.map((power) => movingMean(power, SYLLABLE_REACH_FRAMES).map(decibels));
  const loud = levels.map(loudMoments);
  const leads = levels.map((own, channel) => levels.map((other) => leadDb(own, other, loud[channel])));
  const ownFrames = (channel: number, all: readonly number[]): Uint8Array => {
    const isOwn = new Uint8Array(powers[channel].length).fill(1);
    for (const other of all.filter((each) => each !== channel)) {
      const gain = 10 ** ((MARGIN_DB - leads[other][channel]) / 10);
      powers[channel].forEach((power, frame) => {
        const near = powers[other].subarray(Math.max(0, frame - LEAK_FRAMES.before), frame + LEAK_FRAMES.after);
        if (isOwn[frame] && power <= gain * maximum(near)) isOwn[frame] = 0;
      });
    }
    return isOwn;
  };
  const distinct: number[] = [];
  for (const channel of farthestFirst(live, (a, b) => leads[a][b] + leads[b][a]))
    if (distinct.length < 2 || hasOwnVoice(ownFrames(channel, distinct), loud[channel])) distinct.push(channel);
  if (distinct.length < 2) return [];
  return distinct.toSorted((a, b) => a - b).map((channel) => ({ channel, isOwn: ownFrames(channel, distinct) }));
}
