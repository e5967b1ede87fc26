import { type Signal, sourceOf } from '../../audio/signal.ts';
import type { Frames } from '../../features/frames.ts';
import {
  HMM_STATES,
  type HmmModel,
  type HmmSet,
  PARAMETERISATIONS,
  type Parameterisation,
  type VsmsfModel,
} from '../../neural/model-file.ts';
import { isWithin } from '../../scoring/alignment.ts';
import { DEFAULT_TOLERANCE_SECONDS } from '../../scoring/matching.ts';
import type { PronouncedWord } from '../transcript.ts';
import { observe, STEP_SECONDS } from './observations.ts';
import { Scorer } from './scorer.ts';
import { type HmmSettings, type Passage, trainHmmSet } from './training.ts';
import { TRANSITION_TYPES, transitionTypes } from './transitions.ts';
import { chooseSets, placeBoundaries } from './vsmsf.ts';

export { chooseSets };

/** A phone by its IPA, blank for silence, with times from the start of its utterance. */
export interface TimedPhone {
  start: number;
  end: number;
  ipa: string;
}

export interface LabelledUtterance {
  signal: Signal;
  phones: TimedPhone[];
}

/** An utterance at 16 kHz, with labelled boundaries or only with what was said. */
export type TrainingUtterance = LabelledUtterance | { signal: Signal; transcript: PronouncedWord[] };

/** The type of a labelled boundary, and by how many seconds it was placed too late. */
export interface BoundaryError {
  type: number;
  seconds: number;
}

function framesOf(signal: Signal, parameterisation: Parameterisation): Frames {
  const count = Math.max(1, Math.round(signal.samples.length / signal.sampleRate / STEP_SECONDS));
  return observe(sourceOf(signal), parameterisation, 0, count);
}

export function passagesOf(utterance: TrainingUtterance, { parameterisation }: HmmSettings): Passage[] {
  const frames = framesOf(utterance.signal, parameterisation);
  const { count } = frames;
  if ('transcript' in utterance) {
    const pause = { ipa: '', optional: true };
    const phones = utterance.transcript.flatMap(({ pronunciations }) => [...pronunciations[0].phones, pause]);
    return [{ frames, from: 0, to: count, phones: [pause, ...phones] }];
  }
  return utterance.phones.map(({ start, end, ipa }) => {
    // A phone shorter than its model borrows frames from both sides.
    const lacking = Math.max(0, HMM_STATES * STEP_SECONDS - (end - start)) / 2;
    const from = Math.max(0, Math.round((start - lacking) / STEP_SECONDS));
    return {
      frames,
      from,
      to: Math.min(count, Math.max(from + HMM_STATES, Math.round(end / STEP_SECONDS))),
      phones: [{ ipa }],
    };
  });
}

export function trainHmm(utterances: readonly TrainingUtterance[], settings: HmmSettings): HmmModel {
  return {
    method: 'hmm',
    set: trainHmmSet(
      utterances.flatMap((utterance) => passagesOf(utterance, settings)),
      settings,
    ),
  };
}

/** The choices that take every boundary from one set. */
export const alwaysSet = (set: number): number[] => new Array(TRANSITION_TYPES).fill(set);

/**
 * The paper's test: the labelled phones, pauses among them, are forced on the sound. Gives the errors by each list of
 * choices among the sets; none for an utterance that is too short for its phones.
 */
export function forcedErrors(
  { signal, phones }: LabelledUtterance,
  sets: readonly HmmSet[],
  mappings: readonly (readonly number[])[],
): BoundaryError[][] {
  const scorers = sets.map((set) => new Scorer(set, framesOf(signal, set.parameterisation)));
  const labels = phones.map(({ ipa }) => ipa);
  const types = transitionTypes(labels);
  const [from, to] = [phones[0].start, phones[phones.length - 1].end].map((time) => Math.round(time / STEP_SECONDS));
  return mappings.map((choices) =>
    (placeBoundaries(labels, [from, to], choices, (set) => scorers[set]) ?? []).map((frame, i) => ({
      type: types[i],
      seconds: frame * STEP_SECONDS - phones[i + 1].start,
    })),
  );
}

/** For each type of boundary, how many of the errors are within a tolerance. */
export function countByType(errors: readonly BoundaryError[], toleranceSeconds: number): number[] {
  const hits: number[] = new Array(TRANSITION_TYPES).fill(0);
  for (const { type, seconds } of errors) if (isWithin(seconds, toleranceSeconds)) hits[type]++;
  return hits;
}

/** For each type of boundary, how many of those labelled a set places within 20 ms. */
export function hitsByType(utterances: readonly TrainingUtterance[], set: HmmSet): number[] {
  const errors = utterances.flatMap((one) => ('phones' in one ? forcedErrors(one, [set], [alwaysSet(0)])[0] : []));
  return countByType(errors, DEFAULT_TOLERANCE_SECONDS);
}

export function trainVsmsf(
  utterances: readonly TrainingUtterance[],
  gaussians: number,
  progress?: (fraction: number) => void,
): VsmsfModel {
  return chooseSets(
    PARAMETERISATIONS.map((parameterisation, index) => {
      progress?.(index / PARAMETERISATIONS.length);
      const { set } = trainHmm(utterances, { parameterisation, gaussians });
      return { set, hits: hitsByType(utterances, set) };
    }),
  );
}
