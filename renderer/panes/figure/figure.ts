import { firstBoundary, type Tier } from '../../../core/annotation/tier.ts';
import type { Track } from '../../../core/dsp/track.ts';
import { element, level, path, point, rounded, TYPE_SIZE, text, upright } from '../../../core/formats/svg.ts';
import { labelLines } from '../../editor/draw/labels.ts';
import { textWidth } from '../../editor/draw/text.ts';
import { eachFormant, eachVisible } from '../../editor/draw/tracks.ts';
import { envelope } from '../../editor/draw/waveform.ts';
import { wrap } from '../../editor/label-layout.ts';
import { type Across, bottomOf, type Lane, ticksOf, timeOf, xOf } from '../../editor/layout.ts';
import type { FigureMaterial } from './material.ts';

export interface FigureOptions {
  widthMm: number;
  /** That of the waveform and the spectrogram together. The tiers and the time axis come on top of it. */
  signalMm: number;
  /** Whether one tier's boundaries are carried up through the signal. */
  guideTier?: number;
}

export const PIXELS_PER_MM = 96 / 25.4;
const MARGIN = { top: 8, bottom: 34, left: 54, right: 14, scale: 48 };
const TIER_HEIGHT = { plain: 26, text: 39 };
const MOST_NAME_WIDTH = 84;
const WAVE_SHARE = 0.3;
const COLUMNS_PER_PIXEL = 3;
const INK = { pitch: '#0a58e0', formant: '#cf1b30', intensity: '#0b7a3b' };

interface Sheet extends FigureMaterial {
  layout: Across;
  x(time: number): number;
  time(x: number): number;
}

interface Scale {
  title: string;
  range: [number, number];
  colour: string;
}

const heightOn = (lane: Lane, [floor, ceiling]: Scale['range'], value: number): number =>
  bottomOf(lane) - ((value - floor) / (ceiling - floor)) * lane.height;

/** An upright axis at `x`, with its figures to the left (-1) or to the right. */
function axis(lane: Lane, x: number, side: -1 | 1, { title, range, colour }: Scale): string {
  const ticks = ticksOf(...range, lane.height / 22).map((value) => ({ value, y: heightOn(lane, range, value) }));
  const anchor = side < 0 ? 'end' : 'start';
  const [titleX, middle] = [x + side * (side < 0 ? 45 : 38), lane.top + lane.height / 2];
  return [
    path([upright(x, lane.top, lane.height), ...ticks.map(({ y }) => level(x, y, 3 * side))], { stroke: colour }),
    ...ticks.map(({ value, y }) =>
      text(String(value), x + 5 * side, Math.min(y, bottomOf(lane) - 4), { 'text-anchor': anchor, fill: colour }),
    ),
    text(title, titleX, middle, { fill: colour, transform: `rotate(-90 ${point(titleX, middle)})` }),
  ].join('');
}

function waveform({ samples, layout: { gutter, width } }: Sheet, lane: Lane): string {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1e-4);
  const y = (value: number): number => heightOn(lane, [-1.05 * peak, 1.05 * peak], value);
  const columns = Math.round(COLUMNS_PER_PIXEL * (width - gutter));
  const values = samples.length > 2 * columns ? envelope(samples, 0, samples.length / columns, columns) : samples;
  const steps = Array.from(
    values,
    (value, i) => `${i === 0 ? 'M' : 'L'}${point(gutter + ((i + 0.5) / values.length) * (width - gutter), y(value))}`,
  );
  return (
    path(steps, { 'stroke-width': 0.5, 'stroke-linejoin': 'round' }) +
    text('0', gutter - 5, y(0), { 'text-anchor': 'end' })
  );
}

function contour(sheet: Sheet, lane: Lane, track: Track, { range, colour }: Scale): string {
  const steps: string[] = [];
  let isDown = false;
  eachVisible(sheet.view, track, 0, (time, value) => {
    if (!Number.isNaN(value)) steps.push(`${isDown ? 'L' : 'M'}${point(sheet.x(time), heightOn(lane, range, value))}`);
    isDown = !Number.isNaN(value);
  });
  const round = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  return (
    path(steps, { ...round, stroke: '#fff', 'stroke-width': 3 }) +
    path(steps, { ...round, stroke: colour, 'stroke-width': 1.5 })
  );
}

function formantDots(sheet: Sheet, lane: Lane): string {
  const dots: string[] = [];
  eachFormant(sheet.view, sheet.tracks, 0, (time, hz) =>
    dots.push(`M${point(sheet.x(time), heightOn(lane, [0, sheet.display.maxHz], hz))}h0.01`),
  );
  return path(dots, { stroke: INK.formant, 'stroke-width': 2, 'stroke-linecap': 'round' });
}

function linesAt({ view, x }: Sheet, times: readonly number[], { top, height }: Lane): string[] {
  return times.filter((time) => time > view.start && time < view.end).map((time) => upright(x(time), top, height));
}

const timesOf = (tier: Tier): number[] => tier.marks.slice(firstBoundary(tier)).map(({ time }) => time);
const nameLines = ({ name }: Tier): string[] => wrap(name, MOST_NAME_WIDTH, 2, (part) => textWidth(part, TYPE_SIZE));

