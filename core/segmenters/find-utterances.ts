import type { Span } from '../annotation/tier.ts';
import type { FoundUtterance, UtteranceLimits } from '../annotation/utterances.ts';
import { movingMean } from '../dsp/smoothing.ts';
import { mean, median } from '../dsp/statistics.ts';
import { FRAME_SECONDS } from '../neural/input.ts';
import { joinSpans } from './activity.ts';

const SMOOTHING_REACH = 2;
/** An utterance needs this long in which speech is all but certain. A click or a note has less. */
const SURE = { chance: 0.9, seconds: 0.1 };
/**
 * Of music and noise that pass for speech, the network is seldom as sure as of speech. So an utterance needs this median
 * chance where it seems to be speech, or else `SURE.seconds` at the higher chance, since speech may run into music.
 */
const UNLIKE_MUSIC = { median: 0.93, chance: 0.99 };
/** Room for the weak sounds at either end, which another voice may mask. */
const PADDING_SECONDS = 0.16;
/** A cut is placed where there is least speech over this many frames to either side. */
const CUT_REACH = 15;

const toFrame = (seconds: number): number => Math.round(seconds / FRAME_SECONDS);

function runsOfSpeech(speech: Float32Array): Span[] {
  const runs: Span[] = [];
  speech.forEach((chance, frame) => {
    if (chance < 0.5) return;
    if (speech[frame - 1] >= 0.5) runs[runs.length - 1].end = (frame + 1) * FRAME_SECONDS;
    else runs.push({ start: frame * FRAME_SECONDS, end: (frame + 1) * FRAME_SECONDS });
  });
  return runs;
}

function isUnlikeMusic(chances: Float32Array): boolean {
  const speech = chances.filter((chance) => chance >= 0.5);
  const certain = speech.filter((chance) => chance >= UNLIKE_MUSIC.chance);
  return certain.length >= toFrame(SURE.seconds) || median(speech) >= UNLIKE_MUSIC.median;
}

/** Cuts a span at its clearest pauses, away from its ends, until no piece is too long. */
function cutShort(span: Span, slow: Float32Array, longestSeconds: number): Span[] {
  const length = span.end - span.start;
  if (length <= longestSeconds) return [span];
  let cut = toFrame(span.start + length / 5);
  for (let frame = cut; frame < toFrame(span.end - length / 5); frame++) if (slow[frame] < slow[cut]) cut = frame;
  const time = cut * FRAME_SECONDS;
  return [
    { start: span.start, end: time },
    { start: time, end: span.end },
  ].flatMap((piece) => cutShort(piece, slow, longestSeconds));
}

/** The utterances in a track of the chance of speech per frame. */
export function utterancesIn(
  chances: Float32Array,
  duration: number,
  { leastPauseSeconds, longestSeconds }: UtteranceLimits,
): FoundUtterance[] {
  const speech = movingMean(chances, SMOOTHING_REACH);
  const slow = movingMean(chances, CUT_REACH);
  const within = ({ start, end }: Span): Float32Array => speech.subarray(toFrame(start), toFrame(end));
  const padding = Math.min(PADDING_SECONDS, 0.4 * leastPauseSeconds);
  const rounded = (time: number): number => Math.min(duration, Math.max(0, Math.round(time * 1000) / 1000));
  return joinSpans(runsOfSpeech(speech), leastPauseSeconds - FRAME_SECONDS / 2)
    .filter((span) => within(span).filter((chance) => chance >= SURE.chance).length >= toFrame(SURE.seconds))
    .filter(({ start, end }) => isUnlikeMusic(chances.subarray(toFrame(start), toFrame(end))))
    .map(({ start, end }) => ({ start: rounded(start - padding), end: rounded(end + padding) }))
    .flatMap((span) => cutShort(span, slow, longestSeconds))
    .map((span) => ({ start: rounded(span.start), end: rounded(span.end), confidence: mean(within(span)) }));
}
