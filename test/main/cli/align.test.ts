import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { boundaryTimes } from '../../../core/annotation/annotation.ts';
import { closes } from '../../../core/annotation/closures.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { edgeErrors, labelsOf, shareWithin, tierOf } from '../../support/alignment.ts';
import { BIN } from '../../support/server.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { delayed, durationOf, joinSpoken, speakAll } from '../../support/synthetic-speech.ts';

const root = mkdtempSync(join(tmpdir(), 'juncture-align-'));
afterAll(() => rmSync(root, { recursive: true }));
const juncture = (line: string) =>
  spawnSync(process.execPath, [BIN, ...line.split(' ')], { cwd: root, encoding: 'utf8' });
const output = (path: string) => readAnnotation(readFileSync(join(root, `${path}.TextGrid`)), path);

const sentences = await speakAll();
for (const [i, { signal, phones }] of sentences.entries()) {
  writeRecording(join(root, 'phones'), `s${i}`, { signal, text: labelsOf(phones).join(' '), tiers: { phones } });
}
const accuracy = (folder: string, references = sentences.map(({ phones }) => phones)) =>
  shareWithin(references.flatMap((phones, i) => edgeErrors(phones, tierOf(output(`${folder}/s${i}`)))));

describe('align', () => {
  test('refuses a dictionary over the limit of size without reading it', () => {
    writeFileSync(join(root, 'huge.dict'), '');
    truncateSync(join(root, 'huge.dict'), 3 * 2 ** 30);
    const { status, stderr } = juncture('align phones -o huge-out --dictionary huge.dict');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^huge.dict: the file has 3072 MiB, over the limit/)]);
  });

  test('takes transcripts as typed, names what went wrong, and does the rest', () => {
    const folder = join(root, 'typed');
    writeRecording(folder, 'good', {
      signal: sentences[0].signal,
      text: Buffer.from('\ufeffMy sisster found a “small” shell, on the sand.\r\n', 'utf16le'),
    });
    writeRecording(folder, 'swapped', {
      signal: sentences[1].signal,
      text: 'Do we really have to walk all the way back?',
    });
    writeRecording(folder, 'bare', { signal: sentences[2].signal });
    const { status, stderr } = juncture('align typed -o typed-out --language en --confidence --guesses guesses.dict');
    expect(status).toBe(1);
    expect(stderr).toMatch(/bare.wav: there is no transcript/);
    expect(stderr).toMatch(/swapped.wav: the transcript does not seem to match/);
    expect(stderr).not.toMatch(/good/);
    const good = output('typed-out/good');
    expect(labelsOf(tierOf(good, 'words')).join(' ')).toBe('My sisster found a small shell on the sand');
    expect(boundaryTimes(good.annotation.tiers[2])).toEqual(boundaryTimes(good.annotation.tiers[1]));
    expect(readFileSync(join(root, 'guesses.dict'), 'utf8')).toMatch(/^sisster\ts ɪ s t ɚ\n/);

    writeFileSync(join(root, 'own.dict'), 'sisster S IH1 S T ER0');
    expect(juncture('align typed/good.wav -o own-out --language en --dictionary own.dict').stderr).toBe('');
    expect(labelsOf(tierOf(output('own-out/good'))).join(' ')).toContain('S IH1 S T ER0');
  });

  test('splits stops with --narrow, moves nothing else, and gives each release a confidence', () => {
    const [broad, narrow] = ['', ' --narrow'].map((flag, i) => {
      expect(juncture(`align phones/s0.wav -o narrow-${i} --phones --confidence${flag}`).status).toBe(0);
      return output(`narrow-${i}/s0`);
    });
    const phones = tierOf(narrow);
    const releases = phones.filter(({ text }, i) => closes(phones[i - 1]?.text ?? '', text));
    expect(releases.map(({ text }) => text)).toContain('t');
    const [tier, confidence] = narrow.annotation.tiers.slice(1);
    expect(boundaryTimes(confidence)).toEqual(boundaryTimes(tier));
    expect(confidence.items.filter(({ time }) => !releases.some(({ start }) => start === time))).toEqual(
      broad.annotation.tiers[2].items,
    );
  });

  test('gives each speaker of a TextGrid a pair of tiers', () => {
    const { signal } = joinSpoken(sentences.slice(0, 2));
    const [turn, end] = [durationOf(sentences[0].signal), durationOf(signal)];
    const tier = (first: string, second: string) => [
      { start: 0, end: turn, text: first },
      { start: turn, end, text: second },
    ];
    writeRecording(join(root, 'talk'), 'talk', {
      signal,
      tiers: { A: tier(sentences[0].text, ''), B: tier('', sentences[1].text) },
    });
    expect(juncture('align talk -o talk-out --language en').status).toBe(0);
    const result = output('talk-out/talk');
    expect(result.annotation.tiers.map(({ name }) => name)).toEqual([
      'A - words',
      'A - phones',
      'B - words',
      'B - phones',
      'A',
      'B',
    ]);
    expect(labelsOf(tierOf(result, 'B - words')).join(' ')).toBe(sentences[1].text);
    expect(tierOf(result, 'B - words')[1].start).toBeCloseTo(turn + sentences[1].wordStarts[0], 1);
  });

  test('writes the same files in shards and with any number of workers', () => {
    juncture('align phones -o whole --phones --jobs 2');
    for (const shard of ['1/2', '2/2']) juncture(`align phones -o shards --phones --jobs 1 --shard ${shard}`);
    const contents = (folder: string) =>
      readdirSync(join(root, folder)).map((name) => readFileSync(join(root, folder, name), 'utf8'));
    expect(accuracy('whole')).toBeGreaterThan(0.78);
    expect(contents('shards')).toEqual(contents('whole'));
  });

  test.each([
    ['', /--language CODE/],
    [' --phones --language en', /cannot be used with/],
    [' --language zz', /no language "zz"/],
    [' --phones --method hmm', /needs --model/],
  ])('exits with 2 on wrong usage:%s', (options, message) => {
    const { status, stderr } = juncture(`align phones -o unused${options}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('train', () => {
  test('makes phone models that align uses and segment refuses', () => {
    expect(juncture('train phones -o phones.model --method hmm --features plp').status).toBe(0);
    expect(juncture('align phones -o hmm-out --phones --method hmm --model phones.model').status).toBe(0);
    expect(accuracy('hmm-out')).toBeGreaterThan(0.85);
    expect(juncture('segment phones/s0.wav -o unused --model phones.model').stderr).toMatch(/neural/);
    expect(juncture('train phones -o phones.model --method hmm').stderr).toMatch(/exists/);
  });

  test('makes phone models from transcripts alone', () => {
    expect(juncture('train phones -o flat.model --method hmm --phones').status).toBe(0);
    juncture('align phones -o flat-out --phones --model flat.model');
    expect(accuracy('flat-out')).toBeGreaterThan(0.4);
  });

  test('adapts a model and shows the scores', () => {
    // A small network learns in a tenth of the time. The window's test adapts the bundled one.
    copyFileSync(join(import.meta.dirname, '../../fixtures/version-1.model'), join(root, 'small.model'));
    const late = sentences.slice(0, 4).map(({ phones }) => delayed(phones, 0.025));
    for (const [i, phones] of late.entries())
      writeRecording(join(root, 'late'), `s${i}`, { signal: sentences[i].signal, tiers: { phones } });
    const { status, stdout } = juncture('train late -o adapted.model --model small.model');
    const [before, after] = [...stdout.matchAll(/strict F1 ([\d.]+)/g)].map((match) => Number(match[1]));
    expect(status).toBe(0);
    expect(after).toBeGreaterThan(before);
    juncture('align phones -o adapted-out --phones --model adapted.model');
    juncture('align phones -o small-out --phones --model small.model');
    expect(accuracy('adapted-out', late)).toBeGreaterThan(accuracy('small-out', late) + 0.2);
  });

  test('names the tiers there are when the one asked for is not', () => {
    expect(juncture('train phones/s0.wav -o unused.model --tier MAU').stderr).toMatch(
      /no interval tier "MAU". Its tiers are "phones"/,
    );
  });
});
