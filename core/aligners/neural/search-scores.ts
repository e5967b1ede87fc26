import { CLASS_SYMBOLS, PARTS, TICKS_PER_FRAME } from '../../neural/outputs.ts';
import type { ArcScores, ScoredFrames } from '../word-tokens.ts';
import type { Evidence } from './evidence.ts';
import { phoneLoopScores } from './phone-loop.ts';
import { PAUSE, type PhoneModel, type PhoneModels } from './phone-model.ts';
import { TUNING } from './tuning.ts';

export interface SearchScores extends ScoredFrames {
  /** Per frame, the score of sound that the script lacks. */
  stray: Float32Array;
}

/** Phones are at least this many frames apart. */
const PEAK_REACH_FRAMES = 2;

/** Per frame, the score of a boundary at its start. */
export function boundaryScores(evidence: Evidence): Float32Array {
  const scores = new Float32Array(evidence.frames);
  for (let frame = 0, tick = 0; frame < scores.length; frame++, tick += TICKS_PER_FRAME)
    scores[frame] =
      TUNING.searchBoundary * Math.max(evidence.boundary(tick - 1), evidence.boundary(tick)) + TUNING.searchBonus;
  return scores;
}

export function isPeak(scores: Float32Array, frame: number): boolean {
  for (let lag = 1; lag <= PEAK_REACH_FRAMES; lag++)
    if (scores[frame - lag] >= scores[frame] || scores[frame + lag] > scores[frame]) return false;
  return true;
}

/**
 * What the search needs of a run of frames. Sound that the script lacks scores as the best sequence of any phones, less
 * `strayMargin` a frame, so that words gain little by covering the wrong speech.
 */
export function searchScores(evidence: Evidence, phones: PhoneModels, strayMargin: number): SearchScores {
  const boundary = boundaryScores(evidence);
  const known = new Map<PhoneModel, ArcScores>();
  const scoresOf = (phone: PhoneModel): ArcScores => {
    const bias = phone === PAUSE ? new Array(PARTS).fill(TUNING.searchPause) : undefined;
    const scores = known.get(phone) ?? {
      stay: bias,
      leave: bias,
      states: Array.from({ length: PARTS }, (_, part) => evidence.part(phone, part)),
      begins: evidence.side(phone.begins),
      ends: evidence.side(phone.ends),
    };
    known.set(phone, scores);
    return scores;
  };
  const loop = [PAUSE, ...CLASS_SYMBOLS.map((ipa) => phones.of(ipa))].map(scoresOf);
  const stray = phoneLoopScores(loop, boundary, TUNING.searchSides, TUNING.loopCost).map(
    (gain, frame) => gain - (evidence.isSpeech(frame) ? strayMargin : TUNING.strayPause),
  );
  const unknown = evidence.side(undefined);
  const [longStray, shortStray] = [undefined, new Array(PARTS).fill(-TUNING.shortStray)].map(
    (bias): ArcScores => ({
      stay: bias,
      leave: bias,
      states: new Array(PARTS).fill(stray),
      begins: unknown,
      ends: unknown,
    }),
  );
  return {
    firstFrame: evidence.firstFrame,
    frames: evidence.frames,
    boundary,
    stray,
    scoresOf(arc): ArcScores {
      if (arc.stray) return arc.long ? longStray : shortStray;
      return scoresOf(arc.phone ? phones.of(arc.phone.ipa, arc.previous) : PAUSE);
    },
  };
}
