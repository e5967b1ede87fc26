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

const fits = ({ from, to, phones }: Passage): boolean =>
  to - from >= HMM_STATES * phones.filter(({ optional }) => !optional).length;

const emptySums = (): StateSums[] => Array.from({ length: HMM_STATES }, () => new StateSums(1));

function addQuietest(frames: Frames, silence: readonly StateSums[]): void {
  const byLevel = Array.from({ length: frames.count }, (_, frame) => frame).sort(
    (a, b) => frames.values[a * HMM_WIDTH] - frames.values[b * HMM_WIDTH],
  );
  for (const frame of byLevel.slice(0, Math.ceil(QUIET_SHARE * frames.count)))
    for (const state of silence) state.add(0, 1, frames.values, frame);
}

/** What training starts from: the sums of each state and of all frames, and whether any boundaries are unknown. */
function firstSums(passages: Iterable<Passage>): { sums: Sums; everything: StateSums; flat: boolean } {
  const silence = emptySums();
  const sums: Sums = new Map([['', silence]]);
  const everything = new StateSums(1);
  const quietest = emptySums();
  let flat = false;
  let previous: Frames | undefined;
  for (const passage of passages) {
    if (!fits(passage)) continue;
    const { frames, from, to, phones } = passage;
    for (const { ipa } of phones) if (!sums.has(ipa)) sums.set(ipa, emptySums());
    // A labelled phone is cut into equal parts. With no boundaries, every phone starts from the mean of all speech.
    const states = phones.length === 1 ? sums.get(phones[0].ipa) : undefined;
    for (let frame = from; frame < to; frame++) {
      everything.add(0, 1, frames.values, frame);
      states?.[Math.floor((HMM_STATES * (frame - from)) / (to - from))].add(0, 1, frames.values, frame);
    }
    flat ||= !states;
    if (frames !== previous && silence[0].total === 0) addQuietest(frames, quietest);
    previous = frames;
  }
  if (silence[0].total === 0) sums.set('', quietest);
  return { sums: new Map([...sums].sort(([a], [b]) => (a < b ? -1 : 1))), everything, flat };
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

function expectation(states: States, passages: Iterable<Passage>, sharpness: number): Sums {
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
  for (const passage of passages) {
    if (!fits(passage)) continue;
    const { frames, from, to, phones } = passage;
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

/**
 * Context-independent left-to-right phone models by Baum-Welch, with Gaussians added by splitting. Each round goes through
 * the passages again and keeps none, so they need not be in memory.
 */
export function trainHmmSet(
  passages: Iterable<Passage>,
  { parameterisation, gaussians }: HmmSettings,
  progress?: (fraction: number) => void,
): HmmSet {
  const first = firstSums(passages);
  let { sums } = first;
  if (sums.size === 1) {
    throw new InputError(
      'There are no labelled phones to train on. Give recordings with a tier of phones, or with transcripts.',
    );
  }
  let states = estimate(sums, pooledVariance([first.everything]));
  const firstRounds: number[] = first.flat ? FLAT_START_SHARPNESS : new Array(ROUNDS.labelled).fill(1);
  let done = 0;
  const reestimate = (sharpness: number): void => {
    sums = expectation(states, passages, sharpness);
    states = estimate(sums, pooledVariance([...sums.values()].flat()));
    progress?.(++done / (firstRounds.length + ROUNDS.afterSplit * (gaussians - 1)));
  };
  for (const sharpness of firstRounds) reestimate(sharpness);
  for (let added = 1; added < gaussians; added++) {
    states = new Map(
      Array.from(states, ([ipa, own]) => [ipa, own.map((state, i) => withSplit(state, sums.get(ipa)?.[i].total ?? 0))]),
    );
    for (let round = 0; round < ROUNDS.afterSplit; round++) reestimate(1);
  }
  return { parameterisation, phones: Array.from(states, ([label, own]) => ({ label, states: own })) };
}
