// The frames of one sound are not so many witnesses: they repeat each other. Counted one by one, a drawn-out vowel that is
// heard as its neighbour would cost a word more than to call it speech that the transcript lacks.
import { framesIn } from './acoustic-model.ts';
import type { FramePosteriors } from './frame-posteriors.ts';

/**
 * Gives a function that draws a phone's scores towards those of the right phone, wherever speech goes on for long with
 * no likely boundary. Such a stretch then counts for as much as one of `tuning.heldSeconds`.
 */
export function heldSoundDiscount(
  posteriors: FramePosteriors,
  isBoundary: (frame: number) => boolean,
): (scores: Float32Array) => Float32Array {
  const { model, frames, expected } = posteriors;
  const counted = framesIn(model, model.tuning.heldSeconds);
  const held: { start: number; end: number }[] = [];
  for (let start = 0, frame = 0; frame <= frames; frame++) {
    const isSpeech = frame < frames && posteriors.isSpeech(frame);
    if (isSpeech && !isBoundary(frame)) continue;
    if (frame - start > counted) held.push({ start, end: frame });
    start = isSpeech ? frame : frame + 1;
  }
  return (scores) => {
    const discounted = held.length > 0 ? scores.slice() : scores;
    for (const { start, end } of held) {
      const weight = counted / (end - start);
      for (let frame = start; frame < end; frame++)
        discounted[frame] = expected[frame] + weight * (scores[frame] - expected[frame]);
    }
    return discounted;
  };
}
