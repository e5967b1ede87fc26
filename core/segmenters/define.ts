import { z } from 'zod';
import type { Segmentation } from '../annotation/segmentation.ts';
import type { Signal } from '../audio/signal.ts';
import type { Detection } from './detection.ts';
import type { Method } from './method.ts';
import { numberOption } from './options.ts';
import { segmentUtterances, type UtteranceOptions } from './utterances.ts';

const DEFAULT_SAMPLE_RATE = 16000;

export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export interface Definition<Shape extends z.ZodRawShape> extends Pick<Method, 'name' | 'title' | 'description'> {
  options: Shape;
  /** The tuned defaults of the options that every method has. */
  common: UtteranceOptions;
  /** The values that the paper gives. */
  paper: Partial<OptionsOf<Shape>>;
  /** The rest of the `paper` preset: our values where the paper gives none, and our own steps turned off. */
  gaps?: Partial<OptionsOf<Shape>>;
  /** For a method that has no option of this name. */
  sampleRate?: number;
  /** Gets one utterance, with no DC offset and a power of 1. */
  detect(signal: Signal, options: OptionsOf<Shape>): Detection;
}

/** A method for recordings of any length from a detector for one utterance. */
export function defineMethod<Shape extends z.ZodRawShape>(definition: Definition<Shape>): Method {
  const { name, title, description, common, paper, gaps, detect } = definition;
  const options: z.ZodObject = z.object({
    ...definition.options,
    backgroundDb: numberOption(
      common.backgroundDb,
      [0, 40],
      'Background margin (dB)',
      'Sound less than this above the background gets no boundaries. 0 treats everything as speech.',
    ),
    shiftMs: numberOption(common.shiftMs, [-20, 20], 'Shift (ms)', 'Added to the time of every boundary.'),
  });
  return {
    name,
    title,
    description,
    options,
    paper: { backgroundDb: 0, shiftMs: 0, ...paper, ...gaps },
    published: Object.keys(paper),
    sampleRate: (given) => Number(options.parse(given).sampleRate ?? definition.sampleRate ?? DEFAULT_SAMPLE_RATE),
    segment(source, given, progress): Segmentation {
      const parsed = options.parse(given) as OptionsOf<Shape> & UtteranceOptions;
      return segmentUtterances(source, parsed, (signal) => detect(signal, parsed), progress);
    },
  };
}
