// Trains the network that finds a stop's burst and its onset of voicing, on the `segments` of the English and German training speech.
// With --held-out it trains without some speakers, scores itself on them, and writes nothing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { intervalTier } from '../core/annotation/annotation.ts';
import { type Signal, sourceOf } from '../core/audio/signal.ts';
import { gaussian, type Random, seededRandom } from '../core/dsp/random.ts';
import { between } from '../core/learning/training-example.ts';
import { type Stop, stopAt } from '../core/measuring/stops.ts';
import { CUES, chancesOf, cuesOf, HIDDEN, likeliestPair, UNIT } from '../core/measuring/voice-onset.ts';
import { readSignal, type Utterance } from '../test/support/shared.ts';
import { colouredNoise, convolve, filter, power, roomResponse } from './training/signals.ts';
import { heldOutSpeech, trainingSpeech } from './training/speech.ts';

/** The English speech is a quarter of the German, so it is heard in more conditions. */
const COPIES = { english: 12, german: 3 };
const [EPOCHS, BATCH, PEAK_RATE, DECAY] = [8, 16, 0.012, 0.02];
/** A labeller's time is taken to scatter by this much. */
const SCATTER_MS = 1.5;
/** A row whose scores are this near to their targets teaches nothing. */
const LEAST_ERROR = 3e-4;

interface Example {
  rows: Float32Array;
  /** The rows of the burst and of the onset. */
  truth: number[];
  isVoiced: boolean;
}

function inSomeCondition({ samples: clean, sampleRate }: Signal, random: Random): Signal {
  const samples = clean.slice();
  if (random() < 0.2) convolve(samples, roomResponse(random, between(random, 0.2, 0.6), between(random, 6, 20)));
  const [tilt, isTelephone] = [between(random, -0.5, 0.5), random() < 0.12];
  filter(samples, (hz) => ((hz + 100) / 1000) ** tilt * (isTelephone && (hz < 200 || hz > 3600) ? 0.02 : 1));
  const noise = colouredNoise(random, between(random, 0, 0.98), samples.length);
  const gain = Math.sqrt(power(samples) / power(noise)) * 10 ** (-between(random, 18, 60) / 20);
  return { samples: samples.map((sample, n) => sample + gain * noise[n]), sampleRate };
}

/** With edges as an aligner might place them: mostly near, and now and then far off. */
function misplaced(stop: Stop, random: Random): Stop {
  const error = (): number => (random() < 0.15 ? between(random, -0.045, 0.025) : 0.008 * gaussian(random));
  const end = stop.end + error();
  const start = Math.min(end - 0.015, stop.start + error() - (stop.closure ? 0 : between(random, 0, 0.06)));
  return {
    ...stop,
    start,
    end,
    next: stop.next && { ...stop.next, end: Math.max(end + 0.015, stop.next.end + error()) },
  };
}

async function examplesOf(utterances: readonly Utterance[], copies: number, random: Random): Promise<Example[]> {
  const examples: Example[] = [];
  for (const { audioPath, annotation } of utterances) {
    const segments = intervalTier(annotation, 'segments')?.items ?? [];
    const signal = await readSignal(audioPath);
    for (let copy = 0; copy < copies; copy++) {
      const source = sourceOf(copy === 0 ? signal : inSomeCondition(signal, random));
      for (const [index, release] of segments.entries()) {
        const stop = stopAt(segments, index);
        const { next, ...seen } = stop ? misplaced(stop, random) : { next: undefined };
        if (!stop || !next) continue;
        const { start, rows } = cuesOf(source, { ...stop, ...seen, next });
        const truth = [release.start, stop.end].map((time) => 1000 * (time - start));
        if (truth.every((row) => row >= 0 && row < rows.length / CUES))
          examples.push({ rows, truth, isVoiced: stop.sound.voiced });
      }
    }
  }
  return examples;
}

