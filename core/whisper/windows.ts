import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { WHISPER_RATE, WINDOW_SECONDS } from './config.ts';

/** The silence between two stretches of speech in a window. */
export const GAP_SECONDS = 0.3;
const FADE_SECONDS = 0.01;

/** A stretch of a recording, and the time in a window at which it begins. */
export interface Placed<Stretch extends Span = Span> {
  stretch: Stretch;
  at: number;
}

export const secondsOf = (spans: readonly Span[]): number =>
  spans.reduce((sum, { start, end }) => sum + end - start, 0);

/** Cuts a span that no window can hold into equal parts that fit. */
export function cutToFit({ start, end }: Span): Span[] {
  const parts = Math.ceil((end - start) / WINDOW_SECONDS);
  const edge = (part: number): number => (part === parts ? end : start + ((end - start) * part) / parts);
  return Array.from({ length: parts }, (_, part) => ({ start: edge(part), end: edge(part + 1) }));
}

/** Puts stretches of at most 30 s each into as few windows as their order allows. A window costs the same, full or not. */
export function packWindows<Stretch extends Span>(stretches: readonly Stretch[]): Placed<Stretch>[][] {
  const windows: Placed<Stretch>[][] = [];
  let at = Number.POSITIVE_INFINITY;
  for (const stretch of stretches) {
    const seconds = stretch.end - stretch.start;
    if (at + seconds > WINDOW_SECONDS) {
      windows.push([]);
      at = 0;
    }
    windows[windows.length - 1].push({ stretch, at });
    // On the grid of the encoder's rows, so that a row has the same time in the window as in the stretch.
    at = Math.ceil((at + seconds + GAP_SECONDS) * 50) / 50;
  }
  return windows;
}

/** The sound of a window, from a source at 16 kHz. */
export function windowSamples(source: SignalSource, window: readonly Placed[]): Float32Array {
  const samples = new Float32Array(WINDOW_SECONDS * WHISPER_RATE);
  const fade = FADE_SECONDS * WHISPER_RATE;
  for (const { stretch, at } of window) {
    const first = Math.round(at * WHISPER_RATE);
    const length = Math.min(Math.round((stretch.end - stretch.start) * WHISPER_RATE), samples.length - first);
    const sound = source.read(Math.round(stretch.start * WHISPER_RATE), length);
    for (let n = 0; n < length; n++) samples[first + n] = sound[n] * Math.min(1, (n + 1) / fade, (length - n) / fade);
  }
  return samples;
}
