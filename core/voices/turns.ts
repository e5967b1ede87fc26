// Who speaks when: shares out utterances by voice, and cuts one where its speaker changes.
import { middleOf, type Span } from '../annotation/tier.ts';
import type { SpeakerCount } from '../annotation/utterances.ts';
import { prefixSums } from '../dsp/smoothing.ts';
import { mean } from '../dsp/statistics.ts';
import { clusterVoices, indexOfMost, type Piece, type Voices } from './clustering.ts';
import { STEP_SECONDS } from './features.ts';
import { EMBEDDING_WIDTH, embeddingAt, isOverlapAt, speechAt, stepsOf, timeOfStep, type VoiceTrack } from './track.ts';
import type { Turn, VoicedUtterance } from './voiced.ts';

const PIECE_STEPS = { least: 5, most: 15 };
/** A piece is made of steps that are surely speech, and does not reach across so many that are not. */
const CLEAR = { speech: 0.6, pauseSteps: 3 };

// Evidence is measured so that a step of one speaker's usual voice gives them 1 over the nearest other.
/** No one step speaks against a speaker by more than this. */
const MOST_AGAINST = 2;
/** Voices that lie nearer than this give less evidence. */
const LEAST_DISTANCE = 20;
/** What a change of speaker within an utterance must gain. */
const CHANGE_COST = { inSpeech: 2.5, inPause: 1.1 };
/** A choice is unsure if its speaker leads by less than this in a step, or in all. */
const SURE = { perStep: 0.4, inAll: 2 };
/** The silence that a turn keeps beside its outermost word, where there is a cut. */
const PADDING_SECONDS = 0.16;
const LEAST_OVERLAP_STEPS = 3;

/** The least part of an utterance that has a speaker: a word, a step, or the whole of a text that is not aligned. */
interface Unit extends Span {
  evidence: number[];
  /** How many steps of speech it has. */
  speech: number;
}

/** Cuts a run of steps where its two parts differ most, until all are short. Few pieces then hold two voices. */
function cutAtChanges(track: VoiceTrack, run: readonly number[]): (readonly number[])[] {
  if (run.length <= PIECE_STEPS.most) return [run];
  const sums = prefixSums(
    run.flatMap((step) => [...embeddingAt(track, step)]),
    EMBEDDING_WIDTH,
  );
  let best = { cut: PIECE_STEPS.least, scatter: 0 };
  for (let cut = PIECE_STEPS.least; cut <= run.length - PIECE_STEPS.least; cut++) {
    let scatter = 0;
    for (let i = 0; i < EMBEDDING_WIDTH; i++)
      scatter += (sums[cut * EMBEDDING_WIDTH + i] - (sums[run.length * EMBEDDING_WIDTH + i] * cut) / run.length) ** 2;
    scatter /= cut * (run.length - cut);
    if (scatter > best.scatter) best = { cut, scatter };
  }
  return [run.slice(0, best.cut), run.slice(best.cut)].flatMap((part) => cutAtChanges(track, part));
}

function piecesOf(track: VoiceTrack, utterance: VoicedUtterance): Piece[] {
  const runs: number[][] = [];
  for (const step of stepsOf(track, utterance)) {
    if (speechAt(track, step) < CLEAR.speech || isOverlapAt(track, step)) continue;
    const run = runs.at(-1);
    if (run && step - run[run.length - 1] <= CLEAR.pauseSteps) run.push(step);
    else runs.push([step]);
  }
  // All that is known of a speaker may be one short word.
  const leastSteps = utterance.isChosen ? 2 : PIECE_STEPS.least;
  return runs
    .filter((run) => run.length >= leastSteps)
    .flatMap((run) => cutAtChanges(track, run))
    .map((steps) => {
      const embedding = new Float64Array(EMBEDDING_WIDTH);
      for (const step of steps)
        for (const [i, value] of embeddingAt(track, step).entries()) embedding[i] += value / steps.length;
      return { embedding, speaker: utterance.speaker, isChosen: utterance.isChosen };
    });
}

function unitOf(track: VoiceTrack, voices: Voices, span: Span): Unit {
  const scale = Math.max(LEAST_DISTANCE, mean(voices.distances.filter(Number.isFinite))) / 2;
  const unit = { ...span, evidence: voices.distances.map(() => 0), speech: 0 };
  for (const step of stepsOf(track, span)) {
    const share = (Math.min(span.end, timeOfStep(step + 1)) - Math.max(span.start, timeOfStep(step))) / STEP_SECONDS;
    const weight = share * speechAt(track, step) ** 2;
    const scores = voices.scores(embeddingAt(track, step));
    const best = Math.max(...scores);
    for (const [k, score] of scores.entries())
      unit.evidence[k] -= weight * Math.min(MOST_AGAINST, (best - score) / scale);
    unit.speech += weight;
  }
  return unit;
}

function spansOf(track: VoiceTrack, { start, end, words }: VoicedUtterance): readonly Span[] {
  const spans =
    words ??
    stepsOf(track, { start, end }).map((step) => ({
      start: Math.max(start, timeOfStep(step)),
      end: Math.min(end, timeOfStep(step + 1)),
    }));
  return spans.length > 0 ? spans : [{ start, end }];
}

