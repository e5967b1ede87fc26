// Trains the bundled model from the `train` folders of the labelled speech. See docs/model.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { seededRandom } from '../core/dsp/random.ts';
import { classSeconds, type LabelledClip } from '../core/learning/labelled-clip.ts';
import { initialWeights, scheduledRate, Trainer } from '../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../core/learning/training-example.ts';
import { writeModel } from '../core/neural/model-file.ts';
import { CLASSES } from '../core/neural/outputs.ts';
import type { Shape } from '../core/neural/shape.ts';
import { Conditions } from './training/conditions.ts';
import { clipOf, trainingSpeech } from './training/speech.ts';

const SHAPE: Shape = { front: [16, 32], channels: 96, dilations: [1, 2, 4, 8, 1, 2, 16, 1] };
const PEAK_RATE = 0.012;
const DECAY = 0.12;
const DROPOUT = 0.08;
/** Examples in each step. */
const SHARES = [
  ['english', 3],
  ['german', 3],
  ['wordlists', 5],
] as const;
const SILENCE_CHANCE = 0.3;
/** Each step draws from a random stream of its own, so that a resumed run equals an unbroken one. */
const SEED_SPACING = 11000;
const REPORT_STEPS = 200;

const { values: options } = parseArgs({
  options: {
    output: { type: 'string', default: join(import.meta.dirname, '..', 'core', 'neural', 'bundled.model') },
    seed: { type: 'string', default: '1' },
    steps: { type: 'string', default: '8000' },
    /** Leave out the speakers and languages on which settings are chosen. */
    'hold-out': { type: 'boolean', default: false },
    /** Stop after `seconds` and save here; the same command then goes on, to the same result. */
    checkpoint: { type: 'string' },
    seconds: { type: 'string', default: 'Infinity' },
  },
});
const seed = Number(options.seed);
const steps = Number(options.steps);

const sets: LabelledClip[][] = [];
for (const [set] of SHARES) {
  const clips: LabelledClip[] = [];
  for (const utterance of trainingSpeech(set, options['hold-out'])) clips.push(await clipOf(utterance));
  sets.push(clips);
}
const conditions = new Conditions(sets.flat(), seededRandom(seed));
const trainer = new Trainer(initialWeights(SHAPE, seededRandom(seed)));

let step = 0;
if (options.checkpoint && existsSync(options.checkpoint)) {
  const saved = deserialize(readFileSync(options.checkpoint));
  step = saved.step;
  trainer.state.weights.set(saved.weights);
  trainer.state.moments.set(saved.moments);
}

const deadline: number = performance.now() + 1000 * Number(options.seconds);
for (let losses: number[] = []; step < steps && performance.now() < deadline; step++) {
  const random = seededRandom(Math.imul(seed * SEED_SPACING + step, 0x9e3779b1));
  const clips = SHARES.flatMap(([, count], set) =>
    Array.from({ length: count }, () => conditions.apply(pick(random, sets[set]), random)),
  );
  if (random() < SILENCE_CHANCE) clips.push(conditions.silence(random));
  const batch = clips.map((clip) => trainingExampleOf(clip, random, 1));
  losses.push(
    trainer.step(step, batch, { rate: scheduledRate(PEAK_RATE, step, steps), decay: DECAY, dropout: DROPOUT }, random),
  );
  if ((step + 1) % REPORT_STEPS !== 0) continue;
  console.error(`step ${step + 1} of ${steps}: loss ${(losses.reduce((a, b) => a + b) / losses.length).toFixed(3)}`);
  losses = [];
}

const { weights, moments } = trainer.state;
if (options.checkpoint) writeFileSync(options.checkpoint, serialize({ step, weights, moments }));
if (step === steps) {
  const seconds = classSeconds(sets.flat(), new Array(CLASSES).fill(0.08));
  writeFileSync(options.output, writeModel({ method: 'neural', shape: SHAPE, weights, classSeconds: seconds }));
  console.log(options.output);
}
