import { appendFileSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { openAudio, probeAudio } from '../../../main/files/audio.ts';
import { firstTrackPath } from '../../../main/files/audio-path.ts';
import {
  aiff,
  au,
  bigEndian,
  bytesOf,
  chunk,
  formatChunk,
  littleEndian,
  sphere,
  wav,
} from '../../support/containers.ts';
import { scratch } from '../../support/scratch.ts';
import { hasShared, readSignal, sharedFiles, sharedPath } from '../../support/shared.ts';
import { sweepAt } from '../../support/synthetic.ts';

const fixture = (name: string) => join(import.meta.dirname, '../../fixtures/audio', name);

async function readAll(path: string) {
  const { info, warnings, read, close } = await openAudio(path);
  const channels = read(0, info.frames);
  close();
  return { info, warnings: warnings.join('\n'), samples: [...channels[0]], channels };
}
const readBytes = (bytes: Uint8Array) => readAll(scratch({ 'a.wav': bytes })('a.wav'));

const VALUES = [0, 0.5, -0.25, -1, 127 / 128, -1 / 128];
const integers = (size: number, order: typeof bigEndian) =>
  bytesOf(...VALUES.map((x) => order(x * 2 ** (8 * size - 1), size)));
const floats = (Type: typeof Float32Array | typeof Float64Array) => Buffer.from(new Type(VALUES).buffer);
const pcm16 = integers(2, littleEndian);
const [format, data] = [formatChunk(1, 16), chunk('data', pcm16)];

describe('uncompressed audio', () => {
  it.each([
    ['8-bit WAV', wav(formatChunk(1, 8), chunk('data', bytesOf(VALUES.map((x) => 128 + 128 * x))))],
    ...[2, 3, 4].map(
      (size) =>
        [`${8 * size}-bit WAV`, wav(formatChunk(1, 8 * size), chunk('data', integers(size, littleEndian)))] as const,
    ),
    ['float WAV', wav(formatChunk(3, 32), chunk('data', floats(Float32Array)))],
    ['extensible double WAV', wav(formatChunk(3, 64, { extensible: true }), chunk('data', floats(Float64Array)))],
    ['other chunks all round', wav(chunk('bext', bytesOf('data!')), format, data, chunk('LIST', bytesOf('INFO')))],
    ['data before fmt', wav(data, format)],
    [
      'RF64',
      bytesOf(
        'RF64',
        [255, 255, 255, 255],
        'WAVE',
        chunk('ds64', bytesOf(littleEndian(0, 8), littleEndian(12, 20))),
        format,
        chunk('data', pcm16, -1),
        'junk',
      ),
    ],
    ['24-bit AIFF', aiff(integers(3, bigEndian), 24)],
    ['little-endian AIFC', aiff(pcm16, 16, 'sowt')],
    ['float AIFC', aiff(floats(Float32Array).swap32(), 32, 'fl32')],
    ['AU', au(integers(2, bigEndian), 3)],
    ['SPHERE', sphere(pcm16, 'sample_count -i 6')],
    ['big-endian SPHERE', sphere(integers(2, bigEndian), 'sample_byte_format -s2 10')],
  ])('reads %s exactly and with no warning', async (_, bytes) => {
    expect(await readBytes(bytes)).toMatchObject({
      info: { sampleRate: 16000, channels: 1, frames: 6 },
      samples: VALUES,
      warnings: '',
    });
  });

  it('gives the values of G.711', async () => {
    const decoded = async (tag: number, codes: number[]) =>
      (await readBytes(wav(formatChunk(tag, 8), chunk('data', bytesOf(codes))))).samples.map((x) => x * 32768);
    expect(await decoded(7, [0xff, 0xfe, 0x80, 0x00])).toEqual([0, 8, 32124, -32124]);
    expect(await decoded(6, [0xd5, 0x55, 0xaa, 0x2a])).toEqual([8, -8, 32256, -32256]);
  });

  it.each([
    ['a size of zero', wav(format, chunk('data', pcm16, 0)), /true length/],
    ['a size of all ones', wav(format, chunk('data', pcm16, -1)), /true length/],
    ['a size beyond the end', wav(format, chunk('data', pcm16, 32000)), /a\.wav.*cut short.*1\.000 s/],
    ['a missing pad byte', wav(format, bytesOf('note', littleEndian(3, 4), 'abc'), data), /pad byte/],
  ])('repairs %s with a warning', async (_, bytes, warning) => {
    expect(await readBytes(bytes)).toMatchObject({ samples: VALUES, warnings: expect.stringMatching(warning) });
  });

  it('reads by range, channel by channel, with silence outside and in place of NaN', async () => {
    const stereo = Buffer.from(new Float32Array([0.5, -0.5, Number.NaN, 0.25]).buffer);
    const reader = await openAudio(
      scratch({ a: wav(formatChunk(3, 32, { channels: 2 }), chunk('data', stereo)) })('a'),
    );
    expect(reader.read(-1, 4).map((channel) => [...channel])).toEqual([
      [0, 0.5, 0, 0],
      [0, -0.5, 0.25, 0],
    ]);
    expect(reader.warnings).toEqual([expect.stringContaining('not finite')]);
    reader.close();
  });

  it.each([
    [bytesOf(''), /is empty/],
    [bytesOf('Hello, world.\n'), /text, not audio/],
    [wav(format, chunk('data', bytesOf(''))), /holds no samples/],
    [wav(data), /"fmt"/],
    [wav(format).subarray(0, 26), /cut short|ends inside/],
    [wav(formatChunk(2, 8), data), /ADPCM.*Convert/],
    [wav(formatChunk(1, 16, { channels: 0 }), data), /0 channels/],
    [wav(formatChunk(1, 16, { rate: 0 }), data), /rate of 0 Hz/],
    [sphere(pcm16, 'sample_coding -s26 pcm,embedded-shorten-v2.00'), /sph2pipe/],
    [bytesOf([0, 0, 0, 24], 'ftypM4A '), /MP4 file is damaged or cut short/],
    [readFileSync(fixture('no-sound.mp4')), /MP4 file has no sound/],
    [bytesOf('RIFF', [0, 0, 0, 0], 'AVI LIST'), /AVI video.*ffmpeg -i/],
    [Buffer.alloc(1880, 'G'.padEnd(188, '\xff'), 'latin1'), /MPEG video.*ffmpeg -i/],
    [wav(Buffer.alloc(100_000)), /10000 chunks/],
  ])('refuses file %# by name, with the cause', async (bytes, cause) => {
    const error = await readBytes(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/a\.wav/);
    expect(error.message).toMatch(cause);
  });

  it('names a missing file and a folder', async () => {
    await expect(openAudio(scratch()('gone.wav'))).rejects.toThrow(/gone\.wav: there is no such file/);
    await expect(openAudio(scratch()())).rejects.toThrow(/folder|cannot be read/);
  });
});

describe('compressed audio', () => {
  const rms = (errors: number[]) => Math.sqrt(errors.reduce((sum, x) => sum + x * x, 0) / errors.length);
  const exactSweep = Array.from(
    { length: 8000 },
    (_, n) => Math.round(32768 * Math.fround(sweepAt(n / 16000))) / 32768 + 0,
  );

  it.each(['sweep.flac', 'sweep-flac.oga'])('decodes %s to the very samples', async (name) => {
    expect(await readAll(fixture(name))).toMatchObject({ samples: exactSweep, warnings: '' });
  });

  // A delay of one sample at 16 kHz would leave an error of 0.25.
  it.each(['sweep.mp3', 'sweep.ogg', 'sweep.opus'])('decodes %s in time, and probes it alike', async (name) => {
    const { info, samples } = await readAll(fixture(name));
    expect(info).toMatchObject({ duration: 0.5, channels: 1 });
    expect(rms(samples.map((x, n) => x - sweepAt(n / info.sampleRate)))).toBeLessThan(0.06);
    expect((await probeAudio(fixture(name))).info).toEqual(info);
  });

  it.each([
    ['sweep.m4a', 'AAC in MP4', 0],
    ['sweep.mp4', 'AAC in MP4', 0],
    ['sweep.webm', 'OPUS in WebM or Matroska', 0],
    ['sweep-late.mov', 'ALAC in MOV', 0.25],
  ])('decodes the sound of %s in time with its picture', async (name, format, lead) => {
    const { info, samples, channels, warnings } = await readAll(fixture(name));
    expect([info, warnings]).toEqual([expect.objectContaining({ duration: 0.5 + lead, format }), '']);
    const expected = (time: number) => (time < lead ? 0 : sweepAt(time - lead) / Math.sqrt(channels.length));
    expect(rms(samples.map((x, n) => x - expected(n / info.sampleRate)))).toBeLessThan(0.06);
    expect((await probeAudio(fixture(name))).info).toEqual(info);
  });

  it.each(['sweep-aac.mkv', 'sweep-fragmented.mp4'])(
    'removes the delay of AAC that %s does not state',
    async (name) => {
      const { samples, warnings } = await readAll(fixture(name));
      expect([rms(samples.slice(0, 8000).map((x, n) => x - exactSweep[n])) < 0.06, warnings]).toEqual([true, '']);
      const asBefore = await readAll(firstTrackPath(fixture(name)));
      expect(asBefore.samples.slice(1024)).toEqual(samples);
    },
  );

  it('reads each sound track as channels, in time and at the highest rate', async () => {
    const { info, channels, warnings } = await readAll(fixture('two-tracks.mkv'));
    expect(info).toMatchObject({ channels: 3, sampleRate: 16000, duration: 0.75 });
    expect(warnings).toMatch(/2 sound tracks are read as channels 1 and 2-3/);
    // The second track lacks what is over 4 kHz.
    const errorAt = (channel: number, first: number) =>
      rms(exactSweep.slice(0, 2000).map((x, n) => x - (channel > 0 ? Math.SQRT2 : 1) * channels[channel][first + n]));
    expect(Math.max(errorAt(0, 0), errorAt(1, 4000), errorAt(2, 4000))).toBeLessThan(0.06);
    expect((await readAll(firstTrackPath(fixture('two-tracks.mkv')))).info.channels).toBe(1);
  });

  it.each([
    ['gap.mkv', 0.08],
    ['jump.mkv', 3600],
  ])('fills the gap in the time stamps of %s, and says so', async (name, seconds) => {
    vi.stubEnv('JUNCTURE_CACHE', scratch()());
    const { info, warnings, read, close } = await openAudio(fixture(name));
    const gap = seconds * 16000;
    const [before, within, after] = [read(0, 4096), read(4096, 1280), read(4096 + gap, 3904)].map(([samples]) => [
      ...samples,
    ]);
    close();
    vi.unstubAllEnvs();
    expect([info.frames, [...before, ...after], within.some(Boolean)]).toEqual([8000 + gap, exactSweep, false]);
    expect(warnings).toEqual([expect.stringContaining(`a gap of ${seconds.toFixed(3)} s at 0.256 s`)]);
  });

  it('reads a video of over 4 GB by pieces', async () => {
    const whole = readFileSync(fixture('sweep.mp4'));
    const index = whole.lastIndexOf('moov') - 4;
    const filler = bytesOf([0, 0, 0, 1], 'free', [0, 0, 0, 1, 16, 0, 0, 0]);
    const path = scratch({ 'long.mp4': bytesOf(whole.subarray(0, index), filler) })('long.mp4');
    truncateSync(path, index + 2 ** 32 + 2 ** 28);
    appendFileSync(path, whole.subarray(index));
    expect((await readAll(path)).samples).toEqual((await readAll(fixture('sweep.mp4'))).samples);
  });

  it('says so where a WebM file is cut short', async () => {
    const whole = readFileSync(fixture('sweep.webm'));
    const { info, warnings } = await readBytes(whole.subarray(0, 0.6 * whole.length));
    expect([info.duration < 0.4, warnings]).toEqual([true, expect.stringMatching(/not all of its sound/)]);
  });

  it('keeps time past a damaged FLAC frame, and reads the last frame before a tag', async () => {
    const bytes = bytesOf(readFileSync(fixture('sweep.flac')), 'TAG'.padEnd(128));
    bytes[3000] ^= 1;
    const { samples, warnings } = await readBytes(bytes);
    expect(samples.slice(5120)).toEqual(exactSweep.slice(5120));
    expect(warnings).toMatch(/damaged after 0\.\d+ s/);
  });

  it('finds MP3 between tags, and warns where its delay is unknown', async () => {
    const plain = readFileSync(fixture('sweep.mp3'));
    const tagged = bytesOf('ID3', [3, 0, 0, 0, 0, 1, 0], Buffer.alloc(128, 255), plain, 'TAG'.padEnd(128));
    expect((await readBytes(tagged)).samples).toEqual((await readBytes(plain)).samples);
    expect((await readAll(fixture('sweep-no-info.mp3'))).warnings).toMatch(/does not note.*late/);
  });

  it.each(['sweep.flac', 'sweep.mp3'])('reads what is left of a cut %s, and says so', async (name) => {
    const whole = readFileSync(fixture(name));
    const path = scratch({ cut: whole.subarray(0, 0.7 * whole.length) })('cut');
    const [{ info, warnings }, probed] = [await readAll(path), await probeAudio(path)];
    expect(info.duration).toBeGreaterThan(0.2);
    expect(warnings).toMatch(/cut short.*0\.500 s/);
    expect(probed.info).toEqual(info);
  });

  it('reads the whole pages of a cut Ogg stream', async () => {
    const whole = readFileSync(fixture('sweep.opus'));
    const { info, samples, warnings } = await readBytes(whole.subarray(0, 0.7 * whole.length));
    expect([info.duration, warnings]).toEqual([expect.closeTo(0.3, 1), expect.stringMatching(/cut short/)]);
    expect(rms(samples.map((x, n) => x - sweepAt(n / info.sampleRate)))).toBeLessThan(0.06);
  });

  it('keeps a long recording in a private cache file, which it can do without', async () => {
    const folder = scratch();
    vi.stubEnv('JUNCTURE_CACHE', folder());
    const sweepOf = async () => {
      const reader = await openAudio(fixture('long-stereo.flac'));
      const [, second] = reader.read(200 * 16000, 8000);
      reader.close();
      return [...second];
    };
    expect(await Promise.all([sweepOf(), sweepOf()])).toEqual([exactSweep, exactSweep]);
    const cache = folder(readdirSync(folder())[0]);
    const [file, ...others] = readdirSync(cache).map((name) => join(cache, name));
    expect(others).toEqual([]);
    if (process.platform !== 'win32') expect(statSync(cache).mode & 0o077).toBe(0);
    const { ino } = statSync(file);
    expect(await sweepOf()).toEqual(exactSweep);
    expect(statSync(file).ino).toBe(ino);
    writeFileSync(file, 'damaged');
    expect(await sweepOf()).toEqual(exactSweep);
    vi.unstubAllEnvs();
  });
});

it.skipIf(!hasShared)('reads one utterance in every form that users have', async () => {
  const expected = JSON.parse(readFileSync(sharedPath('formats/audio/expected.json'), 'utf8'));
  const reference = (await readSignal(sharedPath('formats/audio/pcm16.wav'))).samples;
  const paths = sharedFiles('formats/audio').filter((path) => basename(path) in expected);
  expect(paths.length).toBeGreaterThan(50);
  for (const path of paths) {
    const name = basename(path);
    const wanted = expected[name];
    if (wanted.refused) {
      await expect(openAudio(path)).rejects.toThrow(name);
      continue;
    }
    const { info } = await readAll(path);
    expect(info, name).toMatchObject({ sampleRate: wanted.sampleRate, channels: wanted.channels });
    expect(info.duration, name).toBeCloseTo(wanted.duration, 9);
    expect((await probeAudio(path)).info, name).toEqual(info);
    const { samples } = await readSignal(path);
    if (wanted.sameSamplesAsReference || name.startsWith('stereo'))
      expect(
        samples.every((x, n) => x === reference[n]),
        name,
      ).toBe(true);
    else if (!wanted.silent && name !== 'no-info-frame.mp3') {
      const match = (lag: number) => samples.reduce((sum, x, n) => sum + x * (reference[n + lag] ?? 0), 0);
      expect(match(0), name).toBeGreaterThan(Math.max(0, match(-3), match(3)));
    }
  }
});
