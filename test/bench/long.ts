// What a long recording costs with Whisper, on one thread. All of it takes about half an hour.
//   npm run build && node test/bench/long.ts [accurate] [drafts] [hour-of-drafts] [voices]
import { tierOf } from '../support/alignment.ts';
import { readSignal, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { durationOf, joinSpoken, type Spoken } from '../support/synthetic-speech.ts';
import { isAsked, juncture, scratch } from './command.ts';
import { hardware } from './cost.ts';
import { publish } from './page.ts';

process.env.JUNCTURE_THREADS = '1';

const sentences: Spoken[] = [];
for (const one of [...speechSet('english', 'train'), ...speechSet('english', 'dev')])
  sentences.push({
    signal: await readSignal(one.audioPath),
    text: one.transcript,
    phones: tierOf(one),
    wordStarts: [],
  });

function recording(minutes: number, hasText: boolean): string {
  const taken: Spoken[] = [];
  for (let seconds = 0; seconds < 60 * minutes; seconds += durationOf(taken.at(-1).signal))
    taken.push(sentences[taken.length % sentences.length]);
  const { signal, text } = joinSpoken(taken);
  return writeRecording(scratch, `${minutes}-${hasText}`, { signal, text: hasText ? text : undefined });
}

function report(title: string, minutes: number, command: string, ...options: string[]): void {
  const path = recording(minutes, command === 'align');
  const { cpuSeconds, peakMegabytes } = juncture(command, path, '--jobs', '1', ...options);
  const row = [title, minutes, cpuSeconds.toFixed(0), peakMegabytes.toFixed(0)];
  publish('whisper costs', ['Work', 'Minutes of speech', 'CPU s', 'Peak MB'], [row], { labels: 2 });
}

console.log(hardware());
if (isAsked('accurate'))
  for (const title of ['`align --accurate`', '`align --accurate`, a second time'])
    report(title, 60, 'align', '--language', 'en', '--accurate');
if (isAsked('drafts')) {
  report('`transcribe`', 10, 'transcribe', '--language', 'en');
  report('`transcribe --accurate`', 10, 'transcribe', '--language', 'en', '--accurate');
}
if (isAsked('hour-of-drafts')) report('`transcribe`', 60, 'transcribe', '--language', 'en');
if (isAsked('voices'))
  for (const title of ['`utterances --speaker-count`', '`utterances --speaker-count`, a second time'])
    report(title, 60, 'utterances', '--speaker-count', 'auto');
