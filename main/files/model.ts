import { readFileSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';
import { type AccuratePart, type Model, readAccuratePart, readModel } from '../../core/neural/model-file.ts';
import { openFile } from './file-source.ts';

/** Far above any real model; it stops a recording given by mistake from being read whole. */
const MOST_MODEL_BYTES = 64 * 2 ** 20;

let bundled: Model | undefined;
let accurate: AccuratePart | undefined;
let latest: { bytes: Uint8Array; model: Model } | undefined;

export const bundledModelBytes = (): Uint8Array =>
  readFileSync(new URL('../../core/neural/bundled.model', import.meta.url));

/** The model in `bytes`, or the bundled one. The latest is kept, since every task of a batch brings the same. */
export function loadModel(bytes?: Uint8Array): Model {
  if (!bytes) {
    bundled ??= readModel(bundledModelBytes(), 'The bundled model');
    return bundled;
  }
  if (!latest || Buffer.compare(latest.bytes, bytes) !== 0) {
    latest = { bytes: new Uint8Array(bytes), model: readModel(bytes, 'The model') };
  }
  return latest.model;
}

export function loadAccuratePart(): AccuratePart {
  accurate ??= readAccuratePart(
    readFileSync(new URL('../../core/neural/accurate.model', import.meta.url)),
    'The bundled second network',
  );
  return accurate;
}

/** A model file, checked. Tasks take its `bytes`. */
export function readModelFile(path: string): { bytes: Uint8Array; model: Model } {
  const file = openFile(path);
  try {
    if (file.size > MOST_MODEL_BYTES) throw new InputError(`${path}: this is too large to be a Juncture model.`);
    const bytes = file.read(0, file.size);
    return { bytes, model: readModel(bytes, path) };
  } finally {
    file.close();
  }
}
