import { power } from '../../build/training/signals.ts';
import type { Interval } from '../../core/annotation/annotation.ts';
import type { Signal } from '../../core/audio/signal.ts';
import { spoken } from './alignment.ts';
import { whiteNoise } from './noise.ts';
import { durationOf, joinSpoken, type Spoken } from './synthetic-speech.ts';

/** A recording with its transcript, and where the words and phones truly are. */
export interface Scene extends Spoken {
  words: Interval[];
}

/** Sound that the transcript lacks. */
export function untranscribed(samples: Float32Array): Scene {
  const signal = { samples, sampleRate: 16000 };
  return { signal, text: '', phones: [{ start: 0, end: durationOf(signal), text: '' }], words: [], wordStarts: [] };
}

/** The parts end to end, equally loud, a line of text each. */
export function sceneOf(parts: Scene[]): Scene {
  const level = ({ samples, sampleRate }: Signal) => {
    const gain = 0.05 / Math.sqrt(power(samples) + 1e-9);
    return { samples: samples.map((sample) => gain * sample), sampleRate };
  };
  let shift = 0;
  const words = parts.flatMap((part) => {
    const moved = spoken(part.words).map(({ start, end, text }) => ({ start: start + shift, end: end + shift, text }));
    shift += durationOf(part.signal);
    return moved;
  });
  const text = parts.flatMap((part) => part.text || []).join('\n');
  return { ...joinSpoken(parts.map((part) => ({ ...part, signal: level(part.signal) }))), text, words };
}

/** A room that dies away by 60 dB in `seconds`, with as much energy in its echoes as in the direct sound. */
export function roomOf(seconds: number, seed: number): Float32Array {
  const length = Math.round(seconds * 16000);
  const response = whiteNoise(length, seed).map((x, i) => (i < 80 ? 0 : x * 1e-3 ** (i / length)));
  response[0] = Math.sqrt(power(response) * length);
  return response.map((x) => x / (2 * response[0]));
}

const middle = ({ start, end }: Interval) => (start + end) / 2;
const spelling = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** An aligned word of 20 ms or less. */
export const isSqueezed = ({ start, end }: Interval): boolean => end - start <= 0.02 + 1e-9;

/** For each true word, the aligned word of the same spelling whose middle is nearest, and how far off that is. */
export function placings(reference: Interval[], aligned: Interval[]) {
  const bySpelling = Map.groupBy(spoken(aligned), ({ text }) => spelling(text));
  return spoken(reference).map((word) => {
    const off = (other: Interval) => Math.abs(middle(other) - middle(word));
    const same = (bySpelling.get(spelling(word.text)) ?? []).toSorted((a, b) => off(a) - off(b));
    const inPlace = same.some((other) => !isSqueezed(other) && off(other) <= 0.1);
    return { word, nearest: same.at(0), seconds: same.length > 0 ? off(same[0]) : Number.NaN, inPlace };
  });
}

export function isCovered(word: Interval, doubts: { start: number; end: number }[]): boolean {
  return doubts.some(({ start, end }) => start <= middle(word) && middle(word) <= end);
}
