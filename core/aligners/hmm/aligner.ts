import type { SignalSource } from '../../audio/signal.ts';
import { HMM_STATES, type HmmModel, type VsmsfModel } from '../../neural/model-file.ts';
import { unsaidDoubts, wholeSpanDoubt } from '../doubts.ts';
import { makeGapless } from '../gapless.ts';
import { decide } from '../search/decision.ts';
import type { Rough } from '../search/rough.ts';
import type { SearchCosts } from '../search/viterbi.ts';
import type { ScoredFrames } from '../search/word-tokens.ts';
import type { Alignment, AlignmentSpan, AlignOptions, Placed, PronouncedWord } from '../transcript.ts';
import { observe, STEP_SECONDS } from './observations.ts';
import { type PhoneScores, Scorer } from './scorer.ts';
import { placeBoundaries } from './vsmsf.ts';
import { alignInWindows } from './windows.ts';

/** In nats. Frames overlap and are scored as if independent, which makes these large. */
const COSTS: SearchCosts = {
  pause: 40,
  garbage: Number.POSITIVE_INFINITY,
  longGarbage: Number.POSITIVE_INFINITY,
  punctuation: 0,
  variant: 10,
  skip: 400,
  skipWord: 60,
  skipPhone: 0,
  phoneBonus: 0,
  leap: Number.POSITIVE_INFINITY,
  elision: Number.POSITIVE_INFINITY,
  sides: 0,
  beam: 2000,
  wordBeam: 2000,
  aheadBeam: 2000,
};
/** The share of the log likelihood that is believed in reckoning a confidence, and the frames to either side. */
const CONFIDENCE = { sharpness: 0.06, reach: 12 };
/** A transcript whose path lies further below the best state than this, per frame of speech, is another recording's. */
const MISMATCH_NATS = 3.6;

interface Window extends ScoredFrames {
  /** The frame of the recording at which it starts. */
  origin: number;
  /** By the index of the set, made when first needed. */
  scorer(set: number): Scorer;
}

const ipaOf = ({ phone }: Rough): string => phone?.ipa ?? '';

/** Moves the boundaries that the best set has found to where VSMSF puts them. */
function chooseBoundaries(window: Window, heard: readonly Rough[], choices: readonly number[]): void {
  const ends = [heard[0].start, heard[heard.length - 1].end] as const;
  for (const [index, frame] of placeBoundaries(heard.map(ipaOf), ends, choices, window.scorer)?.entries() ?? [])
    heard[index].end = heard[index + 1].start = frame;
}

function bestState({ states }: PhoneScores, frame: number): number {
  return Math.max(...states.map((scores) => scores[frame]));
}

/** The share of the likelihood, as the boundary alone is moved, that lies within 20 ms of the best place. */
function confidenceAt(scorer: Scorer, before: Rough, after: Rough): number {
  if (before.unsaid || after.unsaid) return 0;
  const first = Math.max(Math.ceil(before.start), after.start - CONFIDENCE.reach);
  const scores = [0];
  for (let frame = first; frame < Math.min(after.end, after.start + CONFIDENCE.reach); frame++) {
    scores.push(
      scores[scores.length - 1] +
        bestState(scorer.of(ipaOf(before)), frame) -
        bestState(scorer.of(ipaOf(after)), frame),
    );
  }
  const most = Math.max(...scores);
  const weights = scores.map((score) => Math.exp(CONFIDENCE.sharpness * (score - most)));
  const total = weights.reduce((a, b) => a + b);
  return Math.min(1, decide({ first, values: Float64Array.from(weights, (weight) => weight / total) }).mass);
}

/** Viterbi alignment by trained phone models (Mporas, Ganchev and Fakotakis), with one parameterisation or by VSMSF. */
export function alignHmm(
  source: SignalSource,
  transcript: readonly PronouncedWord[],
  span: AlignmentSpan,
  model: HmmModel | VsmsfModel,
  { findGaps = true, progress }: AlignOptions = {},
): Alignment {
  const sets = model.method === 'hmm' ? [model.set] : model.sets;
  const placed: Placed[] = [];
  const speech = { frames: 0, shortfall: 0 };
  alignInWindows<Window>(
    {
      frameSeconds: STEP_SECONDS,
      states: HMM_STATES,
      costs: findGaps ? COSTS : { ...COSTS, pause: Number.POSITIVE_INFINITY },
      open(from, to) {
        const scorers: Scorer[] = [];
        const scorer = (set: number): Scorer => {
          scorers[set] ??= new Scorer(sets[set], observe(source, sets[set].parameterisation, from, to));
          return scorers[set];
        };
        return {
          origin: from,
          firstFrame: 0,
          frames: to - from,
          scorer,
          scoresOf: ({ phone }) => scorer(0).of(phone?.ipa ?? ''),
        };
      },
      keep(window, rough, firstWord) {
        const heard = rough.filter(({ start, end }) => end > start);
        if (model.method === 'vsmsf' && heard.length > 0) chooseBoundaries(window, heard, model.choices);
        const scorer = window.scorer(0);
        const best = scorer.best();
        for (const [index, item] of rough.entries()) {
          if (item.unsaid) item.start = item.end = rough[index - 1]?.end ?? 0;
          for (let frame = Math.ceil(item.start); item.phone && frame < item.end; frame++, speech.frames++) {
            speech.shortfall += best[frame] - bestState(scorer.of(item.phone.ipa), frame);
          }
          const [start, end] = [item.start, item.end].map((frame) => (window.origin + frame) * STEP_SECONDS);
          placed.push({
            start,
            end,
            phone: item.phone,
            word: item.word === undefined ? undefined : firstWord + item.word,
            confidence: index > 0 ? confidenceAt(scorer, rough[index - 1], item) : 1,
            unsaid: item.unsaid,
          });
        }
      },
    },
    transcript,
    span,
    progress,
  );
  const unheard = placed.filter(({ unsaid }) => unsaid).length;
  const mismatch = speech.shortfall > MISMATCH_NATS * speech.frames || unheard > placed.length / 3;
  const gapless = makeGapless(placed, span);
  return { placed: gapless, mismatch, doubts: mismatch ? [wholeSpanDoubt(span, transcript)] : unsaidDoubts(gapless) };
}
