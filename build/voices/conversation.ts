// Conversations on one microphone, put together from single sentences.
import type { Span } from '../../core/annotation/tier.ts';
import { resample } from '../../core/audio/resample.ts';
import type { Random } from '../../core/dsp/random.ts';
import { between, pick } from '../../core/learning/training-example.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { colouredNoise, convolve, filter, mix, power, roomResponse } from '../training/signals.ts';
import type { Talker } from './talkers.ts';

export interface Seat {
  talker: Talker;
  /** How long they speak in all, if they have that much to say. */
  seconds: number;
  /** Played faster or slower, a talker is a smaller or a larger person. */
  speed: number;
  /** 0 is at the microphone, and 1 across the room. */
  distance: number;
}

export interface Setting {
  /** The time in which an echo dies away; 0 for no room. */
  roomSeconds: number;
  snrDb: number;
  isTelephone: boolean;
  /** The share of turns that begin before the last has ended. */
  overlaps: number;
  longestPauseSeconds: number;
}

export interface Turn extends Span {
  seat: number;
  /** As it was said, before the room. */
  samples: Float32Array;
}

export interface Conversation {
  samples: Float32Array;
  turns: Turn[];
}

const FAR = { quieterDb: 9, directDb: [10, -3] };
/** People lean and turn, so their level and the room's response differ from turn to turn. */
const SWAY_DB = 3;

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

async function sentencesOf({ talker, seconds, speed }: Seat, random: Random): Promise<Float32Array[]> {
  const sampleRate = 100 * Math.round((speed * SAMPLE_RATE) / 100);
  const said: Float32Array[] = [];
  let left = seconds * SAMPLE_RATE;
  for (const samples of shuffled(talker.sentences, random)) {
    if (left <= 0) break;
    said.push((await resample({ samples, sampleRate }, SAMPLE_RATE)).samples);
    left -= said[said.length - 1].length;
  }
  return said;
}

export async function conversation(seats: readonly Seat[], setting: Setting, random: Random): Promise<Conversation> {
  const said: { seat: number; samples: Float32Array }[] = [];
  for (const [seat, each] of seats.entries())
    for (const samples of await sentencesOf(each, random)) said.push({ seat, samples });
  const turns: Turn[] = [];
  for (const { seat, samples } of shuffled(said, random)) {
    const last = turns.at(-1);
    const seconds = samples.length / SAMPLE_RATE;
    const pause =
      last && last.seat !== seat && random() < setting.overlaps
        ? -Math.min(between(random, 0.4, 1.6), 0.6 * seconds, 0.4 * (last.end - last.start))
        : between(random, 0, setting.longestPauseSeconds);
    const start = Math.round(50 * ((last?.end ?? 0) + pause)) / 50;
    turns.push({ seat, samples, start, end: start + seconds });
  }

  const samples = new Float32Array(Math.ceil((turns[turns.length - 1].end + 1) * SAMPLE_RATE));
  const level = 10 ** (between(random, -36, -20) / 10);
  const rooms = seats.map(({ distance }) => {
    const directDb = FAR.directDb[0] + distance * (FAR.directDb[1] - FAR.directDb[0]);
    return setting.roomSeconds > 0 ? [0, 1, 2].map(() => roomResponse(random, setting.roomSeconds, directDb)) : [];
  });
  for (const turn of turns) {
    const heard = new Float32Array(turn.samples.length + Math.round(setting.roomSeconds * SAMPLE_RATE));
    heard.set(turn.samples);
    if (setting.roomSeconds > 0) convolve(heard, pick(random, rooms[turn.seat]));
    const db = between(random, -SWAY_DB, SWAY_DB) - FAR.quieterDb * seats[turn.seat].distance;
    const gain = Math.sqrt((level * 10 ** (db / 10)) / power(turn.samples));
    const at = Math.round(turn.start * SAMPLE_RATE);
    for (let n = 0; n < heard.length && at + n < samples.length; n++) samples[at + n] += gain * heard[n];
  }
  mix(samples, colouredNoise(random, pick(random, [0, 0.8, 0.95, 0.99]), 2 ** 17), setting.snrDb, random, level);
  if (setting.isTelephone) filter(samples, (hz) => Math.max(0, Math.min(1, (3700 - hz) / 300, (hz - 200) / 100)));
  return { samples, turns };
}
