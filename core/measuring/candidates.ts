// A vowel is analysed at several formant ceilings, and the smoothest analysis is taken, as in Barreda's Fast Track (2021).
// The weights were chosen on the training speech.
import { fromClosedPhases } from '../acoustics/closed-phase.ts';
import { FormantAnalyser, type FormantAnalysis } from '../acoustics/formants.ts';
import { pitchAround } from '../acoustics/pitch.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { mean, median } from '../dsp/statistics.ts';
import type { Track } from '../dsp/track.ts';
import { CEILINGS_HZ } from './ceilings.ts';
import { distances, isImplausible, type VowelPlace } from './usual-places.ts';

/** An analysis of a vowel, in brief. */
export interface Candidate {
  ceilingHz: number;
  /** Lower for smoother tracks and narrower bandwidths. */
  cost: number;
  /** The greater bandwidth of F1 and F2. */
  widestHz: number;
  /** Around the midpoint. */
  place: VowelPlace;
  /** Whether the vowel's label cannot lie there. */
  isImplausible: boolean;
}

/** This share of a vowel, around its midpoint, is judged: the rest is its neighbours' transitions. */
const JUDGED = { share: 0.6, leastSeconds: 0.02, mostSeconds: 0.2 };
const FORMANT_WEIGHTS = [1 / 2.4, 1 / 2.4, 0.4 / 2.4];
/** Steps from frame to frame, as log ratios: a smaller one is noise, and a gap counts as the largest. */
const STEP = { least: 0.01, most: 0.5 };
const BANDWIDTH_WEIGHT = 0.5;
const MISSING_BANDWIDTH_HZ = 2000;
const MEDIAN_REACH_FRAMES = 3;
/** Closed phases count half where, over so many frames to either side, they scatter by this share. */
const STEADY = { reachFrames: 4, scatter: 0.018 };
/** Ceilings within this log ratio of the speaker's are tried, at a cost by its square. */
const CEILING = { reach: 0.31, weight: 20 };
/** An F1 or F2 wider than this is likely no formant. The speaker's ceiling is found without this cost. */
const TOO_WIDE = { hz: 700, weight: 4 };
/**
 * A vowel is free to lie this far, as a log ratio, from the speaker's usual place for it. Further off it pays, but only
 * so much, since a token may truly be unlike the others.
 */
const STRAYING = { free: 0.15, weight: 10, most: 5 };
/** More than an analysis pays for being rough, but no more than it can for straying. */
const IMPLAUSIBLE_COST = 3;
/** Two analyses whose F1 or F2 differ by this log ratio tell of different vowels. */
const DIFFERENT = 0.2;

function roughness({ values }: Track): number {
  const steps = values.subarray(1).map((hz, i) => Math.abs(Math.log(hz / values[i])));
  return mean(steps.map((step) => (Number.isNaN(step) ? STEP.most : Math.min(step, STEP.most))));
}

function medianAround({ values }: Track, frame: number): number {
  return median(values.subarray(Math.max(0, frame - MEDIAN_REACH_FRAMES), frame + MEDIAN_REACH_FRAMES + 1));
}

export function candidatesOf(
  analyser: FormantAnalyser,
  vowel: Span & { ipa?: string },
  ceilingsHz: readonly number[],
): Candidate[] {
  const seconds = Math.min(JUDGED.mostSeconds, Math.max(JUDGED.leastSeconds, JUDGED.share * (vowel.end - vowel.start)));
  const judged = { start: middleOf(vowel) - seconds / 2, end: middleOf(vowel) + seconds / 2 };
  return analyser.analyse(ceilingsHz, judged).map(({ ceilingHz, frequencies, bandwidths }) => {
    const weighted = (tracks: Track[], measure: (track: Track) => number): number =>
      tracks.slice(0, FORMANT_WEIGHTS.length).reduce((sum, track, n) => sum + FORMANT_WEIGHTS[n] * measure(track), 0);
    const widthOf = ({ values }: Track): number => median(values) || MISSING_BANDWIDTH_HZ;
    const width = weighted(bandwidths, (track) => Math.log(widthOf(track)));
    const [f1, f2] = [0, 1].map((n) => {
      const track = frequencies.at(n);
      return track ? Math.log(medianAround(track, track.values.length >> 1)) : Number.NaN;
    });
    const cost = Math.log(STEP.least + weighted(frequencies, roughness)) + BANDWIDTH_WEIGHT * width;
    return {
      ceilingHz,
      cost,
      widestHz: Math.max(...bandwidths.slice(0, 2).map(widthOf)),
      place: [f1, f2],
      isImplausible: isImplausible(vowel.ipa, [f1, f2]),
    };
  });
}

