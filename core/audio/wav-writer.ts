import type { AudioInfo } from './reader.ts';
import type { Signal } from './signal.ts';

/** A plain header has 32 bits for each size. */
const MOST_RIFF_BYTES = 2 ** 32 - 1;

/** The beginning of a WAV file of integer samples, with no other chunk. One of 4 GiB or more is RF64. */
export function wavHeader(
  { sampleRate, channels, frames }: Pick<AudioInfo, 'sampleRate' | 'channels' | 'frames'>,
  sampleBytes: 2 | 3,
): Uint8Array {
  const dataBytes = frames * channels * sampleBytes;
  const isLong = dataBytes + 44 > MOST_RIFF_BYTES;
  const bytes = new Uint8Array(isLong ? 80 : 44);
  const view = new DataView(bytes.buffer);
  const write = (text: string, at: number): void => bytes.set(new TextEncoder().encode(text), at);
  const [format, riffBytes] = [bytes.length - 32, bytes.length - 8 + dataBytes];
  write(isLong ? 'RF64' : 'RIFF', 0);
  view.setUint32(4, Math.min(MOST_RIFF_BYTES, riffBytes), true);
  write('WAVE', 8);
  if (isLong) {
    write('ds64', 12);
    view.setUint32(16, 28, true);
    for (const [i, size] of [riffBytes, dataBytes, frames].entries()) view.setBigUint64(20 + 8 * i, BigInt(size), true);
  }
  write('fmt ', format);
  view.setUint32(format + 4, 16, true);
  view.setUint16(format + 8, 1, true); // integer samples
  view.setUint16(format + 10, channels, true);
  view.setUint32(format + 12, sampleRate, true);
  view.setUint32(format + 16, sampleRate * channels * sampleBytes, true);
  view.setUint16(format + 20, channels * sampleBytes, true);
  view.setUint16(format + 22, 8 * sampleBytes, true);
  write('data', format + 24);
  view.setUint32(format + 28, isLong ? MOST_RIFF_BYTES : dataBytes, true);
  return bytes;
}

/** A block of every channel as it stands in such a file. Samples beyond full scale are clipped. */
export function wavSamples(channels: readonly Float32Array[], sampleBytes: 2 | 3): Uint8Array {
  const fullScale = 2 ** (8 * sampleBytes - 1);
  const bytes = new Uint8Array(channels.length * channels[0].length * sampleBytes);
  for (const [channel, samples] of channels.entries()) {
    for (let i = 0, at = channel * sampleBytes; i < samples.length; i++, at += channels.length * sampleBytes) {
      const value = Math.max(-fullScale, Math.min(fullScale - 1, Math.round(samples[i] * fullScale)));
      for (let byte = 0; byte < sampleBytes; byte++) bytes[at + byte] = value >> (8 * byte);
    }
  }
  return bytes;
}

/** A 16-bit mono WAV file. */
export function encodeWav({ samples, sampleRate }: Signal): Uint8Array {
  const header = wavHeader({ sampleRate, channels: 1, frames: samples.length }, 2);
  const bytes = new Uint8Array(header.length + 2 * samples.length);
  bytes.set(header);
  bytes.set(wavSamples([samples], 2), header.length);
  return bytes;
}
