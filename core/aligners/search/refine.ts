import { logisticOfCues } from '../../dsp/logistic.ts';
import type { PronouncedWord } from '../transcript.ts';
import { THIRDS, TICK_SECONDS } from './acoustic-model.ts';
import type { Segment } from './boundary-posteriors.ts';
import { boundaryPosteriors, REACH_TICKS } from './boundary-posteriors.ts';
import type { Agreement } from './confidence.ts';
import { agreementOf, boundaryCues, DOUBTED_CONFIDENCE, meanAgreement, SLIVER } from './confidence.ts';
import type { FitExample, FittedPhones } from './corpus-fit.ts';
import { decide, spaced } from './decision.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import type { PhoneModel } from './phone-model.ts';
import { GARBAGE, type PhoneModels } from './phone-model.ts';
import type { Rough } from './rough.ts';

/** A phone or gap in its final place, in ticks of the posteriors. */
export interface Refined extends Rough, FitExample {
  agreement: Agreement;
  /** Of its start. */
  cues: number[];
  confidence: number;
}

const TEMPO_REACH_PHONES = 20;
const TEMPO_PRIOR_PHONES = 2;

function tempos(rough: readonly Rough[], models: readonly PhoneModel[], frameSeconds: number): number[] {
  const ratios = rough.map(({ start, end }, i) => {
    const { seconds } = models[i];
    return seconds && end > start ? Math.log(((end - start) * frameSeconds) / seconds) : undefined;
  });
  return ratios.map((_, i) => {
    const near = ratios
      .slice(Math.max(0, i - TEMPO_REACH_PHONES), i + TEMPO_REACH_PHONES + 1)
      .filter((ratio) => ratio !== undefined);
    return Math.exp(near.reduce((a, b) => a + b, 0) / (near.length + TEMPO_PRIOR_PHONES));
  });
}

function segmentOf(posteriors: FramePosteriors, { model, tempo, start, end }: Refined, fitted?: FittedPhones): Segment {
  const {
    ticksPerFrame,
    model: { tuning },
  } = posteriors;
  const margin = Math.ceil(REACH_TICKS.pause / ticksPerFrame) + 1;
  const from = Math.max(0, Math.floor(start / ticksPerFrame) - margin);
  const to = Math.min(posteriors.frames, Math.ceil(end / ticksPerFrame) + margin);
  const bias = model.ipa === '' ? tuning.pauseBias : 0;
  const all = new Float32Array(THIRDS * (to - from));
  const parts = Array.from({ length: THIRDS }, (_, part) => {
    const heard = posteriors.part(model, part);
    const scores = all.subarray(part * (to - from), (part + 1) * (to - from));
    for (let frame = from; frame < to; frame++) scores[frame - from] = tuning.frames * heard[frame] + bias;
    fitted?.addScores(scores, posteriors, model.ipa, part, tuning.fitted, from);
    return scores;
  });
  const seconds =
    model.seconds && model.seconds * tempo * Math.exp(tuning.fittedDuration * (fitted?.logLength(model.ipa) ?? 0));
  return { phone: model, firstFrame: from, parts, seconds };
}

/** The least length of each item in ticks: one, or its share of the least length of its word. */
function leastTicks(
  items: readonly Refined[],
  ticks: readonly number[],
  transcript: readonly PronouncedWord[],
): number[] {
  const least = items.map(() => 1);
  for (const [word, own] of Map.groupBy(items.keys(), (i) => items[i].word)) {
    const wanted = (transcript[word ?? -1]?.leastSeconds ?? 0) / TICK_SECONDS;
    // A neighbour that is widened may take up to its own least length from this word.
    if (ticks[own[own.length - 1] + 1] - ticks[own[0]] < 3 * wanted)
      for (const i of own) least[i] = Math.max(1, wanted / own.length);
  }
  return least;
}

