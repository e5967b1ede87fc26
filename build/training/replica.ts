// One of the threads that train the bundled model from nothing.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { type Random, seededRandom } from '../../core/dsp/random.ts';
import { classSeconds, type LabelledClip } from '../../core/learning/labelled-clip.ts';
import { initialWeights, scheduledRate, Trainer, type TrainingExample } from '../../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../../core/learning/training-example.ts';
import { enableWideKernels } from '../../core/neural/kernels.ts';
import { type NeuralModel, writeModel } from '../../core/neural/model-file.ts';
import { CLASSES } from '../../core/neural/outputs.ts';
import { SPEECH_SETS, TRANSCRIBED_TRAINING_SETS } from '../../test/support/shared.ts';
import { Conditions } from './conditions.ts';
import { finished } from './finishing.ts';
import {
  CALIBRATION,
  DECAY,
  DROPOUT,
  EXAMPLES_PER_REPLICA,
  HELD_OUT_UNTIL,
  LABELLING,
  MEAN_STEPS,
  NO_SPEECH_SHARE,
  PEAK_RATE,
  SETS,
  SHAPE,
} from './recipe.ts';
import { REPLICAS, thisReplica } from './replicas.ts';
import { randomOf } from './run.ts';
import { labelledClips } from './speech.ts';
import { modelLabelled, readTranscribed } from './transcribed.ts';

export interface FirstOptions {
  seed: number;
  steps: number;
  output: string;
  heldOutOutput?: string;
  checkpoint?: string;
}

type SetName = keyof typeof SETS;

const REPORT_STEPS = 250;
const { replica, options, addUp } = thisReplica<FirstOptions>();
const { seed, steps, output, heldOutOutput, checkpoint } = options;
const stepAt = (share: number): number => Math.round(share * steps);
const report = (line: string): void => {
  if (replica === 0) writeFileSync(2, `${line}\n`);
};

enableWideKernels();
const clips = new Map<SetName, LabelledClip[]>();

async function readLabelled(holdOut: boolean): Promise<LabelledClip[]> {
  for (const [set, own] of await labelledClips(holdOut)) clips.set(set, own);
  return SPEECH_SETS.flatMap((set) => clips.get(set) ?? []);
}

let labelled = await readLabelled(true);
const conditions = new Conditions(labelled, randomOf(seed, -1, replica));
const trainer = new Trainer(initialWeights(SHAPE, seededRandom(seed)));
const state = { step: 0, mean: trainer.state.weights.slice(), teacher: trainer.state.weights.slice() };
if (checkpoint && existsSync(checkpoint)) {
  const { weights, moments, ...saved } = deserialize(readFileSync(checkpoint));
  Object.assign(state, saved);
  trainer.state.weights.set(weights);
  trainer.state.moments.set(moments);
}

function modelOf(weights: Float32Array): NeuralModel {
  return {
    method: 'neural',
    shape: SHAPE,
    weights,
    classSeconds: classSeconds(labelled, new Array(CLASSES).fill(0.08)),
    quantised: true,
    calibration: CALIBRATION,
  };
}

function writeFinished(path: string): void {
  writeFileSync(path, writeModel(modelOf(finished(modelOf(state.mean), clips, conditions, randomOf(seed, -2)))));
}

async function labelTranscribed(): Promise<void> {
  const teacher = modelOf(state.teacher);
  for (const set of TRANSCRIBED_TRAINING_SETS) {
    clips.delete(set);
    const transcribed = await readTranscribed(set, replica, REPLICAS);
    clips.set(set, modelLabelled(transcribed, teacher));
    report(`${set}: ${clips.get(set)?.length} of ${transcribed.length} utterances labelled`);
  }
}

function drawExample(random: Random): TrainingExample {
  const sets = [...clips].filter(([, own]) => own.length > 0);
  let drawn = random() * sets.reduce((sum, [set]) => sum + SETS[set].share, NO_SPEECH_SHARE);
  for (const [set, own] of sets) {
    drawn -= SETS[set].share;
    if (drawn < 0) return trainingExampleOf(conditions.apply(pick(random, own), random), random, 1, SETS[set].speed);
  }
  return trainingExampleOf(conditions.noSpeech(random), random, 1);
}

const firstStep = state.step;
if (firstStep === steps) labelled = await readLabelled(false);
for (let loss = 0; state.step < steps; ) {
  const { step, mean } = state;
  const relabel = LABELLING.some((share) => stepAt(share) === step);
  if (relabel) state.teacher = mean.slice();
  if (relabel || (step === firstStep && step > stepAt(LABELLING[0]))) await labelTranscribed();
  if (step === Math.max(firstStep, stepAt(HELD_OUT_UNTIL))) labelled = await readLabelled(false);

  const random = randomOf(seed, step, replica);
  loss += trainer.accumulate(
    Array.from({ length: EXAMPLES_PER_REPLICA }, () => drawExample(random)),
    DROPOUT,
    random,
  );
  addUp(trainer.gradient);
  trainer.update(step, scheduledRate(PEAK_RATE, step, steps), DECAY);
  const { weights } = trainer.state;
  const share = 1 / Math.min(step + 1, MEAN_STEPS);
  for (let i = 0; i < mean.length; i++) mean[i] += share * (weights[i] - mean[i]);
  state.step++;

  if (replica === 0 && heldOutOutput && state.step === stepAt(HELD_OUT_UNTIL)) writeFinished(heldOutOutput);
  if (state.step % REPORT_STEPS !== 0) continue;
  report(`step ${state.step} of ${steps}: loss ${(loss / REPORT_STEPS).toFixed(3)}`);
  loss = 0;
  if (replica === 0 && checkpoint) {
    writeFileSync(
      `${checkpoint}.new`,
      serialize({ ...state, weights: weights.slice(), moments: trainer.state.moments.slice() }),
    );
    renameSync(`${checkpoint}.new`, checkpoint);
  }
}
if (replica === 0) writeFinished(output);
