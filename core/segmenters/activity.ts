import { type SignalSource, toSamples } from '../audio/signal.ts';
import { melEdges, triangularBank } from '../dsp/filter-bank.ts';
import { movingMean } from '../dsp/smoothing.ts';
import { maximum, quantile } from '../dsp/statistics.ts';
import type { Frames } from '../features/frames.ts';
import { bandPowers } from '../features/log-mel.ts';
import { columns } from './columns.ts';

/** In seconds. */
export interface Span {
  start: number;
  end: number;
}

const STEP_SECONDS = 0.01;
const WINDOW_SECONDS = 0.02;
const BANDS = 8;
const SMOOTHING_REACH = 2;
/** The background is judged anew this often, since it drifts in a long recording. */
const BLOCK_SECONDS = 30;
const BACKGROUND_QUANTILE = 0.05;
/** The background is taken to be no lower than this share of the loudest band, as after digital silence it would be. */
const LEAST_BACKGROUND = 1e-7;

function activityBands(samples: Float32Array, sampleRate: number): Frames {
  const framing = { windowSeconds: WINDOW_SECONDS, hopSeconds: STEP_SECONDS, preEmphasis: 0.97 };
  const edges = melEdges(BANDS, 0, sampleRate / 2);
  return bandPowers({ samples, sampleRate }, framing, (binHz) => triangularBank(edges, binHz));
}

/** Per frame, the greatest ratio of a band's power to its background. */
function excessOverBackground(powers: Frames): Float32Array {
  const least = Math.max(Number.MIN_VALUE, LEAST_BACKGROUND * maximum(powers.values));
  const excess = new Float32Array(powers.count);
  for (const band of columns(powers)) {
    const smoothed = movingMean(band, SMOOTHING_REACH);
    const background = Math.max(least, quantile(smoothed, BACKGROUND_QUANTILE));
    for (let i = 0; i < excess.length; i++) excess[i] = Math.max(excess[i], smoothed[i] / background);
  }
  return excess;
}

/** Joins the spans, given in order, that lie at most `gapSeconds` apart. */
export function joinSpans(spans: readonly Span[], gapSeconds: number): Span[] {
  const joined: Span[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (last && span.start - last.end <= gapSeconds) last.end = span.end;
    else joined.push({ ...span });
  }
  return joined;
}

/** Where some band of frequencies rises `marginDb` above its background. Steady noise of any colour has no such span. */
export function activeSpans(source: SignalSource, marginDb: number): Span[] {
  const { sampleRate, length } = source;
  const blocks = Math.ceil(length / sampleRate / BLOCK_SECONDS);
  const hop = toSamples(STEP_SECONDS, sampleRate);
  const blockLength = hop * Math.ceil(length / blocks / hop);
  const ratio = 10 ** (marginDb / 10);
  const spans: Span[] = [];
  for (let first = 0; first < length; first += blockLength) {
    const excess = excessOverBackground(
      activityBands(source.read(first, Math.min(blockLength + hop, length - first)), sampleRate),
    );
    excess.forEach((value, frame) => {
      if (!(value >= ratio)) return;
      const start = (first + frame * hop) / sampleRate;
      const last = spans.at(-1);
      if (last && start <= last.end) last.end = start + WINDOW_SECONDS;
      else spans.push({ start, end: start + WINDOW_SECONDS });
    });
  }
  return spans;
}

/** The same for sound that is still arriving: the background is that of what has been heard last. */
export class LiveActivity {
  readonly #sampleRate: number;
  readonly #window: Float32Array;
  readonly #powers: Float32Array = new Float32Array(BANDS * Math.round(BLOCK_SECONDS / STEP_SECONDS));
  #filled = 0;
  #frames = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#window = new Float32Array(toSamples(WINDOW_SECONDS, sampleRate));
  }

  push(sample: number): void {
    this.#window[this.#filled++] = sample;
    if (this.#filled < this.#window.length) return;
    this.#powers.copyWithin(0, BANDS);
    this.#powers.set(activityBands(this.#window, this.#sampleRate).values, this.#powers.length - BANDS);
    this.#frames++;
    const hop = toSamples(STEP_SECONDS, this.#sampleRate);
    this.#window.copyWithin(0, hop);
    this.#filled -= hop;
  }

  /** Whether a recent time lies in a frame that rises `marginDb` above the background. */
  isActiveAt(time: number, marginDb: number): boolean {
    const count = Math.min(this.#frames, this.#powers.length / BANDS);
    const values = this.#powers.subarray(this.#powers.length - count * BANDS);
    const excess = excessOverBackground({ start: 0, step: STEP_SECONDS, count, width: BANDS, values });
    const last = Math.floor(time / STEP_SECONDS) - (this.#frames - count);
    return [last - 1, last].some((frame) => excess[frame] >= 10 ** (marginDb / 10));
  }
}
