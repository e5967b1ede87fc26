import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { readModelFile } from '../../files/model.ts';

/** The bytes of a model file, checked to be one that both segments and aligns. */
export default function readModel(path: string): Uint8Array {
  const { bytes, model } = readModelFile(path);
  neuralModelOf(model);
  return bytes;
}
