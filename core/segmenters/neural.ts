import { z } from 'zod';
import type { Candidate, Segmentation } from '../annotation/segmentation.ts';
import type { SignalSource } from '../audio/signal.ts';
import { logisticOfCues } from '../dsp/logistic.ts';
import { boundaryPeaks, curvesOf } from '../neural/curves.ts';
import { FRAME_SECONDS, SAMPLE_RATE, TICK_SECONDS } from '../neural/input.ts';
import { type Model, neuralModelOf } from '../neural/model-file.ts';

export const neuralOptions = z.object({
  narrow: z.boolean().default(false).meta({
    title: 'Narrow',
    description: 'Also split stops into closure and release.',
  }),
});

export type NeuralOptions = z.output<typeof neuralOptions>;

/** Logistic regression from a peak's cues to its being right, fitted by test/bench/neural-settings.ts. */
const CALIBRATION = [1.73, 2.13, -1.53, -0.3, 1.23, -0.13, 0.03];
/** A peak of a difference is a little less sure. */
const RELEASE_CALIBRATION = CALIBRATION.with(0, CALIBRATION[0] - 0.4);
/** F1 is highest when a candidate is taken from half of that F1. */
const THRESHOLD = 0.45;
const LEAST_STRENGTH = 0.03;

/** Of two candidates less than a tick apart, the stronger stays. */
function inOrderAndApart(candidates: readonly Candidate[]): Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates.toSorted((a, b) => a.time - b.time)) {
    const last = kept.at(-1);
    if (!last || candidate.time - last.time >= TICK_SECONDS) kept.push(candidate);
    else if (candidate.strength > last.strength) kept[kept.length - 1] = candidate;
  }
  return kept;
}

/** Peaks of a convolutional network's boundary probability. `source` is at 16 kHz. */
export function segmentNeural(
  source: SignalSource,
  { narrow = false }: Partial<NeuralOptions>,
  model: Model,
  progress?: (fraction: number) => void,
): Segmentation {
  const curves = curvesOf(source, neuralModelOf(model), progress);
  const candidatesOf = (curve: Float32Array, weights: readonly number[]): Candidate[] =>
    boundaryPeaks(curve, curves.silence)
      .map(({ time, cues }) => ({ time, strength: logisticOfCues(cues, weights) }))
      .filter(({ time, strength }) => strength >= LEAST_STRENGTH && time < source.length / SAMPLE_RATE - TICK_SECONDS);
  // Releases are sought in a curve of their own, since a short one would merge with the peak that follows it.
  const releases = narrow ? candidatesOf(curves.release, RELEASE_CALIBRATION) : [];
  const values = narrow ? curves.boundary.map((chance, tick) => chance + curves.release[tick]) : curves.boundary;
  return {
    curve: { start: 0, step: TICK_SECONDS, values },
    candidates: inOrderAndApart([...candidatesOf(curves.boundary, CALIBRATION), ...releases]),
    threshold: THRESHOLD,
    classes: { start: FRAME_SECONDS / 2, step: FRAME_SECONDS, values: curves.classes },
  };
}
