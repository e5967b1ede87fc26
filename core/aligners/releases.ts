import type { Interval } from '../annotation/annotation.ts';
import { closes } from '../annotation/closures.ts';
import type { NarrowStop } from '../annotation/split-stops.ts';
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { logistic, logisticOfCues } from '../dsp/logistic.ts';
import { FRAME_SECONDS, TICK_SECONDS } from '../neural/input.ts';
import { OUTPUT, TICKS_PER_FRAME } from '../neural/outputs.ts';
import { frameCount, runNetwork, type Weights } from '../neural/run-network.ts';
import { soundsOf } from '../phones/articulation.ts';
import { isPause, toIpa } from '../phones/notation.ts';
import { notationOfTier, stopOf } from '../phones/stops.ts';
import { StopLevels } from './stop-levels.ts';

const LEAST_STOP_SECONDS = 0.015;
const LEAST_MS = { closure: 5, release: 3 };
/** The network's chance of a release is gathered under a Gaussian of this deviation. */
const SPREAD_SECONDS = 0.005;
const SPREAD_TICKS = 4;
const LEAST_MASS = 0.01;
/** A burst's rise counts for this much of the log of that chance, up to a limit. */
const RISE = { perDecibel: 0.05, mostDecibels: 20 };
/**
 * A logistic regression, on the English and German training speech, of whether a time lies within 10 ms of a labelled
 * release: a constant, the log of the network's chance, the rise in decibels, and whether the context calls for one.
 */
const CUE_WEIGHTS = [-1.37, 1.09, 0.16, 1.08];
/** A release takes more evidence where the stop could do without one. */
const LEAST_CONFIDENCE = { calledFor: 0.2, otherwise: 0.5 };
/** A stop that dips less than this below the sounds around it has been weakened, and has no closure. */
const CLOSURE_DIP_DECIBELS = 6;
/** After a pause a closure shows only by its voicing. */
const PREVOICING = { leastSeconds: 0.02, leastDecibels: 10 };

/** What the narrow boundary adds to the broad one within a span, as a function of time. */
function releaseMass(
  source: SignalSource,
  weights: Weights,
  { start, end }: Span,
  progress?: (fraction: number) => void,
): (time: number) => number {
  const from = Math.max(0, Math.floor(start / FRAME_SECONDS) - SPREAD_TICKS);
  const to = Math.max(from, Math.min(frameCount(source), Math.ceil(end / FRAME_SECONDS) + SPREAD_TICKS));
  const curve = new Float32Array((to - from) * TICKS_PER_FRAME);
  for (const { firstFrame, frames, output } of runNetwork(source, weights, from, to)) {
    for (let tick = 0; tick < frames * TICKS_PER_FRAME; tick++) {
      const at = Math.floor(tick / TICKS_PER_FRAME) * OUTPUT.width + (tick % TICKS_PER_FRAME);
      const added = logistic(output[at + OUTPUT.narrow]) - logistic(output[at + OUTPUT.boundary]);
      curve[(firstFrame - from) * TICKS_PER_FRAME + tick] = Math.max(0, added);
    }
    progress?.((firstFrame + frames - from) / (to - from));
  }
  return (time) => {
    const nearest = Math.round(time / TICK_SECONDS);
    let mass = LEAST_MASS;
    for (let tick = nearest - SPREAD_TICKS; tick <= nearest + SPREAD_TICKS; tick++) {
      const deviations = (tick * TICK_SECONDS - time) / SPREAD_SECONDS;
      mass += (curve[tick - from * TICKS_PER_FRAME] ?? 0) * Math.exp(-(deviations ** 2) / 2);
    }
    return mass;
  };
}

/** The likeliest millisecond of a stop for its release. The network says roughly where, and the burst's onset just where. */
function likeliestRelease(
  { start, end }: Span,
  massAt: (time: number) => number,
  levels: StopLevels,
  isCalledFor: boolean,
): { time: number; confidence: number } {
  let best = { time: start, logMass: 0, rise: 0, score: Number.NEGATIVE_INFINITY };
  for (let ms = Math.ceil(1000 * start + LEAST_MS.closure); ms <= 1000 * end - LEAST_MS.release; ms++) {
    const time = ms / 1000;
    const [logMass, rise] = [Math.log(massAt(time)), Math.max(0, Math.min(RISE.mostDecibels, levels.riseAt(time)))];
    const score = logMass + RISE.perDecibel * rise;
    if (score > best.score) best = { time, logMass, rise, score };
  }
  const cues = [1, best.logMass, best.rise, Number(isCalledFor)];
  return { time: best.time, confidence: logisticOfCues(cues, CUE_WEIGHTS) };
}

/** Whether a stop has to open for this sound to follow. */
function needsOpening(ipa: string): boolean {
  return ['vowel', 'approximant', 'lateral', 'trill', 'tap'].includes(soundsOf(ipa)[0]?.manner);
}

/**
 * The stops among gapless phones that a narrow transcription writes otherwise: as a closure and a release, or as a
 * closure alone. Those that are split already, and those with no closure to be seen, are left out. `source` is at 16 kHz.
 */
export function narrowStops(
  source: SignalSource,
  phones: readonly Interval[],
  weights: Weights,
  progress?: (fraction: number) => void,
): NarrowStop[] {
  const labels = [...new Set(phones.map(({ text }) => text))];
  const notation = notationOfTier(labels);
  const kinds = new Map(labels.map((label) => [label, stopOf(label, notation)]));
  const stops = phones.flatMap((phone, i) => {
    const [kind, before, after] = [kinds.get(phone.text), phones[i - 1]?.text ?? '', phones[i + 1]?.text ?? ''];
    if (!kind || closes(before, phone.text) || phone.end - phone.start < LEAST_STOP_SECONDS) return [];
    const isCalledFor = kind.isReleased || (!isPause(after) && needsOpening(toIpa(after, notation)));
    return [{ phone, kind, isCalledFor, followsPause: isPause(before) }];
  });
  if (stops.length === 0) return [];
  const span = { start: stops[0].phone.start, end: stops[stops.length - 1].phone.end };
  const massAt = releaseMass(source, weights, span, progress);
  return stops.flatMap(({ phone, kind: { closure, isVoiced }, isCalledFor, followsPause }): NarrowStop[] => {
    const levels = new StopLevels(source, phone);
    const release = likeliestRelease(phone, massAt, levels, isCalledFor);
    if (release.confidence < (isCalledFor ? LEAST_CONFIDENCE.calledFor : LEAST_CONFIDENCE.otherwise)) {
      const isUnreleased = !isCalledFor && !followsPause && levels.dip() >= CLOSURE_DIP_DECIBELS;
      return isUnreleased ? [{ ...phone, closure }] : [];
    }
    const isPrevoiced =
      isVoiced &&
      release.time - phone.start >= PREVOICING.leastSeconds &&
      levels.gainUntil(release.time) >= PREVOICING.leastDecibels;
    return !followsPause || isPrevoiced ? [{ ...phone, closure, release }] : [];
  });
}
