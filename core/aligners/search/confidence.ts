import { logit } from '../../dsp/logistic.ts';
import { mean } from '../../dsp/statistics.ts';
import { framesIn, THIRDS } from './acoustic-model.ts';
import type { Decision } from './decision.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import type { PhoneModel } from './phone-model.ts';

/** The most that a boundary gets where transcript and sound disagree. */
export const DOUBTED_CONFIDENCE = 0.1;
/** A dictionary's phone that gets no more than this was probably not said, and then one of its two edges is none. */
export const SLIVER = { seconds: 0.015, confidence: 0.5 };
/** A word may be a wrong one from the first of these agreements down, and is no likelier to be below the second. */
const WRONG_WORD = { from: -0.5, to: -3 };
const CLARITY_SECONDS = 0.1;
const DISSENT_SECONDS = 0.03;
const SHORT_PAUSE_SECONDS = 0.08;

/** How well a stretch sounds like its phone: summed over frames, about 0 if as well as the right phone would. */
export interface Agreement {
  sum: number;
  frames: number;
}

export function agreementOf(
  posteriors: FramePosteriors,
  phone: PhoneModel,
  startTick: number,
  endTick: number,
): Agreement {
  const first = Math.min(posteriors.frames - 1, Math.max(0, Math.round(startTick / posteriors.ticksPerFrame)));
  const frames = Math.max(1, Math.min(posteriors.frames, Math.round(endTick / posteriors.ticksPerFrame)) - first);
  let sum = 0;
  for (let i = 0; i < frames; i++) {
    sum +=
      posteriors.part(phone, Math.floor((THIRDS * (i + 0.5)) / frames))[first + i] - posteriors.expected[first + i];
  }
  return { sum, frames };
}

export function meanAgreement(agreements: readonly Agreement[]): number {
  return (
    agreements.reduce((total, { sum }) => total + sum, 0) /
    Math.max(
      1,
      agreements.reduce((total, { frames }) => total + frames, 0),
    )
  );
}

export interface Side {
  agreement: Agreement;
  pause: boolean;
  /** Whether its phone is a dictionary's, which the speaker need not have said, and not given for itself. */
  expected: boolean;
  /** The mean agreement of its whole word, or 0 where that tells nothing. */
  wordAgreement: number;
}

/** Where a model is a mixture of two: how much they differ near a tick, about boundaries and about sounds. */
function dissentCues({ dissent, ticksPerFrame, model }: FramePosteriors, tick: number): number[] {
  if (!dissent) return [];
  const reach = framesIn(model, DISSENT_SECONDS);
  const near = (values: Float32Array, perFrame: number): Float32Array => {
    const at = Math.min(values.length - 1, Math.round((tick / ticksPerFrame) * perFrame));
    return values.subarray(Math.max(0, at - reach * perFrame), at + reach * perFrame + 1);
  };
  return [
    mean(near(dissent.boundary, ticksPerFrame).map(Math.abs)),
    Math.sqrt(Math.max(0, mean(near(dissent.states, 1)))),
  ];
}

export function boundaryCues(
  posteriors: FramePosteriors,
  { tick, mass, spread }: Decision,
  before: Side,
  after: Side,
): number[] {
  const agreements = [before, after].map(({ agreement }) => Math.min(0, meanAgreement([agreement])));
  // A short pause may be a stop's closure, and then neither of its edges is right.
  const shortPause = [before, after].reduce(
    (sum, { pause, agreement }) =>
      sum + (pause ? Math.exp(-agreement.frames / framesIn(posteriors.model, SHORT_PAUSE_SECONDS)) : 0),
    0,
  );
  const likelihood = Math.min(4, Math.max(-6, posteriors.boundary(Math.round(tick))));
  const frame = Math.round(tick / posteriors.ticksPerFrame);
  const reach = framesIn(posteriors.model, CLARITY_SECONDS);
  return [
    1,
    Math.min(6, logit(Math.min(1, mass))),
    Math.log(spread + 0.3),
    likelihood,
    agreements[0] + agreements[1],
    Number(before.pause),
    Number(after.pause),
    shortPause,
    Number(before.expected || after.expected),
    Number(before.expected || after.expected) * likelihood,
    // Reverberation and noise leave a model unsure of every sound.
    mean(posteriors.expected.subarray(Math.max(0, frame - reach), frame + reach)),
    Math.max(WRONG_WORD.to, Math.min(WRONG_WORD.from, before.wordAgreement, after.wordAgreement)) - WRONG_WORD.from,
    ...dissentCues(posteriors, tick),
  ];
}
