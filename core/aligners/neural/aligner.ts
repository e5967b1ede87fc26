import type { SignalSource } from '../../audio/signal.ts';
import { FRAME_SECONDS, TICK_SECONDS } from '../../neural/input.ts';
import { frameCount } from '../../neural/listen.ts';
import type { NeuralModel } from '../../neural/model-file.ts';
import { TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { makeGapless } from '../gapless.ts';
import type { Alignment, AlignmentSpan, AlignOptions, Placed, ScriptWord } from '../script.ts';
import type { SearchCosts } from '../search.ts';
import { roughAlignment } from './breaks.ts';
import { type CorpusFit, FittedPhones } from './corpus-fit.ts';
import type { Evidence } from './evidence.ts';
import { Hearing } from './hearing.ts';
import { Misgivings } from './misgivings.ts';
import { passagesOf } from './passages.ts';
import { PhoneModels } from './phone-model.ts';
import { type Refined, refine, secondsOf } from './refine.ts';
import { TUNING } from './tuning.ts';

export interface NeuralAlignOptions extends AlignOptions {
  fit?: CorpusFit;
  /** Sees each settled part of the alignment. */
  observe?: (evidence: Evidence, refined: readonly Refined[]) => void;
  /** Lets a caller who wants only to observe stop early. */
  satisfied?: () => boolean;
  /** Stands in for the network, where its output is already at hand. */
  hear?: (from: number, to: number) => Hearing;
}

/** The beams are wide, since the path through a word that is badly heard falls far behind for a while. */
const NO_SKIPPING: Partial<SearchCosts> = {
  skip: 1e4,
  leap: Number.POSITIVE_INFINITY,
  beam: 1e3,
  wordBeam: 1e3,
  aheadBeam: 1e3,
};

function searchCosts(script: readonly ScriptWord[], findGaps: boolean): SearchCosts {
  const ofPhones = script.every(({ pronunciations }) => pronunciations[0].phones.length === 1);
  const stray = ofPhones ? TUNING.phonesStrayCost : TUNING.strayCost;
  return {
    pause: findGaps ? TUNING.pauseCost : Number.POSITIVE_INFINITY,
    stray: findGaps ? stray : Number.POSITIVE_INFINITY,
    longStray: findGaps ? TUNING.longStrayCost : Number.POSITIVE_INFINITY,
    punctuation: TUNING.punctuation,
    variant: TUNING.variant,
    skip: TUNING.skipCost,
    skipWord: TUNING.skipWordCost,
    skipPhone: TUNING.skipPhoneCost,
    phoneBonus: TUNING.phoneBonus,
    leap: TUNING.leapCost,
    elision: TUNING.elisionCost,
    sides: TUNING.searchSides,
    beam: TUNING.beam,
    wordBeam: TUNING.wordBeam,
    aheadBeam: TUNING.aheadBeam,
    rivals: TUNING.rivals,
  };
}

/**
 * Aligns a script with a span of a 16 kHz source. A Viterbi search over the network's class scores finds the words,
 * their pronunciations and the gaps; each boundary is then placed by its posterior, which also gives its confidence.
 */
export function alignNeural(
  source: SignalSource,
  script: readonly ScriptWord[],
  span: AlignmentSpan,
  model: NeuralModel,
  {
    findGaps = true,
    allSaid = false,
    fit,
    observe,
    satisfied,
    progress,
    hear = (from, to) => Hearing.of(source, model, from, to),
  }: NeuralAlignOptions = {},
): Alignment {
  const phones = PhoneModels.of(model);
  const fitted = fit && FittedPhones.of(fit);
  const firstFrame = Math.min(frameCount(source) - 1, Math.floor(span.start / FRAME_SECONDS + 1e-6));
  const endFrame = Math.max(firstFrame + 1, Math.min(frameCount(source), Math.ceil(span.end / FRAME_SECONDS - 1e-6)));
  const hearing = hear(firstFrame, endFrame);
  const rough = roughAlignment({
    script,
    span,
    firstFrame,
    endFrame,
    hearing,
    phones,
    costs: { ...searchCosts(script, findGaps), ...(allSaid && NO_SKIPPING) },
    strayMargin: TUNING.strayMargin,
    progress: (frame) => progress?.((frame - firstFrame) / (endFrame - firstFrame)),
  });
  const placed: Placed[] = [];
  const misgivings = new Misgivings(hearing);
  for (const passage of passagesOf(rough)) {
    misgivings.addGaps(passage);
    const [start, end] = [passage[0].start, Math.max(passage[0].start + 1, passage[passage.length - 1].end)];
    if (passage.every(({ phone }) => !phone)) {
      placed.push({ start: start * FRAME_SECONDS, end: end * FRAME_SECONDS, confidence: 0 });
      continue;
    }
    const evidence = hearing.excerpt(start, end);
    const tickOf = (time: number): number => Math.round(time / TICK_SECONDS) - start * TICKS_PER_FRAME;
    const from = Math.max(0, tickOf(span.start));
    const to = Math.max(from + 1, Math.min(evidence.frames * TICKS_PER_FRAME, tickOf(span.end)));
    const refined = refine(evidence, script, passage, from, to, phones, fitted);
    misgivings.addWords(evidence, refined);
    observe?.(evidence, refined);
    for (const { start, end, phone, word, confidence, unsaid } of refined)
      placed.push({
        start: secondsOf(evidence, start),
        end: secondsOf(evidence, end),
        phone,
        word,
        confidence,
        unsaid,
      });
    if (satisfied?.()) break;
  }
  return misgivings.judge(makeGapless(placed, span), span, script);
}
