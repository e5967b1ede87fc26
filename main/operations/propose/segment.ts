import type { Point } from '../../../core/annotation/annotation.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import type { Segmentation } from '../../../core/annotation/segmentation.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { type Grid, type Mark, tierNamed } from '../../../core/annotation/tier.ts';
import type { GuidedSource } from '../../../core/neural/guide.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { checkedOptions } from '../../../core/segmenters/checked-options.ts';
import type { MethodOptions } from '../../../core/segmenters/method.ts';
import { neural } from '../../../core/segmenters/neural-method.ts';
import { loadModel } from '../../files/model.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import type { Analysis } from '../../project/analyses.ts';
import type { Settings } from '../../project/settings.ts';
import type { Progress } from '../../workers/task.ts';
import { guidedSource, modelHearing } from '../accurate/guided.ts';
import type { Accuracy } from '../accurate/job.ts';

export type Choice = Pick<Settings, 'method' | 'options' | 'threshold'>;

export interface SegmentInput extends AudioRef, Accuracy {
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
    ({ source: sound, duration, warnings }) => {
      const source: GuidedSource = method === neural ? guidedSource(input, sound, [{ start: 0 }]) : sound;
      const model = method === neural ? modelHearing(source, neuralModelOf(loadModel(input.model))) : undefined;
      return { ...method.segment(source, options, progress, model), duration, warnings };
    },
    method.sampleRate(options),
  );
}

/** The marks of the tier of utterances that a speaker's tier is named after. */
export function utteranceMarksOf(grid: Grid, tierName: string): readonly Mark[] | undefined {
  const spoken = tierNamed(grid, speakerOfTier(tierName));
  return spoken?.role === 'utterances' ? spoken.marks : undefined;
}

/** The analysis without what lies outside a speaker's utterances, which is someone else's voice. */
export function withOwnCandidates<Found extends Pick<Analysis, 'candidates'>>(
  analysis: Found,
  utterances: readonly Point[] | undefined,
): Found {
  if (!utterances) return analysis;
  const isOwn = ({ time }: { time: number }): boolean => utterances[indexAt(utterances, time)]?.text.trim() !== '';
  return { ...analysis, candidates: analysis.candidates.filter(isOwn) };
}
