import type { Span } from '../../core/annotation/tier.ts';

/** A horizontal band of the canvas, in CSS pixels. */
export interface Lane {
  top: number;
  height: number;
}

export interface Layout {
  width: number;
  /** More than was offered, when the tiers need it. */
  height: number;
  ruler: Lane;
  wave: Lane;
  spectrum: Lane;
  curve: Lane;
  trials: Lane[];
  tiers: Lane[];
}

export interface Contents {
  spectrogram: boolean;
  /** How many waveforms lie one above the other. */
  waves: number;
  curve: boolean;
  trials: number;
  tiers: number;
}

/** The margin that holds tier names and axis labels. */
export const GUTTER = 92;
const RULER = 22;
const CURVE = 38;
const TRIAL = 26;
const TIER = { most: 54, least: 32, shareOfHeight: 0.36 };
const LEAST_SIGNAL = 170;
const WAVE_SHARE = { one: 0.3, several: 0.45 };

export function layOut(width: number, offeredHeight: number, contents: Contents): Layout {
  const tierHeight = Math.floor(
    Math.max(TIER.least, Math.min(TIER.most, (offeredHeight * TIER.shareOfHeight) / contents.tiers)),
  );
  const curveHeight = contents.curve ? CURVE : 0;
  const fixed = RULER + curveHeight + contents.trials * TRIAL + contents.tiers * tierHeight;
  const signal = Math.max(LEAST_SIGNAL, Math.floor(offeredHeight) - fixed);
  const waveShare = contents.waves > 1 ? WAVE_SHARE.several : WAVE_SHARE.one;
  const waveHeight = contents.spectrogram ? Math.round(signal * waveShare) : signal;
  let top = 0;
  const next = (height: number): Lane => {
    top += height;
    return { top: top - height, height };
  };
  return {
    width,
    height: fixed + signal,
    ruler: next(RULER),
    wave: next(waveHeight),
    spectrum: next(signal - waveHeight),
    curve: next(curveHeight),
    trials: Array.from({ length: contents.trials }, () => next(TRIAL)),
    tiers: Array.from({ length: contents.tiers }, () => next(tierHeight)),
  };
}

export const bottomOf = (lane: Lane): number => lane.top + lane.height;
export const isIn = (lane: Lane, y: number): boolean => y >= lane.top && y < bottomOf(lane);

export function xOf(time: number, view: Span, width: number): number {
  return GUTTER + ((time - view.start) / (view.end - view.start)) * (width - GUTTER);
}

export function timeOf(x: number, view: Span, width: number): number {
  return view.start + ((x - GUTTER) / (width - GUTTER)) * (view.end - view.start);
}

/** The round step (1, 2 or 5 times a power of ten) that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
}