/** Adds the gradient of the cross-entropy between each of the two distributions and the labeller's time. */
function addGradient({ rows, truth }: Example, weights: Float32Array, gradient: Float32Array): void {
  const count = rows.length / CUES;
  const hidden = new Float32Array(count * HIDDEN);
  const errors = chancesOf(rows, weights, hidden).map((chances, which) => {
    const target = chances.map((_, row) => Math.exp(-(((row - truth[which]) / SCATTER_MS) ** 2) / 2));
    const sum = target.reduce((all, each) => all + each);
    return chances.map((chance, row) => chance - target[row] / sum);
  });
  for (let row = 0; row < count; row++) {
    const [ofBurst, ofOnset] = [errors[0][row], errors[1][row]];
    if (Math.abs(ofBurst) + Math.abs(ofOnset) < LEAST_ERROR) continue;
    for (let unit = 0; unit < HIDDEN; unit++) {
      const active = hidden[row * HIDDEN + unit];
      if (active === 0) continue;
      const at = unit * UNIT;
      const back = ofBurst * weights[at + CUES + 1] + ofOnset * weights[at + CUES + 2];
      for (let cue = 0; cue < CUES; cue++) gradient[at + cue] += back * rows[row * CUES + cue];
      gradient[at + CUES] += back;
      gradient[at + CUES + 1] += ofBurst * active;
      gradient[at + CUES + 2] += ofOnset * active;
    }
  }
}

/** AdamW, at a rate that falls to nothing. */
function train(examples: readonly Example[], random: Random): Float32Array {
  const weights = Float32Array.from({ length: HIDDEN * UNIT }, () => 0.15 * gaussian(random));
  const [gradient, mean, square] = [0, 1, 2].map(() => new Float32Array(weights.length));
  const steps = Math.ceil((EPOCHS * examples.length) / BATCH);
  for (let step = 1; step <= steps; step++) {
    gradient.fill(0);
    for (let i = 0; i < BATCH; i++) addGradient(examples[Math.floor(random() * examples.length)], weights, gradient);
    const rate = PEAK_RATE * Math.min(step / 100, 1 - step / steps);
    for (let i = 0; i < weights.length; i++) {
      mean[i] += 0.1 * (gradient[i] - mean[i]);
      square[i] += 0.01 * (gradient[i] ** 2 - square[i]);
      weights[i] -= rate * (mean[i] / (Math.sqrt(square[i]) + 1e-8) + DECAY * weights[i]);
    }
  }
  return weights;
}

const holdsOut = process.argv.includes('--held-out');
const random = seededRandom(1);
const examples: Example[] = [];
for (const set of ['english', 'german'] as const)
  examples.push(...(await examplesOf(trainingSpeech(set, holdsOut), COPIES[set], random)));
const weights = train(examples, random);

if (holdsOut)
  for (const set of ['english', 'german'] as const)
    for (const [isVoiced, own] of Map.groupBy(
      await examplesOf(heldOutSpeech(set), 1, random),
      (each) => each.isVoiced,
    )) {
      const found = own.map(({ rows, truth }) => ({ truth, ...likeliestPair(chancesOf(rows, weights)) }));
      const near = found.filter(({ burst, voicing, truth }) => Math.abs(voicing - burst - truth[1] + truth[0]) <= 10);
      console.log(`${set}, ${isVoiced ? 'voiced' : 'voiceless'}: ${near.length} of ${own.length} within 10 ms`);
    }
else {
  const thousandths = Array.from(weights, (weight) => Math.round(1000 * weight)).join(' ');
  writeFileSync(
    join(import.meta.dirname, '../core/measuring/voice-onset-weights.ts'),
    `// Written by build/train-voice-onset.ts, in thousandths. See docs/model.md for the terms of its training data.
const THOUSANDTHS = \`
${thousandths.replace(/(.{100,110}) /g, '$1\n')}\`;

export const VOICE_ONSET_WEIGHTS: Float32Array = Float32Array.from(
  THOUSANDTHS.trim().split(/\\s/),
  (each) => Number(each) / 1000,
);
`,
  );
}
