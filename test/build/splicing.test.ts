import { expect, test } from 'vitest';
import { excerpt, joined, padded, speechless } from '../../build/training/splicing.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import type { LabelledClip } from '../../core/learning/labelled-clip.ts';
import { SILENCE } from '../../core/neural/outputs.ts';

/** A second in which one phone, a steady level, lasts from 0.4 to 0.6 s. */
const clip: LabelledClip = {
  samples: new Float32Array(16000).fill(1, 6400, 9600),
  phones: [
    { start: 0, end: 0.4, classes: [SILENCE] },
    { start: 0.4, end: 0.6, classes: [0] },
    { start: 0.6, end: 1, classes: [SILENCE] },
  ],
};
const random = seededRandom(1);

test.each([
  ['an excerpt', excerpt(clip, 0.25, 0.9), 2],
  ['a padded clip', padded(clip, random), 2],
  ['two turns', joined(clip, clip, -6, random), 4],
  ['a turn after music', joined(speechless(new Float32Array(64000)), clip, 0, random), 2],
])('in %s the labels still lie on their sounds', (_, { samples, phones }, edges) => {
  const changes = [...samples.keys()].filter((n) => n > 0 && samples[n] > 0 !== samples[n - 1] > 0);
  expect(changes).toHaveLength(edges);
  expect(phones.slice(1).map(({ start }) => Math.round(start * 16000))).toEqual(changes);
});
