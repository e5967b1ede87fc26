import { boundaryTimes, intervalTier } from '../../core/annotation/annotation.ts';
import { proposed, type Segmentation } from '../../core/annotation/segmentation.ts';
import { resample } from '../../core/audio/resample.ts';
import { type Signal, sourceOf } from '../../core/audio/signal.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import type { Method, MethodOptions } from '../../core/segmenters/method.ts';
import { readSignal, type Utterance } from './shared.ts';

/** A recording with the boundaries that people gave it. A method is shown only the signal. */
export interface Trial {
  signal: Signal;
  reference: number[];
}

/** Against the first of `tierNames` that each utterance has. */
export async function trialsOf(utterances: Utterance[], tierNames = ['segments', 'phones']): Promise<Trial[]> {
  const trials = [];
  for (const { audioPath, annotation } of utterances) {
    const [tier] = tierNames.flatMap((name) => intervalTier(annotation, name) ?? []);
    trials.push({ signal: await readSignal(audioPath), reference: boundaryTimes(tier) });
  }
  return trials;
}

export async function segmentSignal(method: Method, signal: Signal, options: MethodOptions = {}) {
  return method.segment(sourceOf(await resample(signal, method.sampleRate(options))), options);
}

export const proposedTimes = (segmentation: Segmentation, threshold?: number) =>
  proposed(segmentation, threshold).map(({ time }) => time);

export function scoresOf(trials: Trial[], found: Segmentation[], threshold?: number) {
  return strictScores(trials.map(({ reference }, i) => countMatches(reference, proposedTimes(found[i], threshold))));
}

export async function segmentTrials(method: Method, trials: Trial[], options: MethodOptions = {}) {
  const found = [];
  for (const { signal } of trials) found.push(await segmentSignal(method, signal, options));
  return found;
}
