// Takes another speaker's voice out of a microphone, as far as it is a filtered copy of what their own microphone holds.
import type { SignalSource } from '../audio/signal.ts';
import { RealFft } from '../dsp/fft.ts';
import { quantile } from '../dsp/statistics.ts';
import { LEAST_LEADS_DB, leadDb } from './leads.ts';
import { decibels, isLive } from './own-channel.ts';

/** 128 ms at 16 kHz, which holds the way across a table and the first echoes. */
const SIZE = 2048;
const HOP = SIZE / 2;
/** Used twice and overlapped by half, it adds up to one. */
const WINDOW = Float32Array.from({ length: SIZE }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / SIZE));
const MOST_PROBES = 600;
/** Levels leave out the bins under 125 Hz, which hold hum and rumble. */
const FIRST_LEVEL_BIN = SIZE / 128;
/** How far under a microphone's peaks its speaker is still worth hearing. */
const AUDIBLE_DB = 30;
/** The other speaker talks alone where their lead is within this of its usual size. */
const ALONE_DB = 5;
/** With fewer probes, the response would be mostly chance. */
const LEAST_PROBES = 12;
/** Each other microphone also holds the third voices, so their responses are fitted in turn, this many times over. */
const SWEEPS = 4;

/** The frequency response from another speaker's microphone to this one, packed as `RealFft` packs a spectrum. */
export interface Leak {
  channel: number;
  response: Float32Array;
}

export interface Probe {
  spectrum: Float32Array;
  power: number;
  db: number;
}

function spectrumOf(samples: Float32Array, at = 0): Float32Array {
  const frame = new Float32Array(SIZE);
  for (let n = 0; n < SIZE; n++) frame[n] = samples[at + n] * WINDOW[n] || 0;
  return RealFft.of(SIZE).forward(frame, frame);
}

/** Each microphone's spectra at the same moments, spread over the recording; none if that is too short. */
export function probesOf(microphones: readonly SignalSource[]): Probe[][] {
  const { length } = microphones[0];
  const count = Math.min(MOST_PROBES, Math.floor(length / HOP));
  const moments = Array.from({ length: count < LEAST_PROBES ? 0 : count }, (_, i) =>
    microphones.map((source) => {
      const spectrum = spectrumOf(source.read(Math.floor((i * length) / count), SIZE));
      let power = 0;
      for (let at = 2 * FIRST_LEVEL_BIN; at < SIZE; at++) power += spectrum[at] ** 2;
      return { spectrum, power, db: decibels(power) };
    }),
  );
  return microphones.map((_, channel) => moments.map((probes) => probes[channel]));
}

/** The probes at which the other speaker talks alone; none unless the two are different speakers' microphones. */
function whereAlone(ours: readonly Probe[], theirs: readonly Probe[]): number[] {
  if (theirs.length === 0 || !isLive(theirs.map(({ power }) => power))) return [];
  const [ourDb, theirDb] = [ours, theirs].map((probes) => probes.map(({ db }) => db));
  const [lead, least] = [leadDb(theirDb, ourDb), quantile(theirDb, 0.99) - AUDIBLE_DB];
  const alone = [...theirDb.keys()].filter((i) => theirDb[i] >= least && theirDb[i] - ourDb[i] >= lead - ALONE_DB);
  return lead + leadDb(ourDb, theirDb) >= LEAST_LEADS_DB && alone.length >= LEAST_PROBES ? alone : [];
}

/** Adds `factor` times the product of two spectra to `sum`. */
function addProduct(sum: Float32Array, factor: number, a: Float32Array, b: Float32Array): void {
  for (let at = 2; at < SIZE; at += 2) {
    sum[at] += factor * (a[at] * b[at] - a[at + 1] * b[at + 1]);
    sum[at + 1] += factor * (a[at] * b[at + 1] + a[at + 1] * b[at]);
  }
}

/** The least-squares response that makes the first spectrum of each pair from the second. */
function responseOf(pairs: readonly [Float32Array, Float32Array][]): Float32Array {
  const [products, power] = [new Float64Array(SIZE), new Float64Array(SIZE).fill(Number.MIN_VALUE)];
  for (const [x, y] of pairs) {
    for (let at = 2; at < SIZE; at += 2) {
      products[at] += x[at] * y[at] + x[at + 1] * y[at + 1];
      products[at + 1] += x[at + 1] * y[at] - x[at] * y[at + 1];
      power[at] += y[at] ** 2 + y[at + 1] ** 2;
    }
  }
  return Float32Array.from(products, (product, at) => product / power[at & ~1]);
}

/**
 * What each other speaker's microphone leaks into a channel, from where that speaker talks alone. What is no filtered
 * copy, as when people move about, averages out, and so is left in the sound.
 */
export function leaksInto(channel: number, probes: readonly (readonly Probe[])[]): Leak[] {
  const leaks = probes
    .map((theirs, other) => ({
      channel: other,
      response: new Float32Array(SIZE) as Float32Array,
      alone: other === channel ? [] : whereAlone(probes[channel], theirs),
    }))
    .filter(({ alone }) => alone.length > 0);
  for (let sweep = 0; sweep < (leaks.length > 1 ? SWEEPS : 1); sweep++) {
    for (const leak of leaks) {
      leak.response = responseOf(
        leak.alone.map((i) => {
          const rest = probes[channel][i].spectrum.slice();
          for (const other of leaks)
            if (other !== leak) addProduct(rest, -1, other.response, probes[other.channel][i].spectrum);
          return [rest, probes[leak.channel][i].spectrum];
        }),
      );
    }
  }
  return leaks.map(({ channel: other, response }) => ({ channel: other, response }));
}

/** A channel less what leaks into it. It does not depend on how it is cut into ranges. */
export function withoutLeaks(
  channel: number,
  microphones: readonly SignalSource[],
  leaks: readonly Leak[],
): SignalSource {
  const own = microphones[channel];
  if (leaks.length === 0) return own;
  function read(start: number, count: number): Float32Array {
    const origin = HOP * (Math.floor(start / HOP) - 1);
    // The same range of each, so that a file is read once for all of its channels.
    const [ours, ...theirs] = [{ channel }, ...leaks].map((each) =>
      microphones[each.channel].read(origin, start + count + SIZE - origin),
    );
    const samples = ours.slice(start - origin, start - origin + count);
    const [from, to] = [Math.max(0, start), Math.min(own.length, start + count)];
    for (let first = origin; first < to; first += HOP) {
      const leaked = new Float32Array(SIZE);
      for (const [i, { response }] of leaks.entries())
        addProduct(leaked, 1, response, spectrumOf(theirs[i], first - origin));
      const frame = RealFft.of(SIZE).inverse(leaked, leaked);
      for (let n = Math.max(0, from - first); n < Math.min(SIZE, to - first); n++)
        samples[first + n - start] -= frame[n] * WINDOW[n];
    }
    return samples;
  }
  return { sampleRate: own.sampleRate, length: own.length, read };
}
