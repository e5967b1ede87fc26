import { type Adaptation, adapt } from '../../../core/learning/adapt.ts';
import { neuralModelOf, writeModel } from '../../../core/neural/model-file.ts';
import { loadModel } from '../../files/model.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { type Example, readPieces } from './pieces.ts';

export interface LearnInput {
  examples: Example[] | Packed<Example[]>;
  /** The model to start from and to beat; the bundled one when absent. */
  base?: Uint8Array;
  seed?: number;
}

export interface Learned extends Omit<Adaptation, 'model'> {
  /** The adapted model, whether or not it is `better`. */
  model: Uint8Array;
}

export default async function learn({ examples, base, seed = 1 }: LearnInput, progress: Progress): Promise<Learned> {
  const adaptation = await adapt(
    neuralModelOf(loadModel(base)),
    await readPieces(Array.isArray(examples) ? examples : unpack(examples)),
    seed,
    progress,
  );
  return { ...adaptation, model: writeModel(adaptation.model) };
}
