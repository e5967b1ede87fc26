// This runs wherever the large model is held.
import type { SignalSource } from '../../../core/audio/signal.ts';
import { draftedBlocks, encodeBlock } from '../../../core/whisper/guide-blocks.ts';
import { GUIDE_LAYERS } from '../../../core/whisper/guide-features.ts';
import type { RecogniseOptions } from '../../../core/whisper/recognise.ts';
import type { Placed } from '../../../core/whisper/windows.ts';
import { loadAccuratePart } from '../../files/model.ts';
import type { StoredModel } from '../../models/store.ts';
import { loadWhisper } from '../../models/whisper.ts';
import type { Progress } from '../../workers/task.ts';
import { type SpeakerAudio, withOwnSpeech } from '../align/own-speech.ts';
import { keepBlock, keptBlock } from './kept-blocks.ts';

/** Some blocks of a speaker's guide. */
export interface GuideRequest {
  audio: SpeakerAudio;
  blocks: number[];
}

/** Keeps the guide of a window's utterances, from the pass of the encoder that drafts them. */
export function guideKeeper(source: SignalSource, window: readonly Placed[]): RecogniseOptions['listener'] {
  return {
    layers: GUIDE_LAYERS,
    hear(layers: Float32Array[]): void {
      const blocks = draftedBlocks(loadAccuratePart(), source, window, layers, (block) =>
        keptBlock(source, block, 'drafted'),
      );
      for (const [block, bytes] of blocks) keepBlock(source, block, bytes, 'drafted');
    },
  };
}

/** Makes and keeps the blocks that are not kept already. */
export async function makeGuides(
  { encoder, requests }: { encoder: StoredModel; requests: GuideRequest[] },
  progress: Progress,
): Promise<void> {
  const whisper = await loadWhisper(encoder);
  const all = requests.reduce((sum, { blocks }) => sum + blocks.length, 0);
  let done = 0;
  const report = (): void => progress(done / all);
  for (const { audio, blocks } of requests) {
    await withOwnSpeech(audio, async ({ source }) => {
      for (const block of blocks) {
        if (!keptBlock(source, block))
          keepBlock(source, block, await encodeBlock(whisper, loadAccuratePart(), source, block, report));
        done++;
      }
    });
  }
}
