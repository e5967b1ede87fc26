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

/** In log odds: a peak of a difference is a little less sure. */
const RELEASE_DOUBT = 0.4;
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
  const network = neuralModelOf(model);
  const { peaks, threshold } = network.calibration;
  const curves = curvesOf(source, network, progress);
  const candidatesOf = (curve: Float32Array, weights: readonly number[]): Candidate[] =>
    boundaryPeaks(curves, curve)
      .map(({ time, cues }) => ({ time, strength: logisticOfCues(cues, weights) }))
      .filter(({ time, strength }) => strength >= LEAST_STRENGTH && time < source.length / SAMPLE_RATE - TICK_SECONDS);
  // Releases are sought in a curve of their own, since a short one would merge with the peak that follows it.
  const releases = narrow ? candidatesOf(curves.release, peaks.with(0, peaks[0] - RELEASE_DOUBT)) : [];
  const values = narrow ? curves.boundary.map((chance, tick) => chance + curves.release[tick]) : curves.boundary;
  return {
    curve: { start: 0, step: TICK_SECONDS, values },
    candidates: inOrderAndApart([...candidatesOf(curves.boundary, peaks), ...releases]),
    threshold,
    classes: { start: FRAME_SECONDS / 2, step: FRAME_SECONDS, values: curves.classes },
  };
}
