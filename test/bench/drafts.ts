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
import { juncture, scratch } from './command.ts';
import { costOf, hardware } from './cost.ts';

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
  console.log(
    `${title}: ${percent(wordErrorRate(speakers.map(({ said, own }) => [said, textOf(own)])))}% of ${judged.length} words are wrong, and the most doubtful fifth holds ${percent(errorsInFifth(judged))}% of the errors`,
  );
  if (!process.env.JUNCTURE_PYTHON) return;
  const { texts } = askPeer(scratch, sounds, { folder, language: files[0].language });
  const theirs = speakers.map(({ said, own }) => [said, texts.splice(0, own.length).join(' ')]);
  console.log(`${title}, by transformers: ${percent(wordErrorRate(theirs))}%`);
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
  console.log(
    `english: F1 ${f1Of(drafted)} from sound alone, ${f1Of(all.map(({ name, annotation }) => [annotation, aligned.read(name).annotation]))} from the true text`,
  );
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
    console.log(
      `${name}: F1 ${f1Of([[reference, annotation]])} from sound alone, ${f1Of([[reference, given]])} from the true text; ${strays.length} words where the reference has none`,
    );
  }
}

async function recording(seconds: number) {
  const [path, signal] = [join(scratch, `speech-${seconds}.wav`), await joinedSpeech(seconds)];
  writeFileSync(path, encodeWav(signal));
  return { path, signal, name: `speech-${seconds}` };
}

const transcribe = (path: string) => juncture('transcribe', path, '--language', 'en', '--jobs', '1');

/** All on one thread. The peers get Juncture's own full windows, which is their quickest way. */
async function time(): Promise<void> {
  const { path, signal, name } = await recording(600);
  const { cpuSeconds, peakMegabytes, read } = transcribe(path);
  console.log(`10 minutes: ${cpuSeconds.toFixed(0)} CPU s, with aligning; ${peakMegabytes.toFixed(0)} MB`);
  const utterances = spoken(read(name).annotation.tiers.find((tier) => tier.name === 'utterances').items);
  const source = { read: (start: number, length: number) => signal.samples.slice(start, start + length) };
  const windows = packWindows(utterances).map((window) => windowSamples(source, window));
  if (!process.env.JUNCTURE_PYTHON) return;
  const [program, ggml] = [process.env.JUNCTURE_WHISPER_CPP, join(scratch, 'ggml.bin')];
  console.log(
    `transformers: ${askPeer(scratch, windows, { folder, language: 'en', ggml }).cpuSeconds.toFixed(0)} CPU s for ${windows.length} windows, without loading`,
  );
  if (!program) return;
  const cost = costOf(program, ['-m', ggml, '-f', path, '-l', 'en', '-t', '1', '-bs', '1', '-bo', '1', '-nf', '-nt']);
  console.log(`whisper.cpp: ${cost.cpuSeconds.toFixed(0)} CPU s, greedy, for ${cost.stdout.split(/\s+/).length} words`);
}

async function memory(): Promise<void> {
  const { cpuSeconds, peakMegabytes } = transcribe((await recording(3600)).path);
  console.log(`An hour: ${peakMegabytes.toFixed(0)} MB, ${cpuSeconds.toFixed(0)} CPU s`);
}

const PARTS = {
  english: () => words('english', sentences('english', 'en')),
  // The set says the same ten sentences again and again, and each takes a whole window.
  german: () =>
    words(
      'german',
      sentences('german', 'de').filter((_, i) => i % 3 === 0),
    ),
  calls: () => words('calls', calls()),
  ...{ phones, time, memory },
};
console.log(hardware());
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
