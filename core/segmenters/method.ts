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
  /** The published values, where they differ from the defaults. */
  paper: MethodOptions;
  /** The rate that `segment` needs its source in. Options left out take their defaults. */
  sampleRate(options: MethodOptions): number;
  segment(source: SignalSource, options: MethodOptions, progress?: (fraction: number) => void): Segmentation;
}
