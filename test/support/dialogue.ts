import { writeFileSync } from 'node:fs';
import type { Interval } from '../../core/annotation/annotation.ts';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { whiteNoise } from './noise.ts';
import { durationOf, speak } from './synthetic-speech.ts';

/** Replaces a recording's sound by one with these channels. */
export function writeChannels(path: string, channels: Float32Array[], sampleRate = 16000): void {
  const count = channels.length;
  const samples = new Float32Array(count * channels[0].length).map(
    (_, i) => channels[i % count][Math.floor(i / count)],
  );
  const bytes = Buffer.from(encodeWav({ samples, sampleRate }));
  bytes.writeUInt16LE(count, 22);
  bytes.writeUInt32LE(2 * count * sampleRate, 28);
  bytes.writeUInt16LE(2 * count, 32);
  writeFileSync(path, bytes);
}

/** Anna and Ben take turns, each `gap` seconds after the last. Each is 15 dB down on the other's microphone. */
export async function dialogue(texts: string[], gap: number) {
  const spoken = [];
  for (const text of texts) spoken.push(await speak(text));
  const { sampleRate } = spoken[0].signal;
  let time = 0.5;
  const turns = spoken.map((one, i) => {
    const turn = { ...one, speaker: i % 2, start: time, end: time + durationOf(one.signal) };
    time = turn.end + gap;
    return turn;
  });
  const end = Math.ceil(time - gap + 0.5);
  const voices = [0, 1].map(() => new Float32Array(end * sampleRate));
  for (const { speaker, signal, start } of turns) voices[speaker].set(signal.samples, Math.round(start * sampleRate));
  const channels = voices.map((own, c) =>
    whiteNoise(own.length, c + 1).map((noise, i) => 0.7 * own[i] + 0.125 * voices[1 - c][i] + 3e-4 * noise),
  );
  const tierOf = (who: number): Interval[] => {
    const own = turns.filter(({ speaker }) => speaker === who);
    return [
      ...own.flatMap(({ start, end, text }, i) => [
        { start: own[i - 1]?.end ?? 0, end: start, text: '' },
        { start, end, text },
      ]),
      { start: own.at(-1).end, end, text: '' },
    ];
  };
  return {
    turns,
    channels,
    signal: { sampleRate, samples: channels[0].map((left, i) => (left + channels[1][i]) / 2) },
    tiers: { Anna: tierOf(0), Ben: tierOf(1) },
    text: turns.map(({ speaker, text }) => `${['Anna', 'Ben'][speaker]}: ${text}`).join('\n'),
    /** When each word of a speaker truly starts. */
    wordStarts: (who: number) =>
      turns.flatMap(({ speaker, start, wordStarts }) => (speaker === who ? wordStarts.map((at) => start + at) : [])),
  };
}
