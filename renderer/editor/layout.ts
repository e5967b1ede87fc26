import type { Span } from '../../core/annotation/tier.ts';

/** A horizontal band of the canvas, in CSS pixels. */
export interface Lane {
  top: number;
  height: number;
}

export interface Layout {
  width: number;
  /** The margin that holds tier names and axis labels. */
  gutter: number;
  /** More than was offered, when the tiers need it. */
  height: number;
  ruler: Lane;
  wave: Lane;
  spectrum: Lane;
  curve: Lane;
  trials: Lane[];
  /** One for each tier of the grid; a hidden tier's has no height. */
  tiers: Lane[];
}

export interface TierRow {
  isHidden: boolean;
  /** What the user has dragged it to, if anything. */
  height?: number;
  /** Utterances get more of the height, to be wrapped in. */
  isText: boolean;
  /** How many lines its name takes. */
  lines: number;
}

export interface Contents {
  gutter: number;
  spectrogram: boolean;
  /** How many waveforms lie one above the other. */
  waves: number;
  /** The waveforms' share of the signal's height; 0 leaves it to the layout. */
  waveShare: number;
  curve: boolean;
  trials: number;
  tiers: TierRow[];
}

export const LEAST_GUTTER = 92;
/** The width of the axis of pitch, or of intensity. */
export const SCALE_WIDTH = 32;
export const TIER_HEIGHTS = { least: 24, usual: 54, most: 240 };
const TIERS_SHARE = 0.36;
const TEXT_WEIGHT = 1.3;
const NAME_LINE = 13;
const RULER = 22;
const CURVE = 38;
const TRIAL = 26;
const LEAST_WAVE = 40;
/** The waveform gives way to keep the spectrogram at the first height, and at the second the editor scrolls. */
const SPECTRUM = { wanted: 200, least: 150 };
/** In a very low window the spectrogram shrinks further, to this, so that the tiers stay in sight. */
const LOW_WINDOW = { height: 340, spectrum: 50 };
const WAVE_SHARE = { one: 0.3, several: 0.45 };

function tierHeights(rows: readonly TierRow[], room: number): number[] {
  const weightOf = ({ isHidden, isText }: TierRow): number => (isHidden ? 0 : isText ? TEXT_WEIGHT : 1);
  const unit = room / rows.reduce((sum, row) => sum + weightOf(row), 0);
  return rows.map((row) => {
    const height = row.height ?? Math.min(TIER_HEIGHTS.usual, unit * weightOf(row));
    return row.isHidden ? 0 : Math.floor(Math.max(TIER_HEIGHTS.least, NAME_LINE * row.lines + 2, height));
  });
}

function waveHeight(signal: number, { spectrogram, waves, waveShare }: Contents): number {
  if (!spectrogram || waves === 0) return spectrogram ? 0 : signal;
  if (waveShare > 0) return Math.round(signal * waveShare);
  const wanted = Math.round(signal * (waves > 1 ? WAVE_SHARE.several : WAVE_SHARE.one));
  return Math.max(LEAST_WAVE, Math.min(wanted, signal - SPECTRUM.wanted));
}

export function layOut(width: number, offeredHeight: number, contents: Contents): Layout {
  const heights = tierHeights(contents.tiers, offeredHeight * TIERS_SHARE);
  const curveHeight = contents.curve ? CURVE : 0;
  const fixed = heights.reduce((sum, height) => sum + height, RULER + curveHeight + contents.trials * TRIAL);
  const leastSpectrum = offeredHeight < LOW_WINDOW.height ? LOW_WINDOW.spectrum : SPECTRUM.least;
  const least = (contents.spectrogram ? leastSpectrum : LEAST_WAVE) + (contents.waves > 0 ? LEAST_WAVE : 0);
  const signal = Math.max(least, Math.floor(offeredHeight) - fixed);
  const wave = waveHeight(signal, contents);
  let top = 0;
  const next = (height: number): Lane => {
    top += height;
    return { top: top - height, height };
  };
  return {
    width,
    gutter: contents.gutter,
    height: fixed + signal,
    ruler: next(RULER),
    wave: next(wave),
    spectrum: next(signal - wave),
    curve: next(curveHeight),
    trials: Array.from({ length: contents.trials }, () => next(TRIAL)),
    tiers: heights.map(next),
  };
}

export const bottomOf = (lane: Lane): number => lane.top + lane.height;
export const isIn = (lane: Lane, y: number): boolean => y >= lane.top && y < bottomOf(lane);

/** Time runs from the gutter to the width. */
export type Across = Pick<Layout, 'gutter' | 'width'>;

export function xOf(time: number, view: Span, { width, gutter }: Across): number {
  return gutter + ((time - view.start) / (view.end - view.start)) * (width - gutter);
}

export function timeOf(x: number, view: Span, { width, gutter }: Across): number {
  return view.start + ((x - gutter) / (width - gutter)) * (view.end - view.start);
}

/** The round step (1, 2 or 5 times a power of ten) that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
}

/** The round values from `least` to `most`, of which there are no more than about `count`. */
export function ticksOf(least: number, most: number, count: number): number[] {
  const step = roundStep((most - least) / Math.max(1, count));
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}
