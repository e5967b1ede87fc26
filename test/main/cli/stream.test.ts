import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { resample } from '../../../core/audio/resample.ts';
import { resampleStream } from '../../../core/audio/resample-stream.ts';
import { openWavStream } from '../../../core/audio/wav-stream.ts';
import { countMatches, strictScores } from '../../../core/scoring/matching.ts';
import { LiveSchur } from '../../../core/segmenters/schur/live.ts';
import { schur } from '../../../core/segmenters/schur/method.ts';
import { bytesOf, chunk, wavOf } from '../../support/containers.ts';
import { whiteNoise } from '../../support/noise.ts';
import { BIN } from '../../support/server.ts';
import { concatenate } from '../../support/synthetic.ts';
import { speak } from '../../support/synthetic-speech.ts';
import { proposedTimes, segmentSignal } from '../../support/trials.ts';

const { signal } = await speak('the quick fox sat by the shore and watched the boats');
const { samples } = await resample(signal, 12000);
const whole = proposedTimes(await segmentSignal(schur, signal));
const agreement = (first: number[], second: number[]) => strictScores([countMatches(first, second, 0.005)]).f1;

async function* inBlocks<Data extends Uint8Array | Float32Array>(data: Data, length: number) {
  for (let at = 0; at < data.length; at += length) yield data.subarray(at, at + length) as Data;
}

function withSize(bytes: Buffer, size: number): Buffer {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(size, copy.indexOf('data') + 4);
  return copy;
}

function live(sound: Float32Array, block = sound.length): number[] {
  const segmenter = new LiveSchur();
  const found = [];
  for (let at = 0; at < sound.length; at += block) found.push(...segmenter.push(sound.subarray(at, at + block)));
  return [...found, ...segmenter.end()].map(({ time }) => time);
}

describe('schur on sound as it arrives', () => {
  test('finds what it does in the whole recording, whatever the blocks, the level and the offset', () => {
    const found = live(samples);
    expect(found.length).toBeGreaterThan(20);
    expect(agreement(whole, found)).toBeGreaterThan(0.85);
    expect(live(samples, 37)).toEqual(found);
    expect(agreement(found, live(samples.map((sample) => 0.1 + sample / 100)))).toBeGreaterThan(0.95);
  });

  test('does not look further ahead than its delay', () => {
    const bang = samples.map((sample, i) => (i < 24000 ? sample : 1000 * sample));
    const early = (sound: Float32Array) => live(sound).filter((time) => time < 2 - new LiveSchur().delaySeconds);
    expect(early(bang)).toEqual(early(samples));
    expect(new LiveSchur().delaySeconds).toBeLessThan(0.35);
  });

  test('finds nothing in digital silence or steady noise', () => {
    expect([live(new Float32Array(12000)), live(whiteNoise(36000))]).toEqual([[], []]);
  });
});

describe('WAV from a pipe', () => {
  const stereo = wavOf([new Float32Array(500).fill(0.5), new Float32Array(500).fill(0.25)]);
  async function read(bytes: Buffer, channel?: number) {
    const { blocks, warnings } = await openWavStream(inBlocks(bytes, 7), 'in', channel);
    return { samples: concatenate(await Array.fromAsync(blocks)), warnings };
  }

  test.each([0, 0x7ffff000, 0x7fffeffc, 0x7fffffff, 0x80000000, 0xffffffff])(
    'is read to its end with the size %i',
    async (size) => {
      const { samples: mix, warnings } = await read(withSize(stereo, size));
      expect([mix.length, mix[499], warnings]).toEqual([500, expect.closeTo(0.375, 3), []]);
    },
  );

  test('ends at a true size, and names a wrong one', async () => {
    const tagged = await read(bytesOf(stereo, chunk('LIST', Buffer.alloc(40, 1))), 1);
    expect([tagged.samples.length, tagged.samples[0], tagged.warnings]).toEqual([500, expect.closeTo(0.25, 3), []]);
    expect((await read(stereo.subarray(0, -401))).warnings).toEqual([expect.stringMatching(/cut short/)]);
    expect((await read(bytesOf(stereo, Buffer.alloc(70000)))).warnings).toEqual([expect.stringMatching(/not read/)]);
  });

  test.each([
    [Buffer.alloc(0), /empty/],
    [stereo.subarray(0, 30), /inside its header/],
    [stereo.subarray(0, 44), /no samples/],
    [Buffer.from('fLaC and so on and on'), /not WAV/],
  ])('is refused with its cause: %#', (bytes, message) => expect(read(bytes)).rejects.toThrow(message));

  test.each([8000, 44100])('is resampled from %i Hz as a file is', async (sampleRate) => {
    const noise = whiteNoise(sampleRate);
    const streamed = concatenate(await Array.fromAsync(resampleStream(inBlocks(noise, 5001), sampleRate, 12000)));
    const { samples: expected } = await resample({ samples: noise, sampleRate }, 12000);
    expect(streamed.length).toBe(12000);
    expect(Math.max(...streamed.map((sample, i) => Math.abs(sample - expected[i])))).toBeLessThan(1e-4);
  });
});

describe('segment -', () => {
  test('prints boundaries while the pipe is open, and the rest at Ctrl+C', async () => {
    const { samples: sound } = await resample(signal, 44100);
    const child = spawn(process.execPath, [BIN, 'segment', '-', '--method', 'schur', '--confidence']);
    let [stdout, stderr] = ['', ''];
    child.stdout.on('data', (data) => (stdout += data));
    child.stderr.on('data', (data) => (stderr += data));
    const times = () => stdout.trim().split('\n').map(Number.parseFloat);
    await new Promise((resolve) => child.stdin.write(withSize(wavOf([sound, sound], 44100), 0x7fffffff), resolve));
    await expect.poll(() => times().at(-1), { timeout: 20000 }).toBeGreaterThan(sound.length / 44100 - 0.8);
    child.kill('SIGINT');
    expect((await once(child, 'close'))[0]).toBe(0);
    expect(stdout).toMatch(/^(\d+\.\d{5}\t0\.\d{3}\n)+$/);
    expect(agreement(whole, times())).toBeGreaterThan(0.8);
    expect(stderr).toContain(`${times().length} boundaries`);
    expect(stderr).toMatch(/The longest delay was 0\.3\d\d s/);
  });

  test.each([
    ['-', /needs --method schur/],
    ['- --method schur -o out', /printed/],
    ['- a.wav --method schur', /no other input/],
    ['- --method schur --threshold 0.3', /--option threshold/],
    ['a.wav', /required option '-o/],
  ])('segment %s is wrong usage', (line, message) => {
    const { status, stderr } = spawnSync(process.execPath, [BIN, 'segment', ...line.split(' ')], { encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
