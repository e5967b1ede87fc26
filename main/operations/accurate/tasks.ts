// This runs wherever the large model is held.
import { encodeBlock } from '../../../core/whisper/guide-blocks.ts';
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
