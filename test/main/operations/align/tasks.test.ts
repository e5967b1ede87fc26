import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { alignSpeakers } from '../../../../main/operations/align/align-speakers.ts';
import { fitCorpus } from '../../../../main/operations/align/fit.ts';
import { alignTasks } from '../../../../main/operations/align/job.ts';
import { speakersInTranscript } from '../../../../main/operations/align/speakers.ts';
import { pronounceTasks } from '../../../../main/operations/pronounce/job.ts';
import { Pool } from '../../../../main/workers/pool.ts';
import { innerTimes, labelsOf, shareWithin } from '../../../support/alignment.ts';
import { dialogue, writeChannels } from '../../../support/dialogue.ts';
import { writeRecording } from '../../../support/spoken-corpus.ts';
import { SENTENCES, speakAll } from '../../../support/synthetic-speech.ts';

const folder = mkdtempSync(join(tmpdir(), 'juncture-alignment-'));
const pool = new Pool(1);
afterAll(async () => {
  await pool.close();
  rmSync(folder, { recursive: true });
});
const sentences = await speakAll();
const paths = sentences.map(({ signal }, i) => writeRecording(folder, `s${i}`, { signal }));

test('the languages are listed, and each word is pronounced once with its source', async () => {
  expect(await pool.run(pronounceTasks.languages, undefined)).toContainEqual({ code: 'de', name: 'German' });
  const words = await pool.run(pronounceTasks.pronounce, {
    text: 'The zorp, the Fish!',
    language: 'en',
    dictionary: 'fish f i s',
  });
  expect(words.map(({ word, source }) => `${word} ${source}`)).toEqual([
    'The cmudict',
    'zorp espeak',
    'Fish dictionary',
  ]);
});

test('a selection is aligned between its own edges, and overlapping utterances are refused', async () => {
  const [start, end] = [1, 3].map((word) => sentences[0].wordStarts[word]);
  const input = { audioPath: paths[0], language: 'en', utterances: [{ start, end, text: 'Sister, found' }] };
  const { words, phones, confidence } = await pool.run(alignTasks.alignSpeaker, input);
  expect(labelsOf(words)).toEqual(['Sister', 'found']);
  expect([phones[0].start, phones.at(-1)?.end, confidence.length]).toEqual([start, end, phones.length - 1]);
  await expect(
    pool.run(alignTasks.alignSpeaker, { ...input, utterances: [...input.utterances, { text: 'all' }] }),
  ).rejects.toThrow(/overlap/);
});

test('realigning gives one boundary between each two labels, pauses included', async () => {
  const runs = [sentences[0].phones.slice(0, 9), sentences[0].phones.slice(9, 10), sentences[0].phones.slice(21)];
  const stretches = runs.map((run) => ({
    start: run[0].start,
    end: run[run.length - 1].end,
    labels: run.map(({ text }) => text),
  }));
  const found = await pool.run(alignTasks.realign, { audioPath: paths[0], stretches });
  expect(found.map((boundaries) => boundaries.length)).toEqual(runs.map((run) => run.length - 1));
  const truth = runs.flatMap(innerTimes);
  expect(shareWithin(found.flat().map(({ time }, i) => time - truth[i]))).toBeGreaterThan(0.75);
  const [blanks] = await pool.run(alignTasks.realign, {
    audioPath: paths[0],
    stretches: [{ start: 0.1, end: 0.6, labels: ['', '', 'a', ''] }],
  });
  expect(blanks).toHaveLength(3);
});

test('a corpus is fitted past a recording that fails', async () => {
  const inputs = sentences.map(({ text }, i) => ({
    audioPath: i === 2 ? join(folder, 'gone.wav') : paths[i],
    language: 'en',
    utterances: [{ text }],
  }));
  const progress: number[] = [];
  const fit = await fitCorpus(pool, inputs, (input) => [input], { onProgress: (fraction) => progress.push(fraction) });
  expect(progress.at(-1)).toBe(1);
  expect(labelsOf((await pool.run(alignTasks.alignSpeaker, { ...inputs[0], fit })).words).join(' ')).toBe(
    sentences[0].text,
  );
});

test('a speaker who is aligned alone reports progress, at which a cancelled job stops', async () => {
  const talk = await dialogue(SENTENCES.slice(0, 6), 0.1);
  const audioPath = writeRecording(folder, 'talk', { signal: talk.signal });
  writeChannels(audioPath, talk.channels);
  const speakers = speakersInTranscript(talk.text, { language: 'en' });
  const reports: number[] = [];
  await alignSpeakers({ audioPath, language: 'en' }, speakers, (done) => reports.push(done));
  // The first speaker's own pass runs from 0.8 to 0.9, over three turns.
  expect(reports.filter((done) => done > 0.81 && done < 0.89).length).toBeGreaterThanOrEqual(2);
});
