import { boundaryTimes, intervalTier, tierFromBoundaries } from '../../core/annotation/annotation.ts';
import { proposed, type Segmentation } from '../../core/annotation/segmentation.ts';
import { resample } from '../../core/audio/resample.ts';
import { type Signal, sourceOf } from '../../core/audio/signal.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { evaluate } from '../../core/scoring/report.ts';
import type { Method, MethodOptions } from '../../core/segmenters/method.ts';
import { readSignal, type Utterance } from './shared.ts';
import { glidingVowels } from './synthetic.ts';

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

/** The share of boundaries between synthetic vowels that the `paper` preset finds, but over 10 ms off. */
export async function badLocationsInGlides(method: Method, glideSeconds: number) {
  const pairs = [];
  for (const f0 of [105, 130, 155, 180, 205]) {
    const { signal, times } = glidingVowels(30, glideSeconds, f0);
    const tierOf = (own: number[]) => tierFromBoundaries('', own, 0, signal.samples.length / signal.sampleRate);
    const found = proposedTimes(await segmentSignal(method, signal, method.paper));
    pairs.push({ reference: tierOf(times), proposed: tierOf(found) });
  }
  const { badLocations, reference } = evaluate(pairs);
  return badLocations / reference;
}
