import type { z } from 'zod';
import type { Segmentation } from '../annotation/segmentation.ts';
import type { SignalSource } from '../audio/signal.ts';

export type MethodOptions = Record<string, unknown>;

/** A text-free method. Its schema drives the command-line flags, the settings form and the list of methods. */
export interface Method {
  name: string;
  title: string;
  description: string;
  /** Flat numbers, booleans and enums, each with a tuned default, a title and a description. */
  options: z.ZodObject;
  /** The `paper` preset: the published values, and ours where the paper gives none. */
  paper: MethodOptions;
  /** The options whose value in that preset is the paper's own. */
  published: string[];
  /** The rate that `segment` needs its source in. Options left out take their defaults. */
  sampleRate(options: MethodOptions): number;
  segment(source: SignalSource, options: MethodOptions, progress?: (fraction: number) => void): Segmentation;
  /**
   * One analysis, and from it what `segment` gives at any value of option `threshold`. A method has this if its
   * boundaries move with the threshold, so that their strengths do not trace its ROC curve.
   */
  byThreshold?(
    source: SignalSource,
    options: MethodOptions,
    progress?: (fraction: number) => void,
  ): (threshold: number) => Segmentation;
}