function tierRow(sheet: Sheet, tier: Tier, lane: Lane): string {
  const labels = labelLines(sheet, tier, lane);
  const names = nameLines(tier);
  const middle = lane.top + lane.height / 2;
  return [
    path(linesAt(sheet, timesOf(tier), lane)),
    ...labels.map(({ x, y, size, cover }) =>
      cover ? element('rect', { x: x - cover / 2, y: y - size / 2, width: cover, height: size, fill: '#fff' }) : '',
    ),
    ...labels.map(({ text: label, x, y, size, direction }) =>
      text(label, x, y, { 'font-size': size, direction: direction === 'rtl' ? direction : undefined }),
    ),
    ...names.map((name, i) =>
      text(name, sheet.layout.gutter - 5, middle + (i - (names.length - 1) / 2) * 12, { 'text-anchor': 'end' }),
    ),
  ].join('');
}

function timeAxis({ view, layout, x }: Sheet, y: number): string {
  const ticks = ticksOf(view.start, view.end, (layout.width - layout.gutter) / 52);
  const decimals = Math.max(0, ...ticks.map((time) => String(time).split('.')[1]?.length ?? 0));
  return [
    path(ticks.map((time) => upright(x(time), y, 3))),
    ...ticks.map((time) => text(time.toFixed(decimals), x(time), y + 11)),
    text('Time (s)', (layout.gutter + layout.width) / 2, y + 25),
  ].join('');
}

function contoursOf({ display, tracks, request }: FigureMaterial): (Scale & { track: Track })[] {
  const all: [Track | false | undefined, Scale][] = [
    [tracks.pitch, { title: 'f0 (Hz)', range: [request.pitchFloorHz, request.pitchCeilingHz], colour: INK.pitch }],
    [
      display.intensity && tracks.intensity,
      { title: 'Intensity (dB)', range: [display.intensityFloorDb, display.intensityCeilingDb], colour: INK.intensity },
    ],
  ];
  return all.flatMap(([track, scale]) => (track ? [{ ...scale, track }] : []));
}

/** The view as an SVG document of its size on paper. All but the spectrogram is lines and text, which can be edited. */
export function drawFigure(material: FigureMaterial, { widthMm, signalMm, guideTier }: FigureOptions): string {
  const { view, grid, display, spectrogram, tracks } = material;
  const contours = contoursOf(material);
  const width = widthMm * PIXELS_PER_MM;
  const nameWidths = grid.tiers.flatMap(nameLines).map((line) => textWidth(line, TYPE_SIZE) + 8);
  const layout = {
    gutter: Math.max(MARGIN.left, ...nameWidths),
    width: width - Math.max(MARGIN.right, MARGIN.scale * contours.length),
  };
  const sheet: Sheet = {
    ...material,
    layout,
    x: (time) => xOf(time, view, layout),
    time: (x) => timeOf(x, view, layout),
  };

  const signal = { top: MARGIN.top, height: signalMm * PIXELS_PER_MM };
  const wave = { top: signal.top, height: signal.height * (!spectrogram ? 1 : display.waveform ? WAVE_SHARE : 0) };
  const spectrum = { top: bottomOf(wave), height: signal.height - wave.height };
  const overlaid = spectrogram ? spectrum : wave;
  const rows: Lane[] = [];
  for (const { role } of grid.tiers)
    rows.push({
      top: bottomOf(rows.at(-1) ?? signal),
      height: role === 'utterances' ? TIER_HEIGHT.text : TIER_HEIGHT.plain,
    });
  const foot = bottomOf(rows.at(-1) ?? signal);
  const box = ({ top, height }: Lane): Record<string, number> => ({
    x: layout.gutter,
    y: top,
    width: layout.width - layout.gutter,
    height,
  });
  const guides = grid.tiers.filter(({ id }) => id === guideTier).flatMap(timesOf);

  const parts = [
    element('rect', { width: '100%', height: '100%', fill: '#fff' }),
    element('clipPath', { id: 'tracks' }, element('rect', box(overlaid))),
    path(linesAt(sheet, tracks.pulses, wave), { stroke: INK.pitch, 'stroke-width': 0.4 }),
    wave.height > 0 ? waveform(sheet, wave) : '',
    spectrogram ? element('image', { ...box(spectrum), preserveAspectRatio: 'none', 'xlink:href': spectrogram }) : '',
    spectrogram
      ? axis(spectrum, layout.gutter, -1, { title: 'Frequency (Hz)', range: [0, display.maxHz], colour: '#000' })
      : '',
    path(linesAt(sheet, guides, signal), { 'stroke-width': 0.5, 'stroke-dasharray': '2 2' }),
    element(
      'g',
      { 'clip-path': 'url(#tracks)' },
      formantDots(sheet, overlaid) + contours.map((each) => contour(sheet, overlaid, each.track, each)).join(''),
    ),
    ...contours.map((scale, i) => axis(overlaid, layout.width + i * MARGIN.scale, 1, scale)),
    ...grid.tiers.map((tier, i) => tierRow(sheet, tier, rows[i])),
    ...[wave, spectrum, ...rows].map((lane) =>
      element('rect', { ...box(lane), fill: 'none', stroke: '#000', 'stroke-width': 0.7 }),
    ),
    timeAxis(sheet, foot),
  ];
  const height = foot + MARGIN.bottom;
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: `${widthMm}mm`,
    height: `${rounded(height / PIXELS_PER_MM)}mm`,
    viewBox: `0 0 ${point(width, height)}`,
    'font-family': "'DejaVu Sans', sans-serif",
    'font-size': TYPE_SIZE,
  };
  return element('svg', root, `\n${parts.join('')}`);
}
