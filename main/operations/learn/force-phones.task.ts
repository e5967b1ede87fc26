import { type BoundaryError, forcedErrors } from '../../../core/aligners/hmm/corpus.ts';
import type { HmmSet } from '../../../core/neural/model-file.ts';
import type { PackedExample } from './read-examples.task.ts';
import { eachPiece, type Labelling, withBoundaries } from './training-utterances.ts';

interface Input extends Labelling {
  examples: PackedExample[];
  sets: HmmSet[];
  /** For each system, the set that it takes each type of boundary from. */
  mappings: number[][];
}

/** The errors of each system in each example. */
export default async function forcePhones(input: Input): Promise<BoundaryError[][][]> {
  const { examples, sets, mappings } = input;
  const all: BoundaryError[][][] = [];
  for (const example of examples) {
    const own = mappings.map((): BoundaryError[] => []);
    await eachPiece(example, (piece) => {
      for (const [system, errors] of forcedErrors(withBoundaries(piece, input), sets, mappings).entries())
        own[system].push(...errors);
    });
    all.push(own);
  }
  return all;
}
