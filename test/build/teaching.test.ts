import { expect, test } from 'vitest';
import { withCreak } from '../../build/training/creak.ts';
import { power } from '../../build/training/signals.ts';
import { teacherOver } from '../../build/training/taught/lessons.ts';
import { logistic } from '../../core/dsp/logistic.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { classesOf } from '../../core/learning/labelled-clip.ts';
import { toLossGradient, toTaughtGradient } from '../../core/learning/loss.ts';
import { targetsOf } from '../../core/learning/targets.ts';
import { OUTPUT, SILENCE, STATES } from '../../core/neural/outputs.ts';

const vowel = {
  samples: Float32Array.from({ length: 32000 }, (_, n) => (n >= 12800 && n < 16000 ? (n % 100) / 100 - 0.5 : 0)),
  phones: [
    { start: 0, end: 0.8, classes: [SILENCE] },
    { start: 0.8, end: 1, classes: classesOf('a', 'ipa') },
    { start: 1, end: 2, classes: [SILENCE] },
  ],
};

test("a lesson's boundary is where its label is, in an example of another tempo", () => {
  const roots = new Uint8Array(200 * OUTPUT.width);
  roots[80 * OUTPUT.width + OUTPUT.boundary] = 255;
  const times = { start: 0.3, step: 0.0125, frames: 50 };
  const teacher = teacherOver({ ...vowel, roots }, times);
  const chances = Array.from({ length: 100 }, (_, tick) => logistic(teacher[(tick >> 1) * OUTPUT.width + (tick % 2)]));
  const { boundary } = targetsOf(vowel, times.start, times.step / 2, times.frames);
  expect([chances.findIndex((chance) => chance > 0.9), boundary.indexOf(1)]).toEqual([80, 80]);
});

test("a network that agrees with its teacher is moved only by the labels' share", () => {
  const output = new Float32Array(100 * OUTPUT.width).map((_, i) =>
    i % OUTPUT.width < OUTPUT.state ? -1 : 1 / STATES,
  );
  const targets = targetsOf(vowel, 0.5, 0.005, 100);
  const [plain, taught] = [output.slice(), output.slice()];
  toLossGradient(plain, targets);
  toTaughtGradient(taught, targets, output, 0.75);
  expect(Math.max(...taught.map((value, i) => Math.abs(value - plain[i] / 4)))).toBeLessThan(1e-6);
});

test.each([1, 2, 3, 4])('creak is labelled as a vowel, and the pauses stay silent: seed %i', (seed) => {
  const { samples, phones } = withCreak(vowel, seededRandom(seed));
  const seconds = phones.reduce((sum, { start, end, classes }) => sum + (classes[0] === SILENCE ? 0 : end - start), 0);
  expect(seconds).toBeGreaterThan(0.31);
  for (const { start, end, classes } of phones) {
    const own = samples.subarray(Math.round(16000 * start) + 1, Math.round(16000 * end) - 1);
    expect(power(own) > 1e-9).toBe(classes[0] !== SILENCE);
  }
});
