import type { SignalSource } from '../../audio/signal.ts';
import { makeGapless } from '../gapless.ts';
import type { Alignment, AlignmentSpan, AlignOptions, Placed, PronouncedWord } from '../transcript.ts';
import type { AcousticModel } from './acoustic-model.ts';
import { framesIn, TICK_SECONDS, ticksPerFrameOf } from './acoustic-model.ts';
import { roughAlignment } from './breaks.ts';
import type { CorpusFit } from './corpus-fit.ts';
import { FittedPhones } from './corpus-fit.ts';
import { DoubtFinder } from './doubt-finder.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import { type LocateProblem, NO_SKIPPING } from './locate.ts';
import { passagesOf } from './passages.ts';
import { PhoneModels } from './phone-model.ts';
import { PosteriorCache } from './posterior-cache.ts';
import type { Refined } from './refine.ts';
import { refine } from './refine.ts';
import { Spotter } from './spotting.ts';
import type { SearchTuning } from './tuning.ts';
import type { SearchCosts } from './viterbi.ts';

export interface SearchOptions extends AlignOptions {
  fit?: CorpusFit;
  /** Sees each settled part of the alignment. */
  observe?: (posteriors: FramePosteriors, refined: readonly Refined[]) => void;
  /** Lets a caller who wants only to observe stop early. */
  satisfied?: () => boolean;
  /** Holds the span, where its posteriors are already at hand. */
  cache?: PosteriorCache;
}

const HASTY: Partial<SearchCosts> = { leap: Number.POSITIVE_INFINITY, rivals: 0 };

function searchCosts(transcript: readonly PronouncedWord[], findGaps: boolean, tuning: SearchTuning): SearchCosts {
  const ofPhones = transcript.every(({ pronunciations }) => pronunciations[0].phones.length === 1);
  const garbage = ofPhones ? tuning.phonesGarbageCost : tuning.garbageCost;
  return {
    pause: findGaps ? tuning.pauseCost : Number.POSITIVE_INFINITY,
    garbage: findGaps ? garbage : Number.POSITIVE_INFINITY,
    longGarbage: findGaps ? tuning.longGarbageCost : Number.POSITIVE_INFINITY,
    punctuation: tuning.punctuation,
    variant: tuning.variant,
    skip: tuning.skipCost,
    skipWord: tuning.skipWordCost,
    skipPhone: tuning.skipPhoneCost,
    phoneBonus: tuning.phoneBonus,
    leap: tuning.leapCost,
    elision: tuning.elisionCost,
    sides: tuning.searchSides,
    beam: tuning.beam,
    wordBeam: tuning.wordBeam,
    aheadBeam: tuning.aheadBeam,
    rivals: tuning.rivals,
  };
}

/** A shorter span is searched quickly enough, whatever its text. */
const LEAST_SPOTTED_SECONDS = 45;
/** A caller who wants only to observe gives up on a text that is not heard in this time. */
const OBSERVED_SECONDS = 100;

/** Whether no passage of a transcript sounds like any of the speech by more than chance. The right text shows within a block or two. */
function isHeardNowhere(transcript: readonly PronouncedWord[], cache: PosteriorCache, progress?: () => void): boolean {
  const { model } = cache;
  if (cache.to - cache.from < framesIn(model, LEAST_SPOTTED_SECONDS)) return false;
  for (const score of new Spotter(transcript, PhoneModels.of(model)).bestMatches(cache.blocks())) {
    if (score >= model.tuning.leastMatch) return false;
    progress?.();
  }
  return true;
}

/**
 * Aligns a transcript with a span of a source. A Viterbi search over the model's class scores finds the words,
 * their pronunciations and the gaps; each boundary is then placed by its posterior, which also gives its confidence.
 */
export function alignBySearch(
  source: SignalSource,
  transcript: readonly PronouncedWord[],
  span: AlignmentSpan,
  model: AcousticModel,
  options: SearchOptions = {},
): Alignment {
  const { findGaps = true, allSaid = false, satisfied, progress, cache: shared } = options;
  const { frameSeconds, tuning } = model;
  const frames = model.frameCount(source);
  const firstFrame = Math.min(frames - 1, Math.floor(span.start / frameSeconds + 1e-6));
  const endFrame = Math.max(firstFrame + 1, Math.min(frames, Math.ceil(span.end / frameSeconds - 1e-6)));
  const cache = shared?.within(firstFrame, endFrame) ?? PosteriorCache.of(source, model, firstFrame, endFrame);
  const costs = { ...searchCosts(transcript, findGaps, tuning), ...(allSaid && NO_SKIPPING) };
  // With another recording's text, most of the time would go on following chance matches.
  const lastTried = satisfied ? Math.min(endFrame, firstFrame + framesIn(model, OBSERVED_SECONDS)) : endFrame;
  const tried = lastTried < endFrame ? cache.within(firstFrame, lastTried) : cache;
  if (findGaps && !allSaid && isHeardNowhere(transcript, tried, () => progress?.(0))) {
    const within = { ...span, end: Math.min(span.end, lastTried * frameSeconds) };
    const hasty = searched(tried, transcript, within, { ...costs, ...HASTY }, { ...options, observe: undefined });
    if (hasty.mismatch) return hasty;
  }
  return searched(cache, transcript, span, costs, options);
}

function searched(
  cache: PosteriorCache,
  transcript: readonly PronouncedWord[],
  span: AlignmentSpan,
  costs: SearchCosts,
  { fit, observe, satisfied, progress }: SearchOptions,
): Alignment {
  const { model, from: firstFrame, to: endFrame } = cache;
  const { frameSeconds, tuning } = model;
  const ticksPerFrame = ticksPerFrameOf(model);
  const phones = PhoneModels.of(model);
  const fitted = fit && FittedPhones.of(fit);
  const problem: LocateProblem = {
    transcript,
    span,
    firstFrame,
    endFrame,
    cache,
    phones,
    costs,
    garbageMargin: tuning.garbageMargin,
    progress: (frame) => progress?.((frame - firstFrame) / (endFrame - firstFrame)),
  };
  const placed: Placed[] = [];
  const finder = new DoubtFinder(problem);
  for (const passage of passagesOf(roughAlignment(problem), model)) {
    finder.addGaps(passage);
    const [start, end] = [passage[0].start, Math.max(passage[0].start + 1, passage[passage.length - 1].end)];
    if (passage.every(({ phone }) => !phone)) {
      placed.push({ start: start * frameSeconds, end: end * frameSeconds, confidence: 0 });
      continue;
    }
    const posteriors = cache.excerpt(start, end);
    const tickOf = (time: number): number => Math.round(time / TICK_SECONDS) - start * ticksPerFrame;
    const from = Math.max(0, tickOf(span.start));
    const to = Math.max(from + 1, Math.min(posteriors.frames * ticksPerFrame, tickOf(span.end)));
    const refined = refine(posteriors, transcript, passage, from, to, phones, fitted);
    finder.addWords(posteriors, refined);
    observe?.(posteriors, refined);
    for (const { start, end, phone, word, confidence, unsaid, gain } of refined)
      placed.push({
        start: posteriors.secondsAt(start),
        end: posteriors.secondsAt(end),
        phone,
        word,
        confidence,
        unsaid,
        gain,
      });
    if (satisfied?.()) break;
  }
  return finder.judge(makeGapless(placed, span), span, transcript);
}
