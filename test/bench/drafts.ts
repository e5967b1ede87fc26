// Drafts by whisper-small on `dev` speech. `node test/bench/drafts.ts [PART...]` runs some of the parts below.
// JUNCTURE_PYTHON names a Python with transformers, and JUNCTURE_WHISPER_CPP the program whisper-cli.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { percent } from '../../core/percent.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { packWindows, windowSamples } from '../../core/whisper/windows.ts';
import { storedModel } from '../../main/models/store.ts';
import { withOwnSpeech } from '../../main/operations/align/own-speech.ts';
import { innerTimes, spoken } from '../support/alignment.ts';
import { textOf, transcribed } from '../support/drafts.ts';
import { SMALL } from '../support/models.ts';
import { joinedSpeech, sharedPath, speechSet, transcribedSet } from '../support/shared.ts';
import { askPeer } from '../support/whisper-peer.ts';
import { errorsInFifth, withErrors, wordErrorRate } from '../support/word-errors.ts';
import { juncture, SCENES, scratch } from './command.ts';
import { costOf, hardware } from './cost.ts';
import { publish, type Row } from './page.ts';

const { folder } = await storedModel(SMALL);

const sentences = (set, language) =>
  speechSet(set, 'dev').map(({ audioPath, transcript }) => ({ audioPath, language, said: [transcript] }));
const calls = () =>
  transcribedSet('calls', 'dev').map(({ audioPath, speakers }) => ({
    audioPath,
    language: 'en',
    said: speakers.map(textOf),
  }));

/** The peer hears each utterance that Juncture found, by itself, on the same channel. */
async function words(title: string, files): Promise<void> {
  const [speakers, sounds] = [[], []];
  for (const { audioPath, language, said } of files) {
    const { drafts } = await transcribed(SMALL, audioPath, language);
    for (const [index, own] of drafts.entries()) {
      speakers.push({ said: said[index], own });
      await withOwnSpeech(
        { audioPath, channel: said.length > 1 ? index : undefined, hasOthers: true },
        async ({ source }) => {
          for (const { start, end } of own)
            sounds.push(source.read(Math.round(16000 * start), Math.round(16000 * (end - start))));
        },
      );
    }
  }
  const judged = speakers.flatMap(({ said, own }) =>
    withErrors(
      said,
      own.flatMap((draft) => draft.words),
    ),
  );
  const ours = wordErrorRate(speakers.map(({ said, own }) => [said, textOf(own)]));
  const texts = process.env.JUNCTURE_PYTHON && askPeer(scratch, sounds, { folder, language: files[0].language }).texts;
  const theirs = texts && wordErrorRate(speakers.map(({ said, own }) => [said, texts.splice(0, own.length).join(' ')]));
  publish(
    'drafted words',
    ['Speech', '% of words wrong', 'By `transformers`', '% of errors in the most doubtful fifth'],
    [[title, percent(ours), texts ? percent(theirs) : '', percent(errorsInFifth(judged))]],
  );
}

/** All speakers' edges of phones, pooled. */
function edgesOf({ tiers, end }): number[] {
  const edges = tiers.filter(({ name }) => name.endsWith('phones')).flatMap(({ items }) => innerTimes(items));
  return [...new Set<number>(edges)].filter((time) => time < end).sort((a, b) => a - b);
}

const f1Of = (pairs) => percent(strictScores(pairs.map((pair) => countMatches(...pair.map(edgesOf), 0.02))).f1);

