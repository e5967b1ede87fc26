import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { labelsOf, spoken, tierOf } from '../../support/alignment.ts';
import { inProcess } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { BIN } from '../../support/server.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { durationOf, joinSpoken, SENTENCES, speak, speakAll } from '../../support/synthetic-speech.ts';

const sentences = await speakAll(SENTENCES.slice(0, 2));
const talk = joinSpoken(sentences);
/** The second cue comes a second late, so its first words lie under the first. */
const LATE = (durationOf(sentences[0].signal) + 1.3).toFixed(3);
const SRT = `1\n00:00:01,200 --> 00:00:0${LATE}\n${SENTENCES[0]}\n\n2\n00:00:0${LATE} --> 00:00:09,000\n${SENTENCES[1]}\n`;

function setUp(files) {
  const at = scratch(files);
  return {
    at,
    juncture: (line: string) => spawnSync(process.execPath, [BIN, ...line.split(' ')], { cwd: at(), encoding: 'utf8' }),
    words: (name: string) => tierOf(readAnnotation(readFileSync(at(`out/${name}.TextGrid`)), name), 'words'),
  };
}

/** How far the first word of either sentence is from where it was said. */
function farthest(starts: number[]) {
  const firsts = [starts[0], starts[SENTENCES[0].split(' ').length]];
  const said = [talk.wordStarts[0], talk.wordStarts[sentences[0].wordStarts.length]];
  return Math.max(...firsts.map((time, i) => Math.abs(time - said[i])));
}

test('subtitles from another folder guide the alignment without binding it', async () => {
  const { at, juncture, words } = setUp({ 'texts/a.srt': SRT });
  writeRecording(at('in/wav'), 'a', { signal: talk.signal });
  expect(juncture('align in -o out --language en --no-fit --transcripts texts')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(farthest(spoken(words('wav/a')).map(({ start }) => start))).toBeLessThan(0.1);

  const project = await inProcess(at('home')).open(at('in'));
  expect((await project.job('importTranscripts', { path: at('texts') })).summary).toBe(
    'Imported the text of 1 recording.',
  );
  await project.job('align');
  const { marks } = tierNamed((await project.read('wav/a')).grid, 'words');
  expect(farthest(marks.filter(({ text }) => text !== '').map(({ time }) => time))).toBeLessThan(0.1);
  await project.job('export', { folder: at('elan'), format: 'eaf', approved: [] });
  expect(readFileSync(at('elan/wav/a.eaf'), 'utf8')).toContain('RELATIVE_MEDIA_URL="../../in/wav/a.wav"');
}, 120_000);

test("one speaker's words are not taken for another's untranscribed speech", () => {
  const turn = (durationOf(sentences[0].signal) + 0.3).toFixed(3);
  const vtt = `WEBVTT\n\n00:00.000 --> 00:0${turn}\n<v A>${SENTENCES[0]}\n\n00:0${turn} --> 00:09.000\n<v B>${SENTENCES[1]}`;
  const { at, juncture } = setUp({ 'in/a.vtt': vtt });
  writeRecording(at('in'), 'a', { signal: talk.signal });
  expect(juncture('align in -o out --language en --no-fit')).toMatchObject({ status: 0, stderr: '' });
  const output = readAnnotation(readFileSync(at('out/a.TextGrid')), 'a');
  expect(['A', 'B'].map((name) => labelsOf(tierOf(output, `${name} - words`)).join(' '))).toEqual(
    SENTENCES.slice(0, 2),
  );
}, 60_000);

test('a table in a legacy code gives the text, and names who has none', async () => {
  const { at, juncture, words } = setUp({ 'all.csv': Buffer.from([...Buffer.from('a|'), 0xec, 0xe0, 0xec, 0xe0]) });
  for (const name of ['a', 'b']) writeRecording(at('in'), name, { signal: (await speak('мама', 'ru')).signal });
  const { status, stderr } = juncture(
    'align in -o out --language ru --no-fit --transcripts all.csv --encoding windows-1251',
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no text for 1 recording, such as "b"/)]);
  expect(labelsOf(words('a'))).toEqual(['мама']);

  writeFileSync(at('all.csv'), 'a|мама');
  const project = await inProcess(at('home')).open(at('in'));
  await project.job('importTranscripts', { path: at('all.csv') });
  expect((await project.read('a')).recording.transcript).toBe('мама');
  await project.call(`/recordings/${await project.idOf('a')}/travel`, { direction: 'undo' });
  expect((await project.read('a')).recording.transcript).toBe('');
}, 120_000);

test('convert links the recording from an EAF, and names a lost link without failing --strict', () => {
  const { at, juncture } = setUp({ 'a.srt': SRT });
  writeRecording(at(), 'a', { signal: talk.signal });
  expect(juncture('convert a.srt b.eaf').status).toBe(0);
  expect(readFileSync(at('b.eaf'), 'utf8')).toContain('RELATIVE_MEDIA_URL="./a.wav"');
  expect(juncture('convert b.eaf c.TextGrid --strict')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/links to media will be lost: "a.wav"/),
  });
  expect(readFileSync(at('c.TextGrid'), 'utf8')).toContain('IntervalTier');
}, 60_000);
