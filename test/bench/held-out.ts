// The model that a benchmark of settings is given: the file of a first network, and for --accurate that of a second.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kept } from '../../build/training/kept.ts';
import { guideBlocksOf } from '../../build/training/taught/lessons.ts';
import { type Signal, sourceOf } from '../../core/audio/signal.ts';
import type { GuidedSource } from '../../core/neural/guide.ts';
import { type MixedModel, mixedModel } from '../../core/neural/mixture.ts';
import { neuralModelOf, readAccuratePart } from '../../core/neural/model-file.ts';
import { guideOfBlocks } from '../../core/whisper/guide-blocks.ts';
import { hashOf } from '../../main/files/identity.ts';
import { readModelFile } from '../../main/files/model.ts';
import { storedModel } from '../../main/models/store.ts';
import { loadWhisper } from '../../main/models/whisper.ts';

const GUIDES = join(import.meta.dirname, '..', '..', 'node_modules', '.cache', 'held-out-guides');

const isModel = (word: string) => word.endsWith('.model');
const [firstPath, secondPath] = process.argv.slice(2).filter(isModel);
const first = neuralModelOf(readModelFile(firstPath).model);
const part = secondPath ? readAccuratePart(readFileSync(secondPath), secondPath) : undefined;
const whisper = part && (await loadWhisper(await storedModel(part.encoder.name)));

export const heldOutModel: MixedModel = part ? mixedModel(first, part.guided) : first;
export const otherArguments = process.argv.slice(2).filter((word) => !isModel(word));

/** A signal as that model hears it. */
export async function heardSource(signal: Signal): Promise<GuidedSource> {
  const source = sourceOf(signal);
  if (!part) return source;
  mkdirSync(GUIDES, { recursive: true });
  const name = `${part.guided.guideId}-${hashOf(new Uint8Array(signal.samples.slice().buffer)).slice(0, 32)}`;
  const blocks = await kept(join(GUIDES, name), () => guideBlocksOf(whisper, part, source));
  return { ...source, guide: guideOfBlocks(source, (block) => blocks[block]) };
}
