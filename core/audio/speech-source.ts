import { InputError } from '../errors.ts';
import type { AudioReader } from './reader.ts';
import { resampleSource } from './resample.ts';
import type { SignalSource } from './signal.ts';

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

/** The channels worth mixing, judged on stretches spread over the recording: not silent, and not in opposite phase. */
export function speechChannels({ info, read }: Pick<AudioReader, 'info' | 'read'>): number[] {
  const all = channelsOf(info.channels);
  if (all.length === 1) return all;
  const count = Math.min(PROBES, Math.ceil(info.frames / PROBE_FRAMES));
  const stride = Math.floor(info.frames / count);
  const probes = Array.from({ length: count }, (_, i) => read(i * stride, Math.min(stride, PROBE_FRAMES)));
  const pooled = (a: number, b: number): number => probes.reduce((sum, one) => sum + covariance(one[a], one[b]), 0);
  const powers = all.map((channel) => pooled(channel, channel));
  const loudest = powers.indexOf(Math.max(...powers));
  if (!(powers[loudest] > 0)) return all;
  // In a long recording a second speaker may talk only between the probes, so no channel is taken for silent.
  const floor = stride > PROBE_FRAMES ? 0 : SILENT_POWER_RATIO * powers[loudest];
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