function wordAgreements(items: readonly Refined[]): Map<number | undefined, number> {
  const byWord = Map.groupBy(items, ({ word }) => word);
  // A word of one phone says too little to be judged wrong, and a pause is never a wrong word.
  const judged = [...byWord].filter(([word, phones]) => word !== undefined && phones.length > 1);
  return new Map(judged.map(([word, phones]) => [word, meanAgreement(phones.map(({ agreement }) => agreement))]));
}

/**
 * Moves the rough boundaries of the search to their best places, and says how sure each is. `from` and `to` are the
 * ticks at which the first phone starts and the last ends.
 */
export function refine(
  posteriors: FramePosteriors,
  transcript: readonly PronouncedWord[],
  rough: readonly Rough[],
  from: number,
  to: number,
  phones: PhoneModels,
  fitted?: FittedPhones,
): Refined[] {
  const {
    ticksPerFrame,
    model: { frameSeconds, tuning, calibration },
  } = posteriors;

  const models = rough.map(({ phone, garbage }, i) =>
    phone ? phones.ofPhone(phone, rough[i - 1]?.phone?.ipa) : garbage ? GARBAGE : phones.pause,
  );
  const all = tempos(rough, models, frameSeconds).map((tempo, i): Refined => {
    const [start, end] = [rough[i].start, rough[i].end].map((frame) =>
      Math.min(to, Math.max(from, (frame - posteriors.firstFrame) * ticksPerFrame)),
    );
    const position = models[i + 1] === phones.pause ? tuning.finalLength : 1;
    return {
      ...rough[i],
      start,
      end,
      model: models[i],
      doubted: Boolean(rough[i].unsaid || rough[i].garbage),
      tempo: tempo * position,
      agreement: { sum: 0, frames: 0 },
      cues: [],
      confidence: 0,
    };
  });
  const items = all.filter(({ unsaid }) => !unsaid);
  if (items.length === 0 || items.length > to - from) return all;

  const edges = spaced([from, ...items.slice(1).map(({ start }) => Math.round(start)), to], 1);
  for (const [i, item] of items.entries()) [item.start, item.end] = [edges[i], edges[i + 1]];
  const segments = items.map((item) => segmentOf(posteriors, item, fitted));
  const decisions = boundaryPosteriors(posteriors, segments, edges).map(decide);
  const likeliest = [from, ...decisions.map(({ tick }) => tick), to];
  const ticks = spaced(likeliest, leastTicks(items, likeliest, transcript));
  for (const [i, item] of items.entries()) {
    [item.start, item.end] = [ticks[i], ticks[i + 1]];
    item.agreement = agreementOf(posteriors, item.model, item.start, item.end);
  }
  const words = wordAgreements(items);
  for (const [i, decision] of decisions.entries()) {
    const pair = [items[i], items[i + 1]];
    const [before, after] = pair.map(({ agreement, model, word }) => ({
      agreement,
      pause: model === phones.pause,
      expected: words.has(word),
      wordAgreement: words.get(word) ?? 0,
    }));
    pair[1].cues = boundaryCues(posteriors, decision, before, after);
    pair[1].confidence = logisticOfCues(pair[1].cues, calibration.aligned);
  }
  for (const [i, item] of items.entries()) {
    if (!words.has(item.word) || (item.end - item.start) * TICK_SECONDS > SLIVER.seconds) continue;
    const [weaker] = items.slice(Math.max(1, i), i + 2).sort((a, b) => a.confidence - b.confidence);
    if (weaker) weaker.confidence = Math.min(SLIVER.confidence, weaker.confidence);
  }
  for (const [i, item] of all.entries()) {
    if (item.unsaid) item.start = item.end = all[i - 1]?.end ?? from;
    if (i === 0) item.confidence = all[1]?.confidence ?? 0;
    if (item.doubted || all[i - 1]?.doubted) item.confidence = Math.min(DOUBTED_CONFIDENCE, item.confidence);
  }
  return all;
}
