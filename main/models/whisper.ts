import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { GRAPHS_VERSION } from '../../core/whisper/graphs.ts';
import { Whisper } from '../../core/whisper/whisper.ts';
import { openCheckpoint } from './checkpoint.ts';
import { onnxRuntime } from './runtime.ts';
import type { StoredModel } from './store.ts';

const loaded = new Map<string, Whisper>();

const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;

/** A model of the store, ready to run. It stays loaded for as long as this thread lives. */
export async function loadWhisper({ name, folder, sha256, derivedFolder }: StoredModel): Promise<Whisper> {
  const known = loaded.get(sha256);
  if (known) return known;
  const { config, tensors, neededBytes, close } = openCheckpoint(folder);
  const free = process.availableMemory();
  // macOS counts only unused pages as free, and gives up its caches when asked.
  if (free < neededBytes && process.platform !== 'darwin') {
    close();
    throw new InputError(
      `${name} needs about ${gigabytes(neededBytes)} of memory, and ${gigabytes(free)} is free. Close other programs, or choose a smaller model.`,
    );
  }
  const whisper = new Whisper(config, tensors, onnxRuntime(join(derivedFolder, `graphs-${GRAPHS_VERSION}`)));
  loaded.set(sha256, whisper);
  return whisper;
}
