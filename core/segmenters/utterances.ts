import type { Candidate, Segmentation } from '../annotation/segmentation.ts';
import { type Signal, type SignalSource, toSamples } from '../audio/signal.ts';
import { mean, variance } from '../dsp/statistics.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import { activeSpans, joinSpans, type Span } from './activity.ts';
import { type Change, type Detection, thinned } from './detection.ts';

export interface UtteranceOptions {
  /** Zero treats the whole recording as speech. */
  backgroundDb: number;
  shiftMs: number;
}

const CURVE_STEP_SECONDS = 0.005;
/** A longer pause ends an utterance. */
const PAUSE_SECONDS = 0.6;
const PADDING_SECONDS = 0.25;
/** A longer utterance is analysed in pieces, which overlap by a margin on each side. */
const PIECE_SECONDS = 12;
const MARGIN_SECONDS = 1;
const LEAST_RATIO = 0.02;
const LEAST_SPACING_SECONDS = 0.004;

/** The samples of a span with no DC offset and a power of 1, so that no method depends on the recording level. */
function normalised(source: SignalSource, first: number, end: number): Signal {
  const samples = source.read(first, end - first);
  const offset = mean(samples);
  const spread = Math.sqrt(variance(samples));
  const gain = spread > 1e-10 ? 1 / spread : 0;
  for (let i = 0; i < samples.length; i++) samples[i] = (samples[i] - offset) * gain;
  return { samples, sampleRate: source.sampleRate };
}

/** The time near `nominal` that is farthest from the changes of both pieces, so that none is lost or found twice. */
function seamNear(nominal: number, changes: readonly Change[]): number {
  const reach = MARGIN_SECONDS / 4;
  const near = changes.map((change) => change.time).filter((time) => Math.abs(time - nominal) < reach);
  const edges = [nominal - reach, ...near.sort((a, b) => a - b), nominal + reach];
  let widest = 1;
  for (let i = 2; i < edges.length; i++) if (edges[i] - edges[i - 1] > edges[widest] - edges[widest - 1]) widest = i;
  return (edges[widest - 1] + edges[widest]) / 2;
}

function paint(whole: Track, part: Track, offsetSeconds: number, from: number): void {
  const last = Math.min(
    whole.values.length - 1,
    (offsetSeconds + part.start + part.values.length * part.step) / whole.step,
  );
  for (let i = Math.ceil(from / whole.step); i <= last; i++)
    whole.values[i] = Math.max(0, valueAt(part, i * whole.step - offsetSeconds) || 0);
}

function insideSpans(changes: readonly Change[], spans: readonly Span[]): Change[] {
  let next = 0;
  return changes.filter(({ time }) => {
    while (next < spans.length && spans[next].end < time) next++;
    return next < spans.length && spans[next].start <= time;
  });
}

/** A part of an utterance, with what was made of it. Times are seconds in the recording. */
interface Piece<Found> {
  found: Found;
  /** Of its first sample. */
  offset: number;
  /** Where its share of the utterance begins. */
  from: number;
  isFirst: boolean;
}

function speechIn(source: SignalSource, backgroundDb: number): Span[] {
  return backgroundDb > 0 ? activeSpans(source, backgroundDb) : [{ start: 0, end: source.length / source.sampleRate }];
}

function* analysePieces<Found>(
  source: SignalSource,
  active: readonly Span[],
  analyse: (signal: Signal) => Found,
  progress?: (fraction: number) => void,
): Generator<Piece<Found>> {
  const { sampleRate } = source;
  const duration = source.length / sampleRate;
  for (const utterance of joinSpans(active, PAUSE_SECONDS)) {
    const start = Math.max(0, utterance.start - PADDING_SECONDS);
    const end = Math.min(duration, utterance.end + PADDING_SECONDS);
    const pieces = Math.ceil((end - start) / PIECE_SECONDS);
    for (let piece = 0; piece < pieces; piece++) {
      const [from, to] = [piece, piece + 1].map((n) => start + (n * (end - start)) / pieces);
      // Whole hundredths of a second keep the frames of overlapping pieces on one grid.
      const first = toSamples(Math.floor(100 * Math.max(start, from - MARGIN_SECONDS)) / 100, sampleRate);
      const found = analyse(normalised(source, first, toSamples(Math.min(end, to + MARGIN_SECONDS), sampleRate)));
      yield { found, offset: first / sampleRate, from, isFirst: piece === 0 };
      progress?.(to / duration);
    }
  }
  progress?.(1);
}

/** A change at the method's own threshold has a strength of one half. */
export function candidateOf({ time, ratio }: Change): Candidate {
  return { time: Math.round(time * 1e5) / 1e5, strength: 1 - 1 / (1 + ratio) };
}

function joinPieces(
  pieces: Iterable<Piece<Detection>>,
  active: readonly Span[],
  duration: number,
  shiftMs: number,
): Segmentation {
  const values = new Float32Array(Math.floor(duration / CURVE_STEP_SECONDS) + 1);
  const curve = { start: 0, step: CURVE_STEP_SECONDS, values };
  const all: Change[] = [];
  let pending: Change[] = [];
  for (const { found, from, isFirst, ...piece } of pieces) {
    const offset = piece.offset + shiftMs / 1000;
    const changes = found.changes
      .filter(({ ratio }) => ratio >= LEAST_RATIO)
      .map(({ time, ratio }) => ({ time: time + offset, ratio }));
    const seam = isFirst ? from : seamNear(from, [...pending, ...changes]);
    all.push(...pending.filter(({ time }) => isFirst || time < seam));
    pending = changes.filter(({ time }) => time >= seam);
    paint(curve, found.curve, offset, seam);
  }
  all.push(...pending);
  const candidates = insideSpans(thinned(all, LEAST_SPACING_SECONDS), active)
    .map(candidateOf)
    .filter(({ time }) => time > 0 && time < duration);
  return { curve, candidates, threshold: 0.5 };
}

/**
 * Runs a method that was made for single utterances over a recording of any length. Each stretch between long pauses
 * is analysed alone, so its statistics do not depend on the silence around it, and the pauses get no boundaries.
 */
export function segmentUtterances(
  source: SignalSource,
  { backgroundDb, shiftMs }: UtteranceOptions,
  detect: (signal: Signal) => Detection,
  progress?: (fraction: number) => void,
): Segmentation {
  const active = speechIn(source, backgroundDb);
  return joinPieces(
    analysePieces(source, active, detect, progress),
    active,
    source.length / source.sampleRate,
    shiftMs,
  );
}

/** The same in two steps. The analyses are kept, so that the decision can be made again in other ways. */
export function analyseUtterances<Found>(
  source: SignalSource,
  { backgroundDb, shiftMs }: UtteranceOptions,
  analyse: (signal: Signal) => Found,
  progress?: (fraction: number) => void,
): (decide: (found: Found) => Detection) => Segmentation {
  const active = speechIn(source, backgroundDb);
  const pieces = [...analysePieces(source, active, analyse, progress)];
  return (decide) =>
    joinPieces(
      pieces.map((piece) => ({ ...piece, found: decide(piece.found) })),
      active,
      source.length / source.sampleRate,
      shiftMs,
    );
}