export function ceilingsNear(centreHz: number): number[] {
  const near = CEILINGS_HZ.filter((hz) => Math.abs(Math.log(hz / centreHz)) <= CEILING.reach);
  return [...new Set([centreHz, ...near])];
}

export function bestCandidate(candidates: readonly Candidate[], centreHz: number, usual?: VowelPlace): Candidate {
  const total = ({ ceilingHz, cost, widestHz, place, isImplausible }: Candidate): number => {
    const strayed = distances(place, usual).reduce((sum, distance) => sum + Math.max(0, distance - STRAYING.free), 0);
    return (
      cost +
      (isImplausible ? IMPLAUSIBLE_COST : 0) +
      CEILING.weight * Math.log(ceilingHz / centreHz) ** 2 +
      TOO_WIDE.weight * Math.max(0, Math.log(widestHz / TOO_WIDE.hz)) +
      Math.min(STRAYING.most, STRAYING.weight * strayed)
    );
  };
  return candidates.reduce((best, each) => (total(each) < total(best) ? each : best));
}

/** Whether the sound alone speaks for another vowel than `best` has, so that the label decided. */
export function owesToLabel(best: Candidate, candidates: readonly Candidate[], centreHz: number): boolean {
  const bySound = candidates.map((each) => ({ ...each, isImplausible: false }));
  return distances(bestCandidate(bySound, centreHz).place, best.place).some((distance) => distance > DIFFERENT);
}

/** The closed phases' value where they agree on one, shading into the plain value where they scatter. */
function blended(plain: Track, closed: Track): Track {
  const values = plain.values.map((_, frame) => {
    const near = closed.values.subarray(Math.max(0, frame - STEADY.reachFrames), frame + STEADY.reachFrames + 1);
    const [plainHz, closedHz] = [medianAround(plain, frame), median(near)];
    const scatter = median(near.map((hz) => Math.abs(hz / closedHz - 1)));
    return plainHz + (closedHz - plainHz) / (1 + (scatter / STEADY.scatter) ** 4);
  });
  return { ...plain, values };
}

/** A vowel's first three formants at one ceiling, freed of the pull of the harmonics and of stray frames. */
function refinedAnalysis(
  source: SignalSource,
  { ceilingHz, frequencies, bandwidths }: FormantAnalysis,
  f0: Track,
  formantCount: number,
): FormantAnalysis {
  const [plain, widths] = [frequencies, bandwidths].map((tracks) => tracks.slice(0, FORMANT_WEIGHTS.length));
  const closed = fromClosedPhases(source, { ceilingHz, frequencies: plain }, f0, formantCount);
  return {
    ceilingHz,
    frequencies: plain.map((track, n) => blended(track, closed[n])),
    bandwidths: widths.map((track) => ({ ...track, values: track.values.map((_, i) => medianAround(track, i)) })),
  };
}

/** The closed phases are found with this range for everyone, so that a vowel's formants depend on nothing but its ceiling. */
export const WIDEST_PITCH_RANGE = { floorHz: 60, ceilingHz: 700 };

/** A vowel's formants at each of some ceilings: what the chooser shows, and what the table and the charts then have. */
export function vowelAnalyses(
  source: SignalSource,
  vowel: Span,
  ceilingsHz: readonly number[],
  count: number,
  analyser = new FormantAnalyser(source, { count }),
): FormantAnalysis[] {
  const f0 = pitchAround(source, vowel, WIDEST_PITCH_RANGE);
  return analyser.analyse(ceilingsHz, vowel).map((plain) => refinedAnalysis(source, plain, f0, count));
}
