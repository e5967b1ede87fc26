import type { Segmentation } from '../annotation/segmentation.ts';
import type { SignalSource } from '../audio/signal.ts';
import { SAMPLE_RATE } from '../neural/input.ts';
import type { Model } from '../neural/model-file.ts';
import type { Method, MethodOptions } from './method.ts';
import { neuralOptions, segmentNeural } from './neural.ts';

/** A method as the registry holds it: `neural` also needs its model, which the others ignore. */
export interface RegisteredMethod extends Omit<Method, 'segment'> {
  segment(
    source: SignalSource,
    options: MethodOptions,
    progress?: (fraction: number) => void,
    model?: Model,
  ): Segmentation;
}

export const neural: RegisteredMethod = {
  name: 'neural',
  title: 'Learned model',
  description:
    'A small network trained on labelled speech. It needs the fewest corrections, and its confidence is calibrated.',
  options: neuralOptions,
  paper: {},
  published: [],
  sampleRate: () => SAMPLE_RATE,
  segment(source, options, progress, model): Segmentation {
    if (!model) throw new Error('Method neural needs a model.');
    return segmentNeural(source, neuralOptions.parse(options), model, progress);
  },
};
