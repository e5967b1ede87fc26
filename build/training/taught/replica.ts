// One of the threads that teach the bundled network.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Random } from '../../../core/dsp/random.ts';
import type { LabelledClip } from '../../../core/learning/labelled-clip.ts';
import { scheduledRate, Trainer, type TrainingExample } from '../../../core/learning/trainer.ts';
import { pick, trainingExampleOf } from '../../../core/learning/training-example.ts';
import { enableWideKernels } from '../../../core/neural/kernels.ts';
import { neuralModelOf, writeModel } from '../../../core/neural/model-file.ts';
import { loadModel } from '../../../main/files/model.ts';
import { SPEECH_SETS } from '../../../test/support/shared.ts';
import { Conditions, EXCERPT_SECONDS } from '../conditions.ts';
import { CALIBRATION, DECAY, MEAN_STEPS } from '../recipe.ts';
import { thisReplica } from '../replicas.ts';
import { drawSet, Run, type RunOptions, randomOf } from '../run.ts';
import { labelledClips } from '../speech.ts';
import { excerpt, excerptStart } from '../splicing.ts';
import { type Lesson, readLessons, teacherOver } from './lessons.ts';
import * as recipe from './recipe.ts';

type Labelled = ReadonlyMap<string, LabelledClip[]>;

interface Source {
  share: number;
  draw(random: Random): TrainingExample;
}

function exampleOfLesson(lesson: Lesson, conditions: Conditions, speed: number, random: Random): TrainingExample {
  const from = excerptStart(lesson, EXCERPT_SECONDS, random);
  const heard = conditions.recorded(excerpt(lesson, from, from + EXCERPT_SECONDS), random, recipe.LESSON_CHANCES);
  const example = trainingExampleOf(heard, random, 1, speed);
  const teacher = teacherOver(lesson, { ...example.times, start: from + example.times.start });
  return { ...example, taught: { teacher, share: recipe.TEACHER_SHARE } };
}

const { replica, options, addUp } = thisReplica<RunOptions>();
const { seed, steps, folder, output, heldOutOutput } = options;

enableWideKernels();
const first = neuralModelOf(loadModel());
const lessons = readLessons(folder);
const [early, all] = [await labelledClips(true), await labelledClips(false)];
const conditions = new Conditions([...early.values()].flat(), randomOf(seed, -1, replica));

const taught = [...lessons].map(([set, own]): Source => {
  const { share, speed } = recipe.SETS[set];
  return { share, draw: (random) => exampleOfLesson(pick(random, own), conditions, speed, random) };
});
const sourcesWith = (labelled: Labelled): Source[] => [
  ...taught,
  ...SPEECH_SETS.map((set): Source => {
    const [{ share, speed }, own] = [recipe.SETS[set], labelled.get(set) ?? []];
    return {
      share,
      draw: (random) => trainingExampleOf(conditions.apply(pick(random, own), random), random, 1, speed),
    };
  }),
  { share: recipe.SETS.noSpeech.share, draw: (random) => trainingExampleOf(conditions.noSpeech(random), random, 1) },
];

const trainer = new Trainer(first);
const run = new Run(join(folder, 'run'), [trainer.state], MEAN_STEPS);
function write(path: string): void {
  if (replica === 0) writeFileSync(path, writeModel({ ...first, weights: run.means[0], calibration: CALIBRATION }));
}

const joiningStep = Math.round(recipe.HELD_OUT_UNTIL * steps);
for (const step of run.stepsUpTo(steps, replica)) {
  if (heldOutOutput && step === joiningStep) write(heldOutOutput);
  const random = randomOf(seed, step, replica);
  const sources = sourcesWith(step < joiningStep ? early : all);
  const batch = Array.from({ length: recipe.EXAMPLES_PER_REPLICA }, () => drawSet(sources, random).draw(random));
  run.loss += trainer.accumulate(batch, recipe.DROPOUT, random);
  addUp(trainer.gradient);
  trainer.update(step, scheduledRate(recipe.PEAK_RATE, step, steps), DECAY);
}
write(output);
