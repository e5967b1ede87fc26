// What aligning costs where it has cost most: many microphones, and a long transcript of another recording.

import { throughout } from '../../core/annotation/annotation.ts';
import { writeChannels } from '../support/dialogue.ts';
import { whiteNoise } from '../support/noise.ts';
import { joinedSpeech, readSignal, speechSet, transcribedSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { juncture, scratch } from './command.ts';
import { publish } from './page.ts';

const RATE = 48000;

function align(title: string, seconds: number, path: string): void {
  const { cpuSeconds } = juncture('align', path, '--language', 'en');
  publish(
    'hard recordings',
    ['Recording', 'Seconds of sound', 'CPU s'],
    [[title, seconds.toFixed(0), cpuSeconds.toFixed(1)]],
  );
}

const turns = [];
let time = 0;
for (const { audioPath, transcript } of speechSet('english', 'train').slice(0, 16)) {
  const { samples } = await readSignal(audioPath, RATE);
  turns.push({ samples, start: time, end: time + samples.length / RATE, text: transcript });
  time = Math.ceil(100 * turns.at(-1).end) / 100;
}
for (const count of [2, 4, 8]) {
  const channels = Array.from({ length: count }, (_, c) =>
    whiteNoise(Math.ceil(time * RATE), c + 1).map((x) => 2e-4 * x),
  );
  for (const [i, { samples, start }] of turns.entries()) {
    for (const [c, channel] of channels.entries()) {
      const [gain, at] = [c === i % count ? 1 : 0.12, Math.round(start * RATE)];
      for (const [n, sample] of samples.entries()) channel[at + n] += gain * sample;
    }
  }
  const tiers = Object.fromEntries(
    channels.map((_, c) => [
      `S${c + 1}`,
      throughout(
        '',
        turns.filter((_, i) => i % count === c),
        time,
      ).items,
    ]),
  );
  const path = writeRecording(scratch, `microphones-${count}`, {
    signal: { samples: channels[0], sampleRate: RATE },
    tiers,
  });
  writeChannels(path, channels, RATE);
  align(`${count} microphones`, time, path);
}

const others = transcribedSet('calls', 'train').flatMap(({ speakers }) => speakers.flat().map(({ text }) => text));
const text = others.join('\n').split(' ').slice(0, 1600).join(' ');
const signal = await joinedSpeech(600);
align('Another recording’s transcript', 600, writeRecording(scratch, 'wrong', { signal, text }));