async function phones(): Promise<void> {
  const all = speechSet('english', 'dev');
  const aligned = juncture('align', sharedPath('speech', 'english', 'dev'), '--language', 'en');
  const drafted = [];
  for (const { audioPath, annotation } of all)
    drafted.push([annotation, (await transcribed(SMALL, audioPath, 'en')).annotation]);
  const given = all.map(({ name, annotation }) => [annotation, aligned.read(name).annotation]);
  const rows: Row[] = [['English sentences', f1Of(drafted), f1Of(given), '']];
  for (const name of ['en-two-microphones', 'en-one-microphone', 'en-music', 'en-untranscribed']) {
    const [audioPath, path] = [
      sharedPath('speech', 'scenes', `${name}.opus`),
      sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`),
    ];
    const reference = readAnnotation(readFileSync(path), path).annotation;
    const { annotation } = await transcribed(SMALL, audioPath, 'en');
    const wordsOf = ({ tiers }) =>
      tiers.filter((tier) => tier.name.endsWith('words')).flatMap(({ items }) => spoken(items));
    const isNearSpeech = (time: number) =>
      wordsOf(reference).some(({ start, end }) => time > start - 0.3 && time < end + 0.3);
    const strays = wordsOf(annotation).filter(({ start, end }) => !isNearSpeech((start + end) / 2));
    // The reference has no phones for the other voice, which a draft rightly has.
    if (name === 'en-untranscribed')
      for (const tier of annotation.tiers.filter(({ kind }) => kind === 'interval'))
        tier.items = tier.items.filter(
          ({ start }, i) => i === 0 || !strays.some((word) => start >= word.start && start <= word.end),
        );
    const given = juncture('align', audioPath, '--language', 'en').read(name).annotation;
    const inSilence = name === 'en-untranscribed' ? '' : strays.length;
    rows.push([SCENES[name], f1Of([[reference, annotation]]), f1Of([[reference, given]]), inSilence]);
  }
  publish(
    'drafted phones',
    ['Strict F1', 'From the sound alone', 'From the true text', 'Words written where nobody speaks'],
    rows,
  );
}

/** The guide comes from the pass of the encoder that makes the draft. */
function accurate(): void {
  const rows = ['en-two-microphones', 'en-one-microphone'].map((name): Row => {
    const path = sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`);
    const { read } = juncture(
      'transcribe',
      sharedPath('speech', 'scenes', `${name}.opus`),
      '--language',
      'en',
      '--accurate',
    );
    const reference = readAnnotation(readFileSync(path), path).annotation;
    return [SCENES[name], f1Of([[reference, read(name).annotation]])];
  });
  publish('accurate drafts', ['Strict F1', 'From the sound alone, with `--accurate`'], rows);
}

async function recording(seconds: number) {
  const [path, signal] = [join(scratch, `speech-${seconds}.wav`), await joinedSpeech(seconds)];
  writeFileSync(path, encodeWav(signal));
  return { path, signal, name: `speech-${seconds}` };
}

/** All on one thread. The peers get Juncture's own full windows, which is their quickest way. */
async function time(): Promise<void> {
  process.env.JUNCTURE_THREADS = '1';
  const { path, signal, name } = await recording(600);
  const report = (system: string, seconds: number) =>
    publish('drafting peers', ['Ten minutes of speech', 'CPU s'], [[system, seconds.toFixed(0)]]);
  const { cpuSeconds, read } = juncture('transcribe', path, '--language', 'en', '--jobs', '1');
  report('Juncture, with loading and aligning', cpuSeconds);
  const utterances = spoken(read(name).annotation.tiers.find((tier) => tier.name === 'utterances').items);
  const source = { read: (start: number, length: number) => signal.samples.slice(start, start + length) };
  const windows = packWindows(utterances).map((window) => windowSamples(source, window));
  if (!process.env.JUNCTURE_PYTHON) return;
  const [program, ggml] = [process.env.JUNCTURE_WHISPER_CPP, join(scratch, 'ggml.bin')];
  report('`transformers`, with neither', askPeer(scratch, windows, { folder, language: 'en', ggml }).cpuSeconds);
  if (!program) return;
  const cost = costOf(program, ['-m', ggml, '-f', path, '-l', 'en', '-t', '1', '-bs', '1', '-bo', '1', '-nf', '-nt']);
  report('whisper.cpp, greedy', cost.cpuSeconds);
}

const PARTS = {
  english: () => words('English sentences', sentences('english', 'en')),
  // The set says the same ten sentences again and again, and each takes a whole window.
  german: () =>
    words(
      'Every third German sentence',
      sentences('german', 'de').filter((_, i) => i % 3 === 0),
    ),
  calls: () => words('Telephone calls', calls()),
  ...{ phones, accurate, time },
};
console.log(hardware());
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
