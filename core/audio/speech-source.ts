import { InputError } from '../errors.ts';
import type { AudioReader } from './reader.ts';
import { resampleSource } from './resample.ts';
import type { SignalSource } from './signal.ts';
import { isTimeCode } from './time-code.ts';

const PROBES = 48;
const PROBE_FRAMES = 4096;
/** A channel 30 dB below the loudest holds nothing that the mix needs. */
const SILENT_POWER_RATIO = 1e-3;
/** Below this correlation with the loudest channel, adding a channel would cancel speech. */
const OPPOSED_CORRELATION = -0.3;

function covariance(a: Float32Array, b: Float32Array): number {
  let [sumA, sumB, products] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    sumA += a[i];
    sumB += b[i];
    products += a[i] * b[i];
  }
  return products - (sumA * sumB) / a.length;
}

type Reader = Pick<AudioReader, 'info' | 'read'>;

/** Stretches spread over the recording, each with all its channels. */
export function probesOf({ info, read }: Reader): Float32Array[][] {
  const count = Math.min(PROBES, Math.ceil(info.frames / PROBE_FRAMES));
  const stride = Math.floor(info.frames / count);
  return Array.from({ length: count }, (_, i) => read(i * stride, Math.min(stride, PROBE_FRAMES)));
}

function codedAmong({ channels, sampleRate }: Reader['info'], probes: Float32Array[][]): number[] {
  const stretchesOf = (channel: number): Float32Array[] => probes.map((one) => one[channel]);
  const coded = channelsOf(channels).filter((channel) => isTimeCode(stretchesOf(channel), sampleRate));
  const hasSound = (channel: number): boolean => stretchesOf(channel).some((samples) => samples.some(Boolean));
  return channelsOf(channels).some((channel) => !coded.includes(channel) && hasSound(channel)) ? coded : [];
}

/** Mixing a recording and saying what was left out both ask, for every piece of it that is drawn. */
const codedOf = new WeakMap<Reader, number[]>();

/** The channels that hold time code or a steady tone, where another holds something else. */
export function timeCodeChannels(reader: Reader, probes?: Float32Array[][]): number[] {
  if (reader.info.channels === 1) return [];
  const coded = codedOf.get(reader) ?? codedAmong(reader.info, probes ?? probesOf(reader));
  codedOf.set(reader, coded);
  return coded;
}

/** The channels worth mixing, judged on stretches spread over the recording: not time code, silent or in opposite phase. */
export function speechChannels(reader: Reader): number[] {
  const { channels, frames } = reader.info;
  if (channels === 1) return [0];
  const probes = probesOf(reader);
  const coded = timeCodeChannels(reader, probes);
  const all = channelsOf(channels).filter((channel) => !coded.includes(channel));
  const pooled = (a: number, b: number): number => probes.reduce((sum, one) => sum + covariance(one[a], one[b]), 0);
  const powers = channelsOf(channels).map((channel) => (all.includes(channel) ? pooled(channel, channel) : 0));
  const loudest = powers.indexOf(Math.max(...powers));
  if (!(powers[loudest] > 0)) return all;
  // In a long recording a second speaker may talk only between the probes, so no channel is taken for silent.
  const floor = Math.floor(frames / probes.length) > PROBE_FRAMES ? 0 : SILENT_POWER_RATIO * powers[loudest];
  return all.filter(
    (channel) =>
      powers[channel] >= floor &&
      !(pooled(channel, loudest) < OPPOSED_CORRELATION * Math.sqrt(powers[channel] * powers[loudest])),
  );
}

/** `channel` (from 0), which must exist, or else all. */
export function channelsOf(channels: number, channel?: number): number[] {
  if (channel === undefined) return Array.from({ length: channels }, (_, each) => each);
  if (Number.isInteger(channel) && channel >= 0 && channel < channels) return [channel];
  throw new InputError(`There is no channel ${channel + 1}: the recording has ${channels}.`);
}

/** The mean of the chosen channels, written over the first of them. */
export function mixOf(all: Float32Array[], [first, ...others]: readonly number[]): Float32Array {
  const mix = all[first];
  for (const other of others) for (let i = 0; i < mix.length; i++) mix[i] += all[other][i];
  if (others.length > 0) for (let i = 0; i < mix.length; i++) mix[i] /= others.length + 1;
  return mix;
}

/** The recording as one channel at `sampleRate`: `channel` (from 0), or else the mean of those that carry speech. */
export async function speechSource(reader: AudioReader, sampleRate: number, channel?: number): Promise<SignalSource> {
  const { channels, frames } = reader.info;
  const chosen = channel === undefined ? speechChannels(reader) : channelsOf(channels, channel);
  const read = (start: number, count: number): Float32Array => mixOf(reader.read(start, count), chosen);
  return resampleSource({ sampleRate: reader.info.sampleRate, length: frames, read }, sampleRate);
}
