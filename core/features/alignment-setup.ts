import type { Signal } from '../audio/signal.ts';
import type { Filter } from '../dsp/filter-bank.ts';
import { packetPowers } from '../dsp/wavelet-packet.ts';
import { analyseFrames, type Frames, type Framing } from './frames.ts';
import { bandPowers, toLog } from './log-mel.ts';
import { cepstra } from './mfcc.ts';

/** The set-up that Mporas, Ganchev and Fakotakis give all seven parameterisations, for 16 kHz speech. */
export const FRAMING: Framing = { windowSeconds: 0.016, hopSeconds: 0.005, preEmphasis: 0.97 };
export const COEFFICIENTS = 13;
export const WINDOW_SAMPLES = 256;
const TOP_HZ = 8000;

export function fourierCepstra(signal: Signal, design: (binHz: number) => Filter[]): Frames {
  return cepstra(toLog(bandPowers(signal, FRAMING, design)), COEFFICIENTS);
}

/** Band edges from `lowHz` up, given as runs of a number of bands of one width. */
export function bandEdges(lowHz: number, runs: readonly [bands: number, widthHz: number][]): number[] {
  const edges = [lowHz];
  for (const [bands, widthHz] of runs)
    for (let band = 0; band < bands; band++) edges.push(edges[edges.length - 1] + widthHz);
  return edges;
}

/** The window is rectangular, since wavelets have compact support. */
export function packetCepstra(
  signal: Signal,
  edgesHz: readonly number[],
  filterAt: (level: number) => Float64Array,
): Frames {
  const analyse = packetPowers(WINDOW_SAMPLES, edgesHz, TOP_HZ, filterAt);
  const powers = analyseFrames(
    signal,
    FRAMING,
    (length) => new Float32Array(length).fill(1),
    edgesHz.length - 1,
    analyse,
  );
  return cepstra(toLog(powers), COEFFICIENTS);
}
