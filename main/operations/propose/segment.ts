import type { Segmentation } from '../../../core/annotation/segmentation.ts';
import { checkedOptions } from '../../../core/segmenters/checked-options.ts';
import type { MethodOptions } from '../../../core/segmenters/method.ts';
import { neural } from '../../../core/segmenters/neural-method.ts';
import { loadModel } from '../../files/model.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import type { Progress } from '../../workers/task.ts';

export interface SegmentInput extends AudioRef {
  method: string;
  options: MethodOptions;
  /** For `neural`; the bundled model when absent. */
  model?: Uint8Array;
}

export interface Segmented extends Segmentation {
  duration: number;
  warnings: string[];
}

export async function segment(input: SegmentInput, progress: Progress): Promise<Segmented> {
  // The default does not wait for the other sixteen to load.
  const method =
    input.method === neural.name
      ? neural
      : (await import('../../../core/segmenters/registry.ts')).methodNamed(input.method);
  const options = checkedOptions(method, input.options);
  return withSound(
    input,
    ({ source, duration, warnings }) => {
      const model = method === neural ? loadModel(input.model) : undefined;
      return { ...method.segment(source, options, progress, model), duration, warnings };
    },
    method.sampleRate(options),
  );
}