function changeCost(track: VoiceTrack, before: Span, after: Span): number {
  const around = stepsOf(track, { start: before.end - STEP_SECONDS, end: after.start + STEP_SECONDS });
  const silence = around.reduce((sum, step) => sum + 1 - speechAt(track, step), 0);
  return CHANGE_COST.inSpeech + Math.min(1, silence / 2) * (CHANGE_COST.inPause - CHANGE_COST.inSpeech);
}

/** The speaker of each unit, by Viterbi's search. */
function likeliestSpeakers(track: VoiceTrack, units: readonly Unit[]): number[] {
  let totals = units[0].evidence;
  const cameFrom = units.slice(1).map((unit, i) => {
    const leader = indexOfMost(totals);
    const changed = totals[leader] - changeCost(track, units[i], unit);
    const from = totals.map((total, k) => (total >= changed ? k : leader));
    totals = totals.map((total, k) => Math.max(total, changed) + unit.evidence[k]);
    return from;
  });
  const speakers = [indexOfMost(totals)];
  for (const from of cameFrom.reverse()) speakers.push(from[speakers[speakers.length - 1]]);
  return speakers.reverse();
}

function overlapsUntil(track: VoiceTrack, end: number): Span[] {
  const runs: number[][] = [];
  for (const step of stepsOf(track, { start: 0, end }).filter((each) => isOverlapAt(track, each))) {
    if (runs.at(-1)?.at(-1) === step - 1) runs[runs.length - 1].push(step);
    else runs.push([step]);
  }
  return runs
    .filter((run) => run.length >= LEAST_OVERLAP_STEPS)
    .map((run) => ({ start: timeOfStep(run[0]), end: Math.min(end, timeOfStep(run[run.length - 1] + 1)) }));
}

function turnsOf(track: VoiceTrack, voices: Voices, utterance: VoicedUtterance, overlaps: readonly Span[]): Turn[] {
  const units = spansOf(track, utterance).map((span) => unitOf(track, voices, span));
  const speakers = likeliestSpeakers(track, units);
  const firsts = [...speakers.keys()].filter((i) => speakers[i] !== speakers[i - 1]);
  const padding = (next: number): number => Math.min(PADDING_SECONDS, (units[next].start - units[next - 1].end) / 2);
  const padded = (time: number, by: number): number => (by === 0 ? time : Math.round((time + by) * 1e6) / 1e6);
  return firsts.map((first, index) => {
    const next = firsts[index + 1] ?? units.length;
    const [own, speaker] = [units.slice(first, next), speakers[first]];
    const totals = own[0].evidence.map((_, k) => own.reduce((sum, { evidence }) => sum + evidence[k], 0));
    const lead = totals[speaker] - Math.max(...totals.toSpliced(speaker, 1));
    const speech = own.reduce((sum, unit) => sum + unit.speech, 0);
    const start = first > 0 ? padded(units[first].start, -padding(first)) : utterance.start;
    const end = next < units.length ? padded(units[next - 1].end, padding(next)) : utterance.end;
    return {
      start,
      end,
      speaker,
      firstWord: utterance.words ? first : 0,
      isUnsure: lead < Math.max(SURE.inAll, SURE.perStep * speech),
      overlaps: overlaps.filter((overlap) => middleOf(overlap) >= start && middleOf(overlap) < end),
    };
  });
}

export interface Separation {
  /** For each utterance, its turns in order. One whose speaker a person chose has none. */
  turns: Turn[][];
  /** False if some of the voices are so much alike that they may be one person's. */
  areDistinct: boolean;
}

/** Speakers keep the numbers that the utterances give them. If none does, they are numbered in the order of first speaking. */
export function separateVoices(
  track: VoiceTrack,
  utterances: readonly VoicedUtterance[],
  count: SpeakerCount,
): Separation {
  const pieces = utterances.flatMap((utterance) => piecesOf(track, utterance));
  if (pieces.length === 0) {
    const whole = ({ start, end, speaker = 0, isChosen }: VoicedUtterance): Turn[] =>
      isChosen ? [] : [{ start, end, speaker, firstWord: 0, isUnsure: count !== 1, overlaps: [] }];
    return { turns: utterances.map(whole), areDistinct: true };
  }
  const voices = clusterVoices(pieces, count);
  const end = utterances.reduce((last, utterance) => Math.max(last, utterance.end), 0);
  const overlaps = voices.distances.length > 1 ? overlapsUntil(track, end) : [];
  const turns = utterances.map((utterance) => (utterance.isChosen ? [] : turnsOf(track, voices, utterance, overlaps)));
  const areDistinct = voices.areDistinct || count === 1;
  if (utterances.some(({ speaker }) => speaker !== undefined)) return { turns, areDistinct };
  const inOrder = turns.flat().sort((a, b) => a.start - b.start);
  const order = [...new Set(inOrder.map(({ speaker }) => speaker))];
  for (const turn of inOrder) turn.speaker = order.indexOf(turn.speaker);
  return { turns, areDistinct };
}
