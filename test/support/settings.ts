import type { AcousticModel, FrameScores } from '../../core/aligners/search/acoustic-model.ts';
import type { SearchTuning } from '../../core/aligners/search/tuning.ts';
import type { SignalSource } from '../../core/audio/signal.ts';

/** Tries each `NAME=VALUE,VALUE...` in turn and keeps the value that scores highest. Gives the model with those. */
export function tuned(
  given: AcousticModel,
  trials: string[],
  score: (model: AcousticModel, label: string) => number,
): AcousticModel {
  let [model, best] = [given, score(given, 'as set')];
  for (const [name, values] of trials.map((trial) => trial.split('='))) {
    if (!(name in model.tuning)) throw new Error(`There is no setting ${name}.`);
    for (const value of values.split(',').map(Number)) {
      const tried = withTuning(model, { [name]: value });
      const overall = score(tried, `${name} ${value}`);
      if (overall > best) [model, best] = [tried, overall];
    }
  }
  console.log(JSON.stringify(model.tuning));
  return model;
}

export function withTuning(model: AcousticModel, changes: Partial<SearchTuning>): AcousticModel {
  return { ...model, tuning: { ...model.tuning, ...changes } };
}

/** Runs the model over each source once, for a benchmark that aligns whole sources again and again. */
export function remembering(model: AcousticModel): AcousticModel {
  const known = new WeakMap<SignalSource, FrameScores[]>();
  return {
    ...model,
    posteriors(source, from) {
      if (!known.has(source)) known.set(source, [...model.posteriors(source, 0, model.frameCount(source))]);
      return known.get(source).slice(from / model.blockFrames);
    },
  };
}
