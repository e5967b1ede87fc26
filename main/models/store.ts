import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { allRecords, damagedFile, folderOf } from './records.ts';

export { DEFAULT_RECOGNISER } from './known.ts';

export interface StoredModel {
  name: string;
  /** Holds config.json, generation_config.json, the tokenizer's files and the safetensors. */
  folder: string;
  /** Of the weights. */
  sha256: string;
  /** Where converted weights are kept. It is removed with the model. */
  derivedFolder: string;
}

/** A model by its name, or by the folder that it was taken from. Nothing is downloaded. */
export async function storedModel(name: string): Promise<StoredModel> {
  const record = allRecords().find((each) => each.name.toLowerCase() === name.toLowerCase() || name in each.sources);
  if (!record || (await damagedFile(record)))
    throw new InputError(`The model ${name} is not on this computer. Get it with:\n  juncture models get ${name}`);
  const folder = folderOf(record.name);
  return { name: record.name, folder, sha256: record.sha256, derivedFolder: join(folder, 'derived') };
}
