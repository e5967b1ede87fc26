import { realpathSync } from 'node:fs';
import { power } from '../../build/training/signals.ts';
import type { Annotation, Interval } from '../../core/annotation/annotation.ts';
import { middleOf, type Span } from '../../core/annotation/tier.ts';
import { gaussian, seededRandom } from '../../core/dsp/random.ts';
import { EMBEDDING_WIDTH, OVERLAP, SPEECH, stepsOf, TRACK_WIDTH, type VoiceTrack } from '../../core/voices/track.ts';
import { keepInCache } from '../../main/files/audio-cache.ts';
import { cacheKey } from '../../main/operations/voices/tasks.ts';
import { spoken, tierOf } from './alignment.ts';
import { whiteNoise } from './noise.ts';
import { readSignal, speechSet } from './shared.ts';

/** Which true speaker each found one is: one to one, so that most of the pairs (found, true) agree. */
export function bestPairing(pairs: readonly [number, number][]): Map<number, number> {
  const found = [...new Set(pairs.map(([speaker]) => speaker))];
  const truths = [...new Set(pairs.map(([, truth]) => truth))];
  const counts = Map.groupBy(pairs, (pair) => pair.join());
  const agreed = (pairing: [number, number][]) =>
    pairing.reduce((sum, pair) => sum + (counts.get(pair.join())?.length ?? 0), 0);
  const best = (left: number[], free: number[]): [number, number][] => {
    if (left.length === 0) return [];
    const [first, ...rest] = left;
    const ways = free.map((truth, i): [number, number][] => [[first, truth], ...best(rest, free.toSpliced(i, 1))]);
    if (left.length > free.length) ways.push(best(rest, free));
    return ways.reduce((a, b) => (agreed(b) > agreed(a) ? b : a));
  };
  return new Map(best(found, truths));
}

export interface Said extends Span {
  speaker: number;
}

/** The track of people who speak at these times. Each has a direction of their own, `apart` from the origin, under noise. */
export function scriptedTrack(said: readonly Said[], duration: number, apart = 8): VoiceTrack {
  const random = seededRandom(1);
  const track = new Float32Array(Math.ceil(duration * 10) * TRACK_WIDTH).map((_, i) =>
    i % TRACK_WIDTH < EMBEDDING_WIDTH ? 3 * gaussian(random) : 0,
  );
  for (const turn of said)
    for (const at of stepsOf(track, turn).map((step) => step * TRACK_WIDTH)) {
      track[at + turn.speaker] += apart;
      track[at + (track[at + SPEECH] ? OVERLAP : SPEECH)] = 1;
    }
  return track;
}

/** Makes Juncture hear this track in a recording, as if the encoder had given it. */
export function pretendVoices(audioPath: string, track: VoiceTrack): Promise<void> {
  return keepInCache(cacheKey({ audioPath: realpathSync(audioPath) }), new Uint8Array(track.buffer));
}

/** Two readers of English take turns, sentence by sentence, with `pause` seconds between their words. */
export async function takingTurns(part: 'train' | 'dev', readers: string[], sentences: number, pause: number) {
  const byReader = Map.groupBy(speechSet('english', part), ({ group }) => group);
  const pieces: Float32Array[] = [new Float32Array(8000)];
  const words: (Said & { text: string })[] = [];
  let time = 0.5;
  for (let turn = 0; turn < sentences * readers.length; turn++) {
    const speaker = turn % readers.length;
    const sentence = byReader.get(readers[speaker]).at(-1 - Math.floor(turn / readers.length));
    const own = spoken(tierOf(sentence, 'words'));
    const [from, to] = [own[0].start, own.at(-1).end].map((edge) => Math.round(edge * 16000));
    const samples = (await readSignal(sentence.audioPath)).samples.subarray(from, to);
    const [shift, gain] = [time - from / 16000, 0.05 / Math.sqrt(power(samples))];
    words.push(...own.map(({ start, end, text }) => ({ start: start + shift, end: end + shift, text, speaker })));
    pieces.push(
      samples.map((sample) => gain * sample),
      new Float32Array(Math.round(pause * 16000)),
    );
    time += (samples.length + pieces.at(-1).length) / 16000;
  }
  const samples = whiteNoise(Math.ceil(time + 0.5) * 16000).map((noise) => 3e-4 * noise);
  let at = 0;
  for (const piece of pieces) for (const sample of piece) samples[at++] += sample;
  return { samples, words };
}

/** The labelled intervals of the tiers `speaker N` and so on, or of those with this ending, by speaker from 0. */
export function bySpeaker({ tiers }: Annotation, ending = ''): (Said & { text: string })[] {
  return tiers.flatMap((tier) => {
    const number = new RegExp(`^speaker (\\d+)${ending}$`).exec(tier.name)?.[1];
    return number ? spoken(tier.items as Interval[]).map((item) => ({ ...item, speaker: Number(number) - 1 })) : [];
  });
}

function agreement(pairs: [number, number][], all: number): number {
  const truthOf = bestPairing(pairs);
  return pairs.filter(([found, truth]) => truthOf.get(found) === truth).length / all;
}

/** The share of the true words whose middle lies in an utterance of their own speaker. */
export function trueWordsRight(words: readonly Said[], utterances: readonly Said[]): number {
  const pairs = words.flatMap((word): [number, number][] =>
    utterances
      .filter(({ start, end }) => start <= middleOf(word) && middleOf(word) < end)
      .map(({ speaker }) => [speaker, word.speaker]),
  );
  return agreement(pairs, words.length);
}

/** The share of the drafted words that have the speaker of the nearest true word; one that is spelled alike is half a second nearer. */
export function draftedWordsRight(words: readonly (Said & { text: string })[], drafted: typeof words): number {
  const spelling = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const pairs = drafted.map((word): [number, number] => {
    const distance = (other: typeof word) =>
      Math.abs(middleOf(other) - middleOf(word)) - (spelling(other.text) === spelling(word.text) ? 0.5 : 0);
    return [word.speaker, words.reduce((a, b) => (distance(b) < distance(a) ? b : a)).speaker];
  });
  return agreement(pairs, drafted.length);
}
