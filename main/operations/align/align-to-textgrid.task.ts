import { writeAnnotation } from '../../../core/formats/index.ts';
import type { AlignInput } from './align-input.ts';
import alignRecording, { type Aligned } from './align-utterances.task.ts';
import { alignedAnnotation } from './aligned-tiers.ts';
import type { Speaker } from './speakers.ts';

export interface AlignToTextGridInput extends Omit<AlignInput, 'utterances'> {
  speakers: Speaker[];
  confidence: boolean;
}

/** Writes the text in the worker, so that the main thread never holds the intervals of a long recording. */
export default async function alignToTextGrid({
  speakers,
  confidence,
  ...input
}: AlignToTextGridInput): Promise<{ text: string; guessed: string[]; warnings: string[] }> {
  const results: Aligned[] = [];
  for (const { utterances } of speakers) results.push(await alignRecording({ ...input, utterances }, () => undefined));
  return {
    text: writeAnnotation(alignedAnnotation(speakers, results, confidence), 'textgrid').text,
    guessed: results.flatMap(({ guessed }) => guessed),
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
  };
}
