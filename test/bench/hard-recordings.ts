// What aligning costs where it has cost most: many microphones, and a long transcript of another recording.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { throughout } from '../../core/annotation/annotation.ts';
import { writeChannels } from '../support/dialogue.ts';
import { whiteNoise } from '../support/noise.ts';
import { BIN } from '../support/server.ts';
import { joinedSpeech, readSignal, speechSet, transcribedSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';

const RATE = 48000;
const folder = process.env.KEEP ?? mkdtempSync(join(tmpdir(), 'juncture-bench-'));

function align(label: string, path: string): void {
  const args = [
    '-f',
    '%U %S %e',
    process.execPath,
    BIN,
    'align',
    path,
    '--language',
    'en',
    '-o',
    join(folder, 'out'),
    '--force',
  ];
  const { stderr } = spawnSync('/usr/bin/time', args, { encoding: 'utf8' });
  const [user, system, elapsed] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  const verdict = /does not seem to match/.test(stderr) ? 'found out' : 'taken';
  console.log(`${label}: ${(user + system).toFixed(1)} CPU s, ${elapsed} s, ${verdict}`);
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
  const path = writeRecording(folder, `microphones-${count}`, {
    signal: { samples: channels[0], sampleRate: RATE },
    tiers,
  });
  writeChannels(path, channels, RATE);
  align(`${time.toFixed(0)} s on ${count} microphones`, path);
}

const others = transcribedSet('calls', 'train').flatMap(({ speakers }) => speakers.flat().map(({ text }) => text));
const text = others.join('\n').split(' ').slice(0, 1600).join(' ');
align('10 minutes with another transcript', writeRecording(folder, 'wrong', { signal: await joinedSpeech(600), text }));
if (!process.env.KEEP) rmSync(folder, { recursive: true });
