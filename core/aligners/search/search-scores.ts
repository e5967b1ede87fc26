import type { AcousticModel } from './acoustic-model.ts';
import { framesIn, THIRDS } from './acoustic-model.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import { heldSoundDiscount } from './held-sounds.ts';
import { phoneLoopScores } from './phone-loop.ts';
import type { PhoneModel, PhoneModels } from './phone-model.ts';
import type { ArcScores, ScoredFrames } from './word-tokens.ts';

export interface SearchScores extends ScoredFrames {
  /** Per frame, the score of sound that the transcript lacks. */
  garbage: Float32Array;
}

/** Phones are at least this far apart. */
const PEAK_REACH_SECONDS = 0.02;
const LIKELY_BOUNDARY = -1;

/** Per frame, the score of a boundary at its start. */
export function boundaryScores(posteriors: FramePosteriors): Float32Array {
  const {
    ticksPerFrame,
    model: { tuning },
  } = posteriors;
  const scores = new Float32Array(posteriors.frames);
  for (let frame = 0, tick = 0; frame < scores.length; frame++, tick += ticksPerFrame)
    scores[frame] =
      tuning.searchBoundary * Math.max(posteriors.boundary(tick - 1), posteriors.boundary(tick)) + tuning.searchBonus;
  return scores;
}

/** Whether `boundaryScores` have a peak at a frame, and a high one. */
export function isLikelyBoundary(scores: Float32Array, frame: number, model: AcousticModel): boolean {
  if (scores[frame] <= LIKELY_BOUNDARY) return false;
  for (let lag = 1; lag <= framesIn(model, PEAK_REACH_SECONDS); lag++)
    if (scores[frame - lag] >= scores[frame] || scores[frame + lag] > scores[frame]) return false;
  return true;
}

/**
 * What the search needs of a run of frames. Sound that the transcript lacks scores as the best sequence of any phones, less
 * `garbageMargin` a frame, so that words gain little by covering the wrong speech.
 */
export function searchScores(posteriors: FramePosteriors, phones: PhoneModels, garbageMargin: number): SearchScores {
  const { tuning, classes } = posteriors.model;
  const boundary = boundaryScores(posteriors);
  const discounted = heldSoundDiscount(posteriors, (frame) => isLikelyBoundary(boundary, frame, posteriors.model));
  const known = new Map<PhoneModel, ArcScores>();
  const scoresOf = (phone: PhoneModel): ArcScores => {
    const bias = phone.bias === undefined ? undefined : new Array(THIRDS).fill(phone.bias);
    const scores = known.get(phone) ?? {
      stay: bias,
      leave: bias,
      states: Array.from({ length: THIRDS }, (_, part) =>
        phone === phones.pause ? posteriors.part(phone, part) : discounted(posteriors.part(phone, part)),
      ),
      begins: posteriors.side(phone.begins),
      ends: posteriors.side(phone.ends),
    };
    known.set(phone, scores);
    return scores;
  };
  const loop = [phones.pause, ...classes.map(({ ipa }) => phones.of(ipa))].map(scoresOf);
  const garbage = phoneLoopScores(loop, boundary, tuning.searchSides, tuning.loopCost).map(
    (gain, frame) => gain - (posteriors.isSpeech(frame) ? garbageMargin : tuning.garbagePause),
  );
  const unknown = posteriors.side(undefined);
  const [longGarbage, shortGarbage] = [undefined, new Array(THIRDS).fill(-tuning.shortGarbage)].map(
    (bias): ArcScores => ({
      stay: bias,
      leave: bias,
      states: new Array(THIRDS).fill(garbage),
      begins: unknown,
      ends: unknown,
    }),
  );
  return {
    firstFrame: posteriors.firstFrame,
    frames: posteriors.frames,
    boundary,
    garbage,
    scoresOf(arc): ArcScores {
      if (arc.garbage) return arc.long ? longGarbage : shortGarbage;
      return scoresOf(arc.phone ? phones.ofPhone(arc.phone, arc.previous) : phones.pause);
    },
  };
}
