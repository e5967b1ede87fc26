import { expect, test } from 'vitest';
import { sourceOf } from '../../../core/audio/signal.ts';
import { FEATURE_WIDTH, voiceFeatures } from '../../../core/voices/features.ts';
import { EMBEDDING_WIDTH, stepsOf, TRACK_WIDTH } from '../../../core/voices/track.ts';
import { separateVoices } from '../../../core/voices/turns.ts';
import { whiteNoise } from '../../support/noise.ts';
import { type Said, scriptedTrack } from '../../support/voices.ts';

/** Turns of 4 s, a second apart. */
const inTurns = (speakers: number[]): Said[] =>
  speakers.map((speaker, i) => ({ start: 5 * i, end: 5 * i + 4, speaker }));
const spans = (said: Said[]) => said.map(({ start, end }) => ({ start, end }));
const speakersOf = ({ turns }: ReturnType<typeof separateVoices>) => turns.flat().map(({ speaker }) => speaker);
const repeated = (speakers: number[], times: number) => Array.from({ length: times }, () => speakers).flat();

test.each([[[0]], [[0, 1]], [[0, 1, 0, 2]], [[0, 1, 2, 3, 4]]])(
  'finds the speakers %j, given their number or not',
  (round) => {
    const speakers = repeated(round, 5);
    const said = inTurns(speakers.map((speaker) => 7 - speaker));
    const track = scriptedTrack(said, 5 * said.length);
    for (const count of [new Set(round).size, 'auto' as const]) {
      const found = separateVoices(track, spans(said), count);
      expect([speakersOf(found), found.areDistinct]).toEqual([speakers, true]);
      expect(found.turns.flat().filter(({ isUnsure, overlaps }) => isUnsure || overlaps.length > 0)).toEqual([]);
    }
  },
);

test('says so when one voice is shared out among two speakers', () => {
  const said = inTurns(repeated([0], 10));
  expect(separateVoices(scriptedTrack(said, 50), spans(said), 2).areDistinct).toBe(false);
});

const RUSHED = [...inTurns([0, 1, 0, 1]), { start: 20, end: 22.3, speaker: 0 }, { start: 22.3, end: 25, speaker: 1 }];
const lastTurns = (said: Said[], words?: { start: number; end: number }[]) =>
  separateVoices(scriptedTrack(said, 26), [...spans(said.slice(0, 4)), { start: 20, end: 25, words }], 2).turns[4];

test('cuts where the speaker changes with no pause, and a text only between its words', () => {
  expect(lastTurns(RUSHED)).toMatchObject([
    { start: 20, end: expect.closeTo(22.3, 0.6), speaker: 0 },
    { start: expect.closeTo(22.3, 0.6), end: 25, speaker: 1 },
  ]);
  const edges = [20.1, 21, 21.7, 22.437, 23, 24.9];
  const words = edges.slice(1).map((end, i) => ({ start: edges[i], end }));
  expect(lastTurns(RUSHED, words)).toMatchObject([
    { start: 20, end: 22.437, speaker: 0, firstWord: 0 },
    { start: 22.437, end: 25, speaker: 1, firstWord: 3 },
  ]);
  expect(lastTurns(RUSHED, [])).toMatchObject([{ start: 20, end: 25, isUnsure: true }]);
});

test('an overlap is told of once', () => {
  const turns = lastTurns(RUSHED.with(5, { start: 21.5, end: 25, speaker: 1 }));
  expect(turns.flatMap(({ overlaps }) => overlaps)).toEqual([
    { start: expect.closeTo(21.5, 0.6), end: expect.closeTo(22.3, 0.6) },
  ]);
});

test('a person’s choices overturn a grouping by mood', () => {
  const speakers = repeated([0, 1], 12);
  const said = inTurns(speakers);
  const moods = speakers.map((_, i) => (i >> 1) % 2);
  const track = scriptedTrack(said, 120, 5);
  for (const [i, turn] of said.entries())
    for (const step of stepsOf(track, turn)) track[step * TRACK_WIDTH + EMBEDDING_WIDTH - 1] += 10 * moods[i];
  expect(speakersOf(separateVoices(track, spans(said), 2))).toEqual(moods);
  const corrected = said.map((turn, i) => (i < 6 ? { ...turn, isChosen: true } : { ...turn, speaker: moods[i] }));
  expect(speakersOf(separateVoices(track, corrected, 2))).toEqual(speakers.slice(6));
});

test('correcting an utterance that sounds like the other speaker does not exchange the speakers', () => {
  const speakers = repeated([0, 1], 12);
  const said = inTurns(speakers);
  const corrected = said.with(0, { ...said[0], speaker: 1, isChosen: true } as Said);
  expect(speakersOf(separateVoices(scriptedTrack(said, 120, 12), corrected, 2))).toEqual(speakers.slice(1));
});

test('two people stay two when the microphone is moved halfway, and so do two who speak one after the other', () => {
  const speakers = repeated([0, 1], 16);
  const said = inTurns(speakers);
  const track = scriptedTrack(said, 160);
  for (const step of stepsOf(track, { start: 80, end: 160 })) track[step * TRACK_WIDTH + EMBEDDING_WIDTH - 1] += 25;
  expect(speakersOf(separateVoices(track, spans(said), 2))).toEqual(speakers);
  expect(speakersOf(separateVoices(track, said, 2))).toEqual(speakers);
  const apart = inTurns(speakers.toSorted());
  expect(speakersOf(separateVoices(scriptedTrack(apart, 160), spans(apart), 2))).toEqual(speakers.toSorted());
});

test('too little speech, or none, gives each utterance a speaker all the same', () => {
  const one = [{ start: 0, end: 0.8, speaker: 0 }];
  expect(separateVoices(scriptedTrack(one, 1), spans(one), 3).turns).toMatchObject([
    [{ start: 0, end: 0.8, speaker: 0 }],
  ]);
  expect(separateVoices(scriptedTrack([], 1), spans(one), 2).turns).toMatchObject([[{ speaker: 0, isUnsure: true }]]);
  expect(separateVoices(new Float32Array(0), [], 'auto').turns).toEqual([]);
});

test.each([2.05, 30, 70.01])(
  'the encoder hears full windows at one level, and %f s get each step once',
  async (seconds) => {
    const heard: Float32Array[] = [];
    const encode = async (samples: Float32Array) => {
      heard.push(samples);
      return { layers: [new Float32Array(1500 * FEATURE_WIDTH)] };
    };
    let steps = 0;
    const samples = whiteNoise(Math.round(seconds * 16000)).map((sample) => 1e-4 * sample);
    for await (const { firstStep, features } of voiceFeatures(sourceOf({ samples, sampleRate: 16000 }), { encode })) {
      expect(firstStep).toBe(steps);
      steps += features.length / FEATURE_WIDTH;
    }
    expect([steps, heard.length]).toEqual([Math.ceil(seconds * 10), Math.ceil(seconds / 30)]);
    const lastSeconds = heard.at(-1).subarray(-5 * 16000);
    expect(Math.sqrt(lastSeconds.reduce((sum, x) => sum + x * x, 0) / lastSeconds.length)).toBeCloseTo(0.095, 1.7);
  },
);
