import type { DoubtRow } from '../../../core/formats/doubts-table.ts';
import { Fitting } from '../../../core/formats/losses.ts';
import { writeTextGrid } from '../../../core/formats/textgrid-writer.ts';
import type { AlignInput } from './align-input.ts';
import { alignSpeakers } from './align-speakers.ts';
import { alignedAnnotation } from './aligned-tiers.ts';
import type { Speaker } from './speakers.ts';

export interface AlignToTextGridInput extends Omit<AlignInput, 'utterances'> {
  speakers: Speaker[];
  confidence: boolean;
}

export interface AlignedFile {
  text: string;
  guessed: string[];
  warnings: string[];
  doubts: Omit<DoubtRow, 'file'>[];
}

/** Writes the text in the worker, so that the main thread never holds the intervals of a long recording. */
export default async function alignToTextGrid({
  speakers,
  confidence,
  ...input
}: AlignToTextGridInput): Promise<AlignedFile> {
  const results = await alignSpeakers(input, speakers, () => undefined);
  return {
    text: writeTextGrid(alignedAnnotation(speakers, results, confidence), new Fitting('A TextGrid'), 'long'),
    guessed: [...new Set(results.flatMap(({ guessed }) => guessed))],
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
    doubts: results.flatMap(({ doubts }, index) =>
      doubts.map((doubt) => ({ ...doubt, speaker: speakers[index].name ?? '' })),
    ),
  };
}
