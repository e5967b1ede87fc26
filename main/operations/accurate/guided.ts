import type { Span } from '../../../core/annotation/tier.ts';
import type { SignalSource } from '../../../core/audio/signal.ts';
import type { Guide, GuidedSource } from '../../../core/neural/guide.ts';
import { type MixedModel, mixedModel } from '../../../core/neural/mixture.ts';
import type { NeuralModel } from '../../../core/neural/model-file.ts';
import { blocksUnder, bytesOfBlock, guideOfBlocks, guideWithin } from '../../../core/whisper/guide-blocks.ts';
import { loadAccuratePart } from '../../files/model.ts';
import { Prerequisite } from '../../workers/task.ts';
import type { SpeakerAudio } from '../align/own-speech.ts';
import { type Accuracy, accurateTasks } from './job.ts';
import { keptBlock } from './kept-blocks.ts';
import type { GuideRequest } from './tasks.ts';

/** If the task may wait for the large model, that is asked for some guides, and the task then begins again. */
export function requireGuides({ accurate }: Accuracy, requests: GuideRequest[]): void {
  if (accurate?.encoder && requests.length > 0)
    throw new Prerequisite(accurateTasks.makeGuides, { encoder: accurate.encoder, requests });
}

function guideOf(
  source: SignalSource,
  blocks: readonly number[],
  accurate: Required<Accuracy>['accurate'],
): Guide | undefined {
  const drafted = (block: number): Uint8Array =>
    keptBlock(source, block, 'drafted') ?? new Uint8Array(bytesOfBlock(source, block));
  if (accurate.drafted) return guideWithin(guideOfBlocks(source, drafted), accurate.drafted);
  if (blocks.every((block) => keptBlock(source, block)))
    return guideOfBlocks(source, (block) => keptBlock(source, block));
  // Work that can wait gives the same result whether or not the sound was once drafted.
  if (accurate.encoder || !blocks.some((block) => keptBlock(source, block, 'drafted'))) return undefined;
  return guideOfBlocks(source, (block) => keptBlock(source, block) ?? drafted(block));
}

/** A speaker's sound with its guide, if that is at hand for the stretches that will be heard. */
export function guidedSource(
  { accurate, audioPath, channel, others = [], hasOthers }: SpeakerAudio & Accuracy,
  source: SignalSource,
  heard: readonly Partial<Span>[],
  onLack: (request: GuideRequest) => void = (request) => requireGuides({ accurate }, [request]),
): GuidedSource {
  if (!accurate) return source;
  const blocks = blocksUnder(source, heard);
  const guide = guideOf(source, blocks, accurate);
  if (guide) return { sampleRate: source.sampleRate, length: source.length, read: source.read.bind(source), guide };
  onLack({ audio: { audioPath, channel, hasOthers: hasOthers || others.length > 0 }, blocks });
  return source;
}

/** The model that hears a source: with the second network if the source has a guide. */
export function modelHearing({ guide }: Pick<GuidedSource, 'guide'>, model: NeuralModel): MixedModel {
  return guide ? mixedModel(model, loadAccuratePart().guided) : model;
}
