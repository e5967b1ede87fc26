import { InputError } from '../../errors.ts';
import type { Frames } from '../../features/frames.ts';
import { HMM_STATES, HMM_WIDTH, type HmmSet, type HmmState, type Parameterisation } from '../../neural/model-file.ts';
import { accumulate, type Learner } from './baum-welch.ts';
import { Mixture } from './mixture.ts';
import { nearestPhone } from './similar.ts';
import { pooledVariance, StateSums, withSplit } from './statistics.ts';

/**
 * Frames `from` to `to` and the phones in them, by IPA, with a blank for silence. Labelled speech gives a passage per
 * phone; a transcript gives one per utterance, with optional pauses.
 */
export interface Passage {
  frames: Frames;
  from: number;
  to: number;
  phones: { ipa: string; optional?: boolean }[];
}

export interface HmmSettings {
  parameterisation: Parameterisation;
  gaussians: number;
}

const ROUNDS = { labelled: 4, afterSplit: 3 };
/** A flat start is annealed: each figure is one round's sharpness. */
const FLAT_START_SHARPNESS = [0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.14, 0.2, 0.3, 0.5, 1, 1];
/** A phone with fewer frames than this leans on the nearest one that has more. */
const WELL_SEEN_FRAMES = 200;
/** At a flat start the quietest share of each utterance stands for silence. */
const QUIET_SHARE = 0.08;

type Sums = Map<string, StateSums[]>;
type States = Map<string, HmmState[]>;

function firstSums(passages: readonly Passage[]): Sums {
  const labels = new Set(['', ...passages.flatMap(({ phones }) => phones.map(({ ipa }) => ipa))]);
  const sums: Sums = new Map(
    [...labels].sort().map((ipa) => [ipa, Array.from({ length: HMM_STATES }, () => new StateSums(1))]),
  );
  const silenceLabelled = passages.some(({ phones }) => phones.length === 1 && phones[0].ipa === '');
  for (const { frames, from, to, phones } of passages) {
    // A labelled phone is cut into equal parts. With no boundaries, every phone starts from the mean of all speech.
    if (phones.length === 1) {
      const states = sums.get(phones[0].ipa) ?? [];
      for (let frame = from; frame < to; frame++)
        states[Math.floor((HMM_STATES * (frame - from)) / (to - from))].add(0, 1, frames.values, frame);
    }
  }
  for (const frames of silenceLabelled ? [] : new Set(passages.map((passage) => passage.frames))) {
    const byLevel = Array.from({ length: frames.count }, (_, frame) => frame).sort(
      (a, b) => frames.values[a * HMM_WIDTH] - frames.values[b * HMM_WIDTH],
    );
    for (const frame of byLevel.slice(0, Math.ceil(QUIET_SHARE * frames.count)))
      for (const state of sums.get('') ?? []) state.add(0, 1, frames.values, frame);
  }
  return sums;
}

function estimate(sums: Sums, variance: Float64Array): States {
  const wellSeen = [...sums.keys()].filter(
    (ipa) => (sums.get(ipa) ?? []).reduce((sum, { total }) => sum + total, 0) >= WELL_SEEN_FRAMES,
  );
  return new Map(
    Array.from(sums, ([ipa, states]) => {
      const kin = sums.get(wellSeen.includes(ipa) ? ipa : (nearestPhone(ipa, wellSeen) ?? ipa)) ?? states;
      return [ipa, states.map((state, i) => state.estimate(kin[i].mean(), variance))];
    }),
  );
}

function expectation(states: States, passages: readonly Passage[], sharpness: number): Sums {
  const learners = new Map<string, Learner[]>();
  for (const [ipa, own] of states) {
    learners.set(
      ipa,
      own.map((state) => ({
        stay: state.stay,
        mixture: new Mixture(state),
        sums: new StateSums(state.weights.length),
      })),
    );
  }
  for (const { frames, from, to, phones } of passages) {
    accumulate(
      phones.map(({ ipa, optional = false }) => ({ states: learners.get(ipa) ?? [], optional })),
      frames,
      from,
      to,
      sharpness,
    );
  }
  return new Map(Array.from(learners, ([ipa, own]) => [ipa, own.map(({ sums }) => sums)]));
}

/** Context-independent left-to-right phone models by Baum-Welch, with Gaussians added by splitting. */
export function trainHmmSet(passages: readonly Passage[], { parameterisation, gaussians }: HmmSettings): HmmSet {
  const fitting = passages.filter(
    ({ from, to, phones }) => to - from >= HMM_STATES * phones.filter(({ optional }) => !optional).length,
  );
  if (!fitting.some(({ phones }) => phones.some(({ ipa }) => ipa !== ''))) {
    throw new InputError(
      'There are no labelled phones to train on. Give recordings with a tier of phones, or with transcripts.',
    );
  }
  const everything = new StateSums(1);
  for (const { frames, from, to } of fitting)
    for (let frame = from; frame < to; frame++) everything.add(0, 1, frames.values, frame);
  let sums = firstSums(fitting);
  let states = estimate(sums, pooledVariance([everything]));
  const reestimate = (sharpness: number): void => {
    sums = expectation(states, fitting, sharpness);
    states = estimate(sums, pooledVariance([...sums.values()].flat()));
  };
  const flat = fitting.some(({ phones }) => phones.length > 1);
  for (const sharpness of flat ? FLAT_START_SHARPNESS : new Array(ROUNDS.labelled).fill(1)) reestimate(sharpness);
  for (let added = 1; added < gaussians; added++) {
    states = new Map(
      Array.from(states, ([ipa, own]) => [ipa, own.map((state, i) => withSplit(state, sums.get(ipa)?.[i].total ?? 0))]),
    );
    for (let round = 0; round < ROUNDS.afterSplit; round++) reestimate(1);
  }
  return { parameterisation, phones: Array.from(states, ([label, own]) => ({ label, states: own })) };
}
