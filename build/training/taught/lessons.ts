// The transcribed speech, with what the mixture makes of it as recorded. That is costly, so it is made once.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { resample } from '../../../core/audio/resample.ts';
import { type SignalSource, sourceOf } from '../../../core/audio/signal.ts';
import { logistic, logit } from '../../../core/dsp/logistic.ts';
import type { LabelledClip } from '../../../core/learning/labelled-clip.ts';
import type { FrameTimes, GuidedSource } from '../../../core/neural/guide.ts';
import { FRAME_SECONDS, SAMPLE_RATE, TICK_SECONDS } from '../../../core/neural/input.ts';
import { type MixedModel, mixedModel } from '../../../core/neural/mixture.ts';
import { type AccuratePart, neuralModelOf } from '../../../core/neural/model-file.ts';
import { OUTPUT, TICKS_PER_FRAME } from '../../../core/neural/outputs.ts';
import { frameCount, runNetwork } from '../../../core/neural/run-network.ts';
import { blocksUnder, encodeBlock, guideOfBlocks } from '../../../core/whisper/guide-blocks.ts';
import type { Whisper } from '../../../core/whisper/whisper.ts';
import { loadAccuratePart, loadModel } from '../../../main/files/model.ts';
import { storedModel } from '../../../main/models/store.ts';
import { loadWhisper } from '../../../main/models/whisper.ts';
import type { TranscribedSet } from '../../../test/support/shared.ts';
import { saved, saveUnlessThere } from '../kept.ts';
import { modelLabelled, readTranscribed, surePhones, type TranscribedClip } from '../transcribed.ts';
import { LESSONS } from './recipe.ts';

/** Its phones are those that the mixture is sure of when it aligns the transcript. */
export interface Lesson extends LabelledClip {
  /** Every chance that the mixture gave, laid out as `OUTPUT`, as 255 times its square root. */
  roots: Uint8Array;
}

export async function guideBlocksOf(whisper: Whisper, part: AccuratePart, source: SignalSource): Promise<Uint8Array[]> {
  const blocks: Uint8Array[] = [];
  for (const block of blocksUnder(source, [{}])) blocks.push(await encodeBlock(whisper, part, source, block));
  return blocks;
}

function rootsOf(source: GuidedSource, mixture: MixedModel): Uint8Array {
  const roots = new Uint8Array(frameCount(source) * OUTPUT.width);
  for (const { firstFrame, output } of runNetwork(source, mixture)) {
    for (let i = 0; i < output.length; i++) {
      const chance = i % OUTPUT.width < OUTPUT.state ? logistic(output[i]) : output[i];
      roots[firstFrame * OUTPUT.width + i] = Math.round(255 * Math.sqrt(chance));
    }
  }
  return roots;
}

const CHANCE_OF_ROOT = Float32Array.from({ length: 256 }, (_, root) => (root / 255) ** 2);

/** What the mixture predicted, read by straight lines at the frames and ticks of an example. It is laid out as `OUTPUT`. */
export function teacherOver({ roots }: Lesson, { start, step, frames }: FrameTimes): Float32Array {
  const known = roots.length / OUTPUT.width;
  const around = (position: number, count: number): [number, number, number] => {
    const within = Math.max(0, Math.min(count - 1, position));
    return [Math.floor(within), Math.ceil(within), within % 1];
  };
  const chance = (earlier: number, later: number, share: number): number =>
    (1 - share) * CHANCE_OF_ROOT[roots[earlier]] + share * CHANCE_OF_ROOT[roots[later]];
  const tickAt = (tick: number): number => Math.floor(tick / TICKS_PER_FRAME) * OUTPUT.width + (tick % TICKS_PER_FRAME);
  const teacher = new Float32Array(frames * OUTPUT.width);
  for (let tick = 0; tick < frames * TICKS_PER_FRAME; tick++) {
    const [earlier, later, share] = around(
      (start + (tick * step) / TICKS_PER_FRAME) / TICK_SECONDS,
      known * TICKS_PER_FRAME,
    );
    for (const head of [OUTPUT.boundary, OUTPUT.narrow])
      teacher[tickAt(tick) + head] = logit(chance(tickAt(earlier) + head, tickAt(later) + head, share));
  }
  for (let frame = 0; frame < frames; frame++) {
    const [earlier, later, share] = around((start + (frame + 0.5) * step) / FRAME_SECONDS - 0.5, known);
    for (let i = OUTPUT.state; i < OUTPUT.width; i++)
      teacher[frame * OUTPUT.width + i] = chance(earlier * OUTPUT.width + i, later * OUTPUT.width + i, share);
  }
  return teacher;
}

const SETS = Object.keys(LESSONS) as (keyof typeof LESSONS)[];
const pathsOf = (folder: string, set: TranscribedSet): string[] =>
  Array.from({ length: LESSONS[set].shards }, (_, shard) => join(folder, `${set}-${shard}`));

/** Makes whatever `folder` does not have already. */
export async function makeLessons(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const [first, part] = [neuralModelOf(loadModel()), loadAccuratePart()];
  const whisper = await loadWhisper(await storedModel(part.encoder.name));
  const mixture = mixedModel(first, part.guided);

  async function lessonOf(clip: TranscribedClip, sampleRate: number): Promise<Lesson> {
    // Long pauses would cost the encoder's time, and teach little.
    const spoken = modelLabelled([clip], first).at(0) ?? clip;
    const { samples } = await resample({ samples: spoken.samples.slice(), sampleRate }, SAMPLE_RATE);
    const sound = sourceOf({ samples, sampleRate: SAMPLE_RATE });
    const blocks = await guideBlocksOf(whisper, part, sound);
    const source = { ...sound, guide: guideOfBlocks(sound, (block) => blocks[block]) };
    const phones = surePhones(source, clip.transcript, mixture)?.phones ?? [];
    return { samples, phones, roots: rootsOf(source, mixture) };
  }

  async function lessonsOfShard(set: TranscribedSet, shard: number): Promise<Lesson[]> {
    const { shards, rates } = LESSONS[set];
    const lessons: Lesson[] = [];
    for (const clip of await readTranscribed(set, shard, shards))
      for (const rate of rates) lessons.push(await lessonOf(clip, rate));
    const minutes = lessons.reduce((sum, { samples }) => sum + samples.length, 0) / SAMPLE_RATE / 60;
    console.error(`${set}, part ${shard + 1} of ${shards}: ${minutes.toFixed(1)} minutes`);
    return lessons;
  }

  for (const set of SETS)
    for (const [shard, path] of pathsOf(folder, set).entries())
      await saveUnlessThere(path, () => lessonsOfShard(set, shard));
}

export function readLessons(folder: string): Map<TranscribedSet, Lesson[]> {
  return new Map(SETS.map((set) => [set, pathsOf(folder, set).flatMap((path) => saved<Lesson[]>(path))]));
}
