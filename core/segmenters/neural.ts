import { z } from 'zod';
import type { SignalSource } from '../audio/signal.ts';
import { logisticOfCues } from '../dsp/logistic.ts';
import { boundaryPeaks, curvesOf } from '../neural/curves.ts';
import { FRAME_SECONDS, SAMPLE_RATE, TICK_SECONDS } from '../neural/input.ts';
import { type Model, neuralModelOf } from '../neural/model-file.ts';
import type { Segmentation } from './segmentation.ts';

export const neuralOptions = z.object({
  narrow: z.boolean().default(false).meta({
    title: 'Narrow',
    description: 'Also split stops into closure and release.',
  }),
});

export type NeuralOptions = z.output<typeof neuralOptions>;

/** Logistic regression from a peak's cues to its being right, fitted by test/bench/neural-settings.ts. */
const CALIBRATION = [1.75, 2.15, -1.55, -0.34, 1.16, -0.15, 0.02];
/** F1 is highest when a candidate is taken from half of that F1. */
const THRESHOLD = 0.45;
const LEAST_STRENGTH = 0.03;

/** Peaks of a convolutional network's boundary probability. `source` is at 16 kHz. */
export function segmentNeural(
  source: SignalSource,
  { narrow = false }: Partial<NeuralOptions>,
  model: Model,
  progress?: (fraction: number) => void,
): Segmentation {
  const curves = curvesOf(source, neuralModelOf(model), narrow, progress);
  const candidates = boundaryPeaks(curves)
    .map(({ time, cues }) => ({ time, strength: logisticOfCues(cues, CALIBRATION) }))
    .filter(({ time, strength }) => strength >= LEAST_STRENGTH && time < source.length / SAMPLE_RATE - TICK_SECONDS);
  return {
    curve: { start: 0, step: TICK_SECONDS, values: curves.boundary },
    candidates,
    threshold: THRESHOLD,
    classes: { start: FRAME_SECONDS / 2, step: FRAME_SECONDS, values: curves.classes },
  };
}
