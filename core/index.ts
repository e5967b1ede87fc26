// The export `juncture/core`, which needs no Node and runs in a browser. Whatever is exported here is promised for good.
import './old-node.ts';
import type { Annotation } from './annotation/annotation.ts';
import { checkAnnotation } from './annotation/well-formed.ts';
import { InputError } from './errors.ts';
import { WRITABLE_FORMATS, type WritableFormat } from './formats/format-list.ts';
import { readAnnotation, writeAnnotation } from './formats/index.ts';
import { allows, DEFAULT_TOLERANCE_MS, describeRule } from './options.ts';
import { type Report as Scores, evaluate as scorePairs } from './scoring/report.ts';
import { proposedTier, referenceTiers } from './scoring/tier-pairs.ts';

export type { Annotation, AnnotationTier, Interval, IntervalTier, Point, PointTier } from './annotation/annotation.ts';
export type { Scores };
export { InputError };

/** Reads the content of an annotation file of any format. `name` is what messages call it, and its extension helps to tell the format. */
export function parseAnnotation(
  content: string | Uint8Array,
  name = 'The annotation',
): { annotation: Annotation; warnings: string[] } {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const { annotation, warnings } = readAnnotation(bytes, name);
  return { annotation, warnings };
}

/** The text of a file, to be saved as UTF-8. The warnings say what the format cannot hold. */
export function formatAnnotation(
  annotation: Annotation,
  format: WritableFormat = 'textgrid',
): { text: string; warnings: string[] } {
  checkAnnotation(annotation);
  const formats = WRITABLE_FORMATS.map(({ id }) => id);
  if (!formats.includes(format))
    throw new InputError(`There is no format "${format}". Choose from ${formats.join(', ')}.`);
  const { text, losses, remarks } = writeAnnotation(annotation, format);
  return { text, warnings: [...losses, ...remarks] };
}

export interface EvaluateOptions {
  /** The reference's tier. By default it is `phones`, each speaker's phones, or the only one. */
  tier?: string;
  /** By default the same name, or else `phones`. */
  proposedTier?: string;
  /** How far a boundary may be off, in ms; by default 20. */
  tolerance?: number;
}

/** Scores boundaries against a reference. Shares are from 0 to 1, and times in seconds. */
export function evaluate(reference: Annotation, proposed: Annotation, options: EvaluateOptions = {}): Scores {
  const { tolerance = DEFAULT_TOLERANCE_MS } = options;
  if (!allows('toleranceMs', tolerance))
    throw new InputError(`The tolerance must be ${describeRule('toleranceMs')}, in ms.`);
  for (const annotation of [reference, proposed]) checkAnnotation(annotation);
  const [references, answers] = [
    { path: 'The reference', annotation: reference },
    { path: 'The proposal', annotation: proposed },
  ].map((file) => [() => ({ ...file, warnings: [] })]);
  const pairs = referenceTiers(references, options.tier).tiers.map(({ tier, stem }) => ({
    reference: tier,
    proposed: proposedTier(answers, stem, options).tier,
  }));
  return scorePairs(pairs, tolerance / 1000);
}
