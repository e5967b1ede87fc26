import type { SignalSource } from '../../audio/signal.ts';
import { FRAME_SECONDS, TICK_SECONDS } from '../../neural/input.ts';
import { frameCount } from '../../neural/listen.ts';
import type { NeuralModel } from '../../neural/model-file.ts';
import { PARTS, TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { makeGapless } from '../gapless.ts';
import type { Graph } from '../graph.ts';
import type { Alignment, AlignmentSpan, AlignOptions, Placed, ScriptWord } from '../script.ts';
import { type ArcScores, type PathStep, type SearchProblem, search } from '../search.ts';
import { alignInWindows } from '../windows.ts';
import { type CorpusFit, FittedPhones } from './corpus-fit.ts';
import { Evidence } from './evidence.ts';
import { MismatchTally } from './mismatch.ts';
import { PAUSE, type PhoneModel, PhoneModels, STRAY } from './phone-model.ts';
import { type Refined, refine, secondsOf } from './refine.ts';
import { TUNING } from './tuning.ts';

export interface NeuralAlignOptions extends AlignOptions {
  fit?: CorpusFit;
  /** Sees each settled part of the alignment. */
  observe?: (evidence: Evidence, refined: readonly Refined[]) => void;
  /** Lets a caller who wants only to observe stop early. */
  satisfied?: () => boolean;
  /** Stands in for the network, where its output is already at hand. */
  hear?: (from: number, to: number, earlier?: Evidence) => Evidence;
}

/** Speech that fits no word for this long may mean that the search has lost its place in the script. */
const LOST_FRAMES = 300;
/** A second search may then leap over a whole passage: dear enough not to be tempted by a repeated sentence. */
const LEAP = { begin: 200, word: 0.25, beam: 380 };

/** The frame from which, to the end, clearly more of the speech fits no word than fits one. */
function lostFrom(steps: readonly PathStep[]): number | undefined {
  let [excess, most] = [0, LOST_FRAMES];
  let frame: number | undefined;
  for (const { arc, start, end } of steps.toReversed()) {
    excess += (end - start) * (arc.stray ? 1 : arc.phone ? -1 : 0);
    if (excess > most) [most, frame] = [excess, start];
  }
  return frame;
}

function scaled(scores: Float32Array, factor: number): Float32Array {
  const result = new Float32Array(scores.length);
  for (let i = 0; i < scores.length; i++) result[i] = factor * scores[i];
  return result;
}

function searchWindow(evidence: Evidence, graph: Graph, open: boolean, phones: PhoneModels): PathStep[] {
  const known = new Map<PhoneModel, ArcScores>();
  const scoresOf = (phone: PhoneModel): ArcScores => {
    const [begins, ends] = [phone.begins, phone.ends].map((side) => scaled(evidence.side(side), TUNING.searchSides));
    const bias = phone === PAUSE ? new Array(PARTS).fill(TUNING.searchPause) : undefined;
    const states = Array.from({ length: PARTS }, (_, part) => evidence.part(phone, part));
    return { states, stay: bias, leave: bias, begins, ends };
  };
  const boundary = Float32Array.from({ length: evidence.frames }, (_, frame) => {
    const tick = frame * TICKS_PER_FRAME;
    return TUNING.searchBoundary * Math.max(evidence.boundary(tick - 1), evidence.boundary(tick)) + TUNING.searchBonus;
  });
  const run = (leap?: SearchProblem['leap']): PathStep[] =>
    search({
      graph,
      frames: evidence.frames,
      states: PARTS,
      boundary,
      skip: { begin: TUNING.skipCost, word: TUNING.skipWordCost },
      leap,
      beam: leap ? LEAP.beam : TUNING.beam,
      open,
      scoresOf({ phone, previous, stray }) {
        const model = phone ? phones.of(phone.ipa, previous) : stray ? STRAY : PAUSE;
        const scores = known.get(model) ?? scoresOf(model);
        known.set(model, scores);
        return scores;
      },
    });
  const steps = run();
  const fromFrame = lostFrom(steps);
  return fromFrame === undefined ? steps : run({ ...LEAP, fromFrame });
}

/**
 * Aligns a script with a stretch of a 16 kHz source. A Viterbi search over the network's class scores chooses the
 * pronunciations and pauses; each boundary is then placed by its posterior, which also gives its confidence.
 */
export function alignNeural(
  source: SignalSource,
  script: readonly ScriptWord[],
  stretch: AlignmentSpan,
  model: NeuralModel,
  {
    findGaps = true,
    fit,
    observe,
    satisfied,
    progress,
    hear = (from, to, earlier) => Evidence.hear(source, model, from, to, earlier),
  }: NeuralAlignOptions = {},
): Alignment {
  const phones = PhoneModels.of(model);
  const fitted = fit && new FittedPhones(fit);
  const firstFrame = Math.min(frameCount(source) - 1, Math.floor(stretch.start / FRAME_SECONDS + 1e-6));
  const endFrame = Math.max(
    firstFrame + 1,
    Math.min(frameCount(source), Math.ceil(stretch.end / FRAME_SECONDS - 1e-6)),
  );
  const tickOf = (evidence: Evidence, time: number): number =>
    Math.round(time / TICK_SECONDS) - evidence.firstFrame * TICKS_PER_FRAME;
  const never = Number.POSITIVE_INFINITY;
  const placed: Placed[] = [];
  const tally = new MismatchTally();
  alignInWindows<Evidence>(
    {
      frameSeconds: FRAME_SECONDS,
      span: stretch,
      costs: {
        pause: findGaps ? TUNING.pauseCost : never,
        stray: findGaps ? TUNING.strayCost : never,
        variant: TUNING.variant,
      },
      open(from, to, earlier) {
        const evidence = hear(from, to, earlier);
        for (const time of stretch.anchors ?? []) evidence.anchor(tickOf(evidence, time));
        return evidence;
      },
      satisfied,
      search: (evidence, graph, open) => searchWindow(evidence, graph, open, phones),
      keep(evidence, rough) {
        const from = Math.max(0, tickOf(evidence, stretch.start));
        const to = Math.min(rough[rough.length - 1].end * TICKS_PER_FRAME, tickOf(evidence, stretch.end));
        const refined = refine(evidence, rough, from, Math.max(from + 1, Math.round(to)), phones, fitted);
        tally.add(refined);
        observe?.(evidence, refined);
        for (const { start, end, phone, word, confidence } of refined) {
          placed.push({ start: secondsOf(evidence, start), end: secondsOf(evidence, end), phone, word, confidence });
        }
      },
    },
    script,
    firstFrame,
    endFrame,
    progress,
  );
  return { placed: makeGapless(placed, stretch), mismatch: tally.mismatch };
}
