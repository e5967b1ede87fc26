import { type Signal, sourceOf } from '../../audio/signal.ts';
import {
  HMM_STATES,
  type HmmModel,
  type HmmSet,
  PARAMETERISATIONS,
  TRANSITION_CLASSES,
  type VsmsfModel,
} from '../../neural/model-file.ts';
import { DEFAULT_TOLERANCE_SECONDS, SLACK_SECONDS } from '../../scoring/matching.ts';
import type { ScriptWord } from '../script.ts';
import { alignHmm } from './aligner.ts';
import { observe, STEP_SECONDS } from './observations.ts';
import { type HmmSettings, type Passage, trainHmmSet } from './training.ts';
import { transitionType } from './transitions.ts';

/** A phone by its IPA, blank for silence, with times from the start of its utterance. */
export interface TimedPhone {
  start: number;
  end: number;
  ipa: string;
}

/** An utterance at 16 kHz, with labelled boundaries or only with what was said. */
export type TrainingUtterance = { signal: Signal } & ({ phones: TimedPhone[] } | { script: ScriptWord[] });

/** A type of boundary keeps the overall best parameterisation unless another leads by more than chance would. */
const leastLead = (hits: number): number => 1 + 0.5 * Math.sqrt(hits);

const durationOf = ({ samples, sampleRate }: Signal): number => samples.length / sampleRate;

function passagesOf(utterance: TrainingUtterance, { parameterisation }: HmmSettings): Passage[] {
  const count = Math.max(1, Math.round(durationOf(utterance.signal) / STEP_SECONDS));
  const frames = observe(sourceOf(utterance.signal), parameterisation, 0, count);
  if ('script' in utterance) {
    const pause = { ipa: '', optional: true };
    const phones = utterance.script.flatMap(({ pronunciations }) => [...pronunciations[0].phones, pause]);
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

/** For each type of boundary, how many of those labelled a set places within 20 ms. */
export function hitsByType(utterances: readonly TrainingUtterance[], set: HmmSet): number[] {
  const hits = new Array(TRANSITION_CLASSES.length ** 2).fill(0);
  for (const utterance of utterances) {
    if (!('phones' in utterance)) continue;
    const { phones, signal } = utterance;
    const script = [
      { text: '', pronunciations: [{ phones: phones.map(({ ipa }) => ({ label: ipa, ipa })), cost: 0 }] },
    ];
    const stretch = { start: phones[0].start, end: phones[phones.length - 1].end };
    const { placed } = alignHmm(sourceOf(signal), script, stretch, { method: 'hmm', set }, { findGaps: false });
    for (let i = 1; i < phones.length; i++) {
      if (Math.abs(placed[i].start - phones[i].start) <= DEFAULT_TOLERANCE_SECONDS + SLACK_SECONDS)
        hits[transitionType(phones[i - 1].ipa, phones[i].ipa)]++;
    }
  }
  return hits;
}

/** The mapping of equation 6, from the sets of the parameterisations and what `hitsByType` gave for each. */
export function chooseSets(trained: readonly { set: HmmSet; hits: number[] }[]): VsmsfModel {
  const total = (hits: readonly number[]): number => hits.reduce((a, b) => a + b);
  const ranked = trained.toSorted((a, b) => total(b.hits) - total(a.hits));
  const choices = ranked[0].hits.map((_, type) => {
    const scores = ranked.map(({ hits }, set) => hits[type] + (set === 0 ? leastLead(hits[type]) : 0));
    return scores.indexOf(Math.max(...scores));
  });
  return { method: 'vsmsf', sets: ranked.map(({ set }) => set), choices };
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
