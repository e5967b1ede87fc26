import { InputError } from '../errors.ts';
import type { AudioInfo, AudioReader, ByteSource } from './reader.ts';

export type Coding = 'u8' | 's8' | 's16' | 's24' | 's32' | 'f32' | 'f64' | 'mulaw' | 'alaw';

/** Where and how a container keeps its interleaved samples. */
export interface PcmLayout {
  container: string;
  coding: Coding;
  littleEndian: boolean;
  sampleRate: number;
  channels: number;
  dataOffset: number;
  /** As the header gives it; undefined where it gives none, or a placeholder. */
  dataBytes: number | undefined;
  warnings: string[];
}

export const MAX_CHANNELS = 256;
export const MIN_SAMPLE_RATE = 1000;
export const MAX_SAMPLE_RATE = 1_000_000;
/** Floats may pass full scale, and some tools store 32-bit integer values in them; anything larger is damage. */
const MAX_FLOAT = 2 ** 31;

/** ITU-T G.711. */
const MULAW = Float32Array.from({ length: 256 }, (_, code) => {
  const magnitude = ((((~code & 15) << 3) + 132) << ((~code >> 4) & 7)) - 132;
  return (code & 128 ? magnitude : -magnitude) / 32768;
});
const ALAW = Float32Array.from({ length: 256 }, (_, code) => {
  const segment = ((code ^ 0x55) >> 4) & 7;
  const step = ((code ^ 0x55) & 15) << 4;
  const magnitude = segment === 0 ? step + 8 : (step + 264) << (segment - 1);
  return (code & 128 ? magnitude : -magnitude) / 32768;
});

interface CodingRule {
  bytes: number;
  title: string;
  sample(view: DataView, at: number, littleEndian: boolean): number;
}

const CODINGS: Record<Coding, CodingRule> = {
  u8: { bytes: 1, title: '8-bit', sample: (view, at) => (view.getUint8(at) - 128) / 128 },
  s8: { bytes: 1, title: '8-bit', sample: (view, at) => view.getInt8(at) / 128 },
  s16: { bytes: 2, title: '16-bit', sample: (view, at, little) => view.getInt16(at, little) / 2 ** 15 },
  s24: {
    bytes: 3,
    title: '24-bit',
    sample: (view, at, little) =>
      (view.getInt8(little ? at + 2 : at) * 65536 + view.getUint16(little ? at : at + 1, little)) / 2 ** 23,
  },
  s32: { bytes: 4, title: '32-bit', sample: (view, at, little) => view.getInt32(at, little) / 2 ** 31 },
  f32: { bytes: 4, title: '32-bit float', sample: (view, at, little) => view.getFloat32(at, little) },
  f64: { bytes: 8, title: '64-bit float', sample: (view, at, little) => view.getFloat64(at, little) },
  mulaw: { bytes: 1, title: 'µ-law', sample: (view, at) => MULAW[view.getUint8(at)] },
  alaw: { bytes: 1, title: 'A-law', sample: (view, at) => ALAW[view.getUint8(at)] },
};

type ChannelReader = (data: Uint8Array, channel: number, channels: number, into: Float32Array) => void;

const aligned = (data: Uint8Array): Uint8Array => (data.byteOffset % 4 === 0 ? data : new Uint8Array(data));

/** What recorders write and what decoded audio is kept as, all little-endian, each get a loop with no call in it. */
const COMMONEST: Partial<Record<Coding, ChannelReader>> = {
  s16(data, channel, channels, into): void {
    const { buffer, byteOffset, length } = aligned(data);
    const values = new Int16Array(buffer, byteOffset, length >> 1);
    for (let i = 0, count = into.length; i < count; i++) into[i] = values[channel + i * channels] * 2 ** -15;
  },
  s24(data, channel, channels, into): void {
    for (let i = 0, count = into.length, at = 3 * channel; i < count; i++, at += 3 * channels)
      into[i] = ((data[at] << 8) | (data[at + 1] << 16) | (data[at + 2] << 24)) * 2 ** -31;
  },
  f32(data, channel, channels, into): void {
    const { buffer, byteOffset, length } = aligned(data);
    const values = new Float32Array(buffer, byteOffset, length >> 2);
    for (let i = 0, count = into.length; i < count; i++) into[i] = values[channel + i * channels];
  },
};

