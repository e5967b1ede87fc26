import { align } from '../../../core/aligners/align.ts';
import type { CorpusFit } from '../../../core/aligners/neural/corpus-fit.ts';
import { scriptOfPhones } from '../../../core/aligners/transcript-to-phones.ts';
import { notationOf } from '../../../core/phones/notation.ts';
import { loadModel } from '../../files/model.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';
import { type Constant, unpackConstant } from '../../workers/packed.ts';

export interface RealignInput extends AudioRef {
  model?: Uint8Array;
  fit?: Constant<CorpusFit>;
  /** `labels` are those of the intervals between two fixed boundaries; a blank is a pause. */
  stretches: { start: number; end: number; labels: string[] }[];
}

/** For each stretch, the boundaries between its labels. */
export default function realign(input: RealignInput): Promise<{ time: number; confidence: number }[][]> {
  const model = loadModel(input.model);
  const notation = notationOf(input.stretches.flatMap(({ labels }) => labels));
  return withSpeech(input, async ({ source }) => {
    const results: { time: number; confidence: number }[][] = [];
    for (const { start, end, labels } of input.stretches) {
      const { script } = scriptOfPhones(labels.length > 1 ? labels : [], notation);
      const { placed } = await align(source, script, { start, end }, model, {
        findGaps: false,
        fit: input.fit && unpackConstant(input.fit),
      });
      results.push(placed.slice(1).map(({ start: time, confidence }) => ({ time, confidence })));
    }
    return results;
  });
}
