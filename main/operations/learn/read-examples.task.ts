import type { FoundRecording } from '../../files/corpus.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import type { Example } from './pieces.ts';
import { readExamples } from './read-example.ts';

/** The labels of many hours stay small in this form, and all workers share them. */
export interface PackedExample {
  audioPath: string;
  example: Packed<Example>;
}

export interface LabelledSpeech {
  examples: PackedExample[];
  /** Each label of the spans that are labelled, once. */
  labels: string[];
}

export default async function readPackedExamples(input: {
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