export function bytesPerSample(coding: Coding): number {
  return CODINGS[coding].bytes;
}

export function signedCoding(bytes: number): Coding | undefined {
  return (['s8', 's16', 's24', 's32'] as const)[bytes - 1];
}

export function checkStream(name: string, sampleRate: number, channels: number): void {
  const advice = 'The header is damaged: export the recording again.';
  if (!(Number.isInteger(channels) && channels >= 1 && channels <= MAX_CHANNELS))
    throw new InputError(`${name}: the header gives ${channels} channels; 1 to ${MAX_CHANNELS} can be read. ${advice}`);
  if (!(sampleRate >= MIN_SAMPLE_RATE && sampleRate <= MAX_SAMPLE_RATE))
    throw new InputError(
      `${name}: the header gives a sample rate of ${sampleRate} Hz; ${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE} Hz can be read. ${advice}`,
    );
}

export function noSamples(name: string): InputError {
  return new InputError(`${name}: the file has a header but holds no samples. Record or copy it again.`);
}

export function cutShort(name: string, promisedSeconds: number, presentSeconds: number): string {
  return `${name}: the file is cut short: its header promises ${promisedSeconds.toFixed(3)} s, and the ${presentSeconds.toFixed(3)} s present were read.`;
}

/** Reads uncompressed samples by range, trusting the bytes present over the header's size. */
export function pcmReader(source: ByteSource, layout: PcmLayout, name: string): Omit<AudioReader, 'close'> {
  const { channels, dataOffset, dataBytes, littleEndian } = layout;
  checkStream(name, layout.sampleRate, channels);
  const warnings = [...layout.warnings];
  const sampleRate = Math.round(layout.sampleRate);
  if (Math.abs(sampleRate - layout.sampleRate) > 1e-3)
    warnings.push(`${name}: the sample rate of ${layout.sampleRate} Hz was rounded to ${sampleRate} Hz.`);

  const { bytes, title, sample } = CODINGS[layout.coding];
  const frameBytes = bytes * channels;
  const presentBytes = source.size - dataOffset;
  const frames = Math.floor(Math.min(dataBytes ?? presentBytes, presentBytes) / frameBytes);
  if (!(frames > 0)) throw noSamples(name);
  const duration = frames / sampleRate;
  if (dataBytes !== undefined && dataBytes > presentBytes)
    warnings.push(cutShort(name, dataBytes / frameBytes / sampleRate, duration));
  const info: AudioInfo = { sampleRate, channels, frames, duration, format: `${layout.container}, ${title}` };

  const readChannel = littleEndian ? COMMONEST[layout.coding] : undefined;
  let isDamaged = false;
  /** Damage shows only when it is read, so its warning joins the others then. */
  function silenceDamage(samples: Float32Array, start: number): void {
    for (let i = 0, count = samples.length; i < count; i++) {
      if (Math.abs(samples[i]) <= MAX_FLOAT) continue;
      if (!isDamaged)
        warnings.push(
          `${name}, at ${((start + i) / sampleRate).toFixed(3)} s: samples that are not finite were read as zero.`,
        );
      isDamaged = true;
      samples[i] = 0;
    }
  }

  function read(start: number, count: number): Float32Array[] {
    const from = Math.max(0, start);
    const wanted = Math.min(frames, start + count) - from;
    const data = wanted > 0 ? source.read(dataOffset + from * frameBytes, wanted * frameBytes) : new Uint8Array();
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const present = Math.floor(data.length / frameBytes);
    return Array.from({ length: channels }, (_, channel) => {
      const samples = new Float32Array(count);
      const into = samples.subarray(from - start, from - start + present);
      if (readChannel) readChannel(data, channel, channels, into);
      else for (let i = 0; i < present; i++) into[i] = sample(view, i * frameBytes + channel * bytes, littleEndian);
      if (layout.coding.startsWith('f')) silenceDamage(samples, start);
      return samples;
    });
  }
  return { info, warnings, read };
}
