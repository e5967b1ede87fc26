import type { CheckedSpan } from '../../../core/annotation/checked.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { cutSpan, type Piece, readPiece } from '../../../core/learning/cutting.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';

export interface Example extends AudioRef {
  /** Only what a person checked or imported. The rest of the recording counts as unknown. */
  spans: CheckedSpan[];
}

/** About half an hour of running speech, which bounds the memory and the time that training takes. */
export const MOST_PIECES = 600;

/** The checked material with its sound; an even sample of it where there is very much. */
export async function readPieces(examples: readonly Example[]): Promise<Piece[]> {
  const runs = examples.flatMap((example) =>
    example.spans.flatMap((span) => cutSpan(span).map((run) => ({ example, span, run }))),
  );
  const pieces: Piece[] = [];
  for (const [example, own] of Map.groupBy(evenSample(runs, MOST_PIECES), (one) => one.example)) {
    await withSpeech(example, ({ source }) =>
      pieces.push(...own.flatMap(({ span, run }) => readPiece(source, span, run) ?? [])),
    );
  }
  return pieces;
}
