import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { channelOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import { type Adaptation, adapt } from '../../../core/learning/adapt.ts';
import {
  checkedPhones,
  type Material,
  materialOf,
  NO_MATERIAL,
  sumOfMaterial,
} from '../../../core/learning/material.ts';
import { unmixed } from '../../../core/neural/mixture.ts';
import { neuralModelOf, writeModel } from '../../../core/neural/model-file.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import { loadModel, readModelFile } from '../../files/model.ts';
import type { AudioRef } from '../../files/sound.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import { listRecordings, readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';
import { modelHearing } from '../accurate/guided.ts';
import type { Accuracy } from '../accurate/job.ts';
import type { Example, LabelledSpeech } from './examples.ts';
import { MOST_PIECES, readExamples, readPieces } from './examples.ts';

export { forcePhones, trainHmm } from './hmm-training.ts';

export async function readPackedExamples(input: {
  recording: FoundRecording;
  tier: string;
  channel?: number;
}): Promise<LabelledSpeech & { warnings: string[] }> {
  const { examples, warnings } = await readExamples(input.recording, input.tier, input.channel);
  const spans = examples.flatMap((example) => example.spans.filter(({ labelled }) => labelled));
  return {
    examples: examples.map((example) => ({ audioPath: example.audioPath, example: pack(example) })),
    labels: [...new Set(spans.flatMap(({ intervals }) => intervals.map(({ text }) => text)))],
    warnings,
  };
}

/** What has been checked in each speaker's phones in some recordings, which are given by their ids with their audio. */
export const readChecked = onProject((project, recordings: Map<number, AudioRef>): Packed<Example[]> => {
  const { phoneTier } = readSettings(project);
  const examples = [...recordings].flatMap(([id, audio]) => {
    const grid = readGrid(project, id);
    const [recording, own] = [readRecording(project, id), ownTiers(grid)];
    return checkedPhones(grid, phoneTier, recording.status === 'done').map(({ tier, spans }) => ({
      ...audio,
      channel: channelOf(own, tier, recording),
      spans,
    }));
  });
  return pack(examples);
});

/** Each open project has this thread to itself, so a recording is read again only when it has changed. */
const counted = new Map<number, { version: string; material: Material }>();

/** How much there is to learn from, up to about as much as learning takes in. */
export const countMaterial = onProject((project, _: undefined): Material => {
  const { phoneTier, wordTier } = readSettings(project);
  let total = NO_MATERIAL;
  for (const { id, revision, status, problem, boundaries, proposals, bulk } of listRecordings(project)) {
    if (total.pieces >= MOST_PIECES) break;
    if (problem || boundaries === proposals + bulk) continue;
    const version = JSON.stringify([revision, phoneTier, wordTier]);
    const count = (): Material =>
      tiersCalled(readTierInfos(project, id), phoneTier).length > 0
        ? materialOf(readGrid(project, id), { phoneTier, wordTier }, status === 'done')
        : NO_MATERIAL;
    const known = counted.get(id);
    const material = known?.version === version ? known.material : count();
    counted.set(id, { version, material });
    total = sumOfMaterial(total, material);
  }
  return total;
});

/** The bytes of a model file, checked to be one that both segments and aligns. */
export function readModel(path: string): Uint8Array {
  const { bytes, model } = readModelFile(path);
  neuralModelOf(model);
  return bytes;
}

export interface LearnInput extends Accuracy {
  examples: Example[] | Packed<Example[]>;
  /** The model to start from and to beat; the bundled one when absent. */
  base?: Uint8Array;
  seed?: number;
}

export interface Learned extends Omit<Adaptation, 'model'> {
  /** The adapted model, whether or not it is `better`. */
  model: Uint8Array;
}

export async function adaptModel(input: LearnInput, progress: Progress): Promise<Learned> {
  const { examples, base, seed = 1 } = input;
  const first = neuralModelOf(loadModel(base));
  const pieces = await readPieces(Array.isArray(examples) ? examples : unpack(examples), input);
  const guide = pieces.every((piece) => piece.guide) ? pieces[0]?.guide : undefined;
  const adaptation = await adapt(modelHearing({ guide }, first), pieces, seed, progress);
  return { ...adaptation, model: writeModel(unmixed(adaptation.model, first)) };
}
