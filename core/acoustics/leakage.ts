// Takes another speaker's voice out of a microphone, as far as it is a filtered copy of what their own microphone holds.
import type { SignalSource } from '../audio/signal.ts';
import { RealFft } from '../dsp/fft.ts';
import { quantile } from '../dsp/statistics.ts';
import { LEAST_LEADS_DB } from './crosstalk.ts';
import { decibels, isLive } from './own-channel.ts';

/** 128 ms at 16 kHz, which holds the way across a table and the first echoes. */
const SIZE = 2048;
const HOP = SIZE / 2;
/** Used twice and overlapped by half, it adds up to one. */
const WINDOW = Float32Array.from({ length: SIZE }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / SIZE));
const MOST_PROBES = 600;
/** Levels leave out the bins under 125 Hz, which hold hum and rumble. */
const FIRST_LEVEL_BIN = SIZE / 128;
/** How far under a microphone's peaks its speaker is surely talking, and is still worth hearing. */
const BELOW_PEAK_DB = { loud: 15, audible: 30 };
/** The other speaker talks alone where their lead is within this of its usual size. */
const ALONE_DB = 5;
/** With fewer probes, the response would be mostly chance. */
const LEAST_PROBES = 12;

/** The frequency response from another speaker's microphone to this one, packed as `RealFft` packs a spectrum. */
export type Leak = Float32Array;

interface Probe {
  spectrum: Float32Array;
  power: number;
  db: number;
}

function spectrumOf(samples: Float32Array, at = 0): Float32Array {
  const frame = new Float32Array(SIZE);
  for (let n = 0; n < SIZE; n++) frame[n] = samples[at + n] * WINDOW[n] || 0;
  return RealFft.of(SIZE).forward(frame, frame);
}

function probesOf(source: SignalSource, count: number): Probe[] {
  return Array.from({ length: count }, (_, i) => {
    const spectrum = spectrumOf(source.read(Math.floor((i * source.length) / count), SIZE));
    let power = 0;
    for (let at = 2 * FIRST_LEVEL_BIN; at < SIZE; at++) power += spectrum[at] ** 2;
    return { spectrum, power, db: decibels(power) };
  });
}

function nearPeak(probes: readonly Probe[], belowDb: number): number[] {
  const levels = probes.map(({ db }) => db);
  const least = quantile(levels, 0.99) - belowDb;
  return [...levels.keys()].filter((i) => levels[i] >= least);
}

/** By how many dB a microphone is usually louder than another while its own speaker talks. */
function leadDb(own: readonly Probe[], other: readonly Probe[]): number {
  return quantile(
    nearPeak(own, BELOW_PEAK_DB.loud).map((i) => own[i].db - other[i].db),
    0.6,
  );
}

/**
 * The least-squares response, from where the other speaker talks alone; none unless the two are different speakers'
 * microphones. What is no filtered copy, as when people move about, averages out, and so is left in the sound.
 */
export function leakInto(own: SignalSource, other: SignalSource): Leak | undefined {
  const count = Math.min(MOST_PROBES, Math.floor(own.length / HOP));
  if (count < LEAST_PROBES) return undefined;
  const [ours, theirs] = [probesOf(own, count), probesOf(other, count)];
  if (!isLive(theirs.map(({ power }) => power))) return undefined;
  const lead = leadDb(theirs, ours);
  const alone = nearPeak(theirs, BELOW_PEAK_DB.audible).filter((i) => theirs[i].db - ours[i].db >= lead - ALONE_DB);
  if (!(lead + leadDb(ours, theirs) >= LEAST_LEADS_DB) || alone.length < LEAST_PROBES) return undefined;
  const leak = new Float32Array(SIZE);
  for (let at = 2; at < SIZE; at += 2) {
    let [real, imaginary, power] = [0, 0, Number.MIN_VALUE];
    for (const i of alone) {
      const [x, y] = [ours[i].spectrum, theirs[i].spectrum];
      real += x[at] * y[at] + x[at + 1] * y[at + 1];
      imaginary += x[at + 1] * y[at] - x[at] * y[at + 1];
      power += y[at] ** 2 + y[at + 1] ** 2;
    }
    leak[at] = real / power;
    leak[at + 1] = imaginary / power;
  }
  return leak;
}

/** `own` less what `leak` makes of `other`. It does not depend on how it is cut into ranges. */
export function withoutLeak(own: SignalSource, other: SignalSource, leak: Leak): SignalSource {
  function read(start: number, count: number): Float32Array {
    const samples = own.read(start, count);
    const origin = HOP * (Math.floor(start / HOP) - 1);
    const theirs = other.read(origin, start + count + SIZE - origin);
    const [from, to] = [Math.max(0, start), Math.min(own.length, start + count)];
    for (let first = origin; first < to; first += HOP) {
      const spectrum = spectrumOf(theirs, first - origin);
      for (let at = 0; at < SIZE; at += 2) {
        const real = spectrum[at];
        spectrum[at] = leak[at] * real - leak[at + 1] * spectrum[at + 1];
        spectrum[at + 1] = leak[at] * spectrum[at + 1] + leak[at + 1] * real;
      }
      const frame = RealFft.of(SIZE).inverse(spectrum, spectrum);
      for (let n = Math.max(0, from - first); n < Math.min(SIZE, to - first); n++)
        samples[first + n - start] -= frame[n] * WINDOW[n];
    }
    return samples;
  }
  return { sampleRate: own.sampleRate, length: own.length, read };
}
