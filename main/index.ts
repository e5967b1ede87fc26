// The export `juncture`. Whatever is exported here is promised for good.
import '../core/old-node.ts';

export type {
  Annotation,
  AnnotationTier,
  EvaluateOptions,
  Interval,
  IntervalTier,
  Point,
  PointTier,
  Scores,
} from '../core/index.ts';
export { evaluate, InputError } from '../core/index.ts';
export {
  type Audio,
  openAudio,
  type ReadOptions,
  readAnnotation,
  type WriteOptions,
  writeAnnotation,
} from './library/files.ts';
export type { AlignOptions, MeasureOptions, RunOptions, SegmentOptions, TranscribeOptions } from './library/options.ts';
export {
  type Aligned,
  align,
  type Doubt,
  type Measurement,
  measure,
  type Segmented,
  segment,
  type Transcribed,
  transcribe,
} from './library/speech.ts';
