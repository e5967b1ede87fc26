import type { Segmentation } from '../../../core/annotation/segmentation.ts';
import { speechSource } from '../../../core/audio/speech-source.ts';
import { checkedOptions } from '../../../core/segmenters/checked-options.ts';
import type { MethodOptions } from '../../../core/segmenters/method.ts';
import { neural } from '../../../core/segmenters/neural-method.ts';
import { openAudio } from '../../files/audio.ts';
import { loadModel } from '../../files/model.ts';
import type { Progress } from '../pool.ts';

export interface SegmentInput {
  audioPath: string;
  channel?: number;
  method: string;
  options: MethodOptions;
  /** For `neural`; the bundled model when absent. */
  model?: Uint8Array;
}

export interface Segmented extends Segmentation {
  duration: number;
  warnings: string[];
}

export default async function segment(input: SegmentInput, progress: Progress): Promise<Segmented> {
  // The default does not wait for the other sixteen to load.
  const method =
    input.method === neural.name
      ? neural
      : (await import('../../../core/segmenters/registry.ts')).methodNamed(input.method);
  const options = checkedOptions(method, input.options);
  const reader = await openAudio(input.audioPath);
  try {
    const source = await speechSource(reader, method.sampleRate(options), input.channel);
    const model = method === neural ? loadModel(input.model) : undefined;
    return {
      ...method.segment(source, options, progress, model),
      duration: reader.info.duration,
      warnings: reader.warnings,
    };
  } finally {
    reader.close();
  }
}

declare module '../pool.ts' {
  interface Tasks {
    segment: typeof segment;
  }
}
