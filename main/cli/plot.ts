import { element, level, path, penOf, point, TYPE_SIZE, text, upright } from '../../core/formats/svg.ts';
import type { SystemScore } from '../../core/scoring/experiment.ts';
import { type Axis, type Figure, type FigurePoint, f1Figures, rocFigure } from '../../core/scoring/figures.ts';
import { byName } from './comparison-text.ts';

const FRAME = { left: 56, top: 34, width: 440, height: 300, below: 52 };
const KEY = { left: FRAME.left + FRAME.width + 24, line: 16, sample: 26 };
/** A generous width for a letter, since the font is the viewer's. */
const LETTER_WIDTH = 0.62 * TYPE_SIZE;

/** Multiples of 1, 2 or 5 times a power of ten, about six of them. */
function ticksOf({ domain: [low, high] }: Axis): number[] {
  const rough = (high - low) / 8;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

const heightOf = ({ curves }: Figure): number =>
  FRAME.top + Math.max(FRAME.height + FRAME.below, KEY.line * (curves.length + 1));

function panel({ title, x, y, curves }: Figure, id: string): string {
  const { left, top, width, height } = FRAME;
  const along = ({ domain: [low, high] }: Axis, value: number): number => (value - low) / (high - low);
  const xOf = (value: number): number => left + width * along(x, value);
  const yOf = (value: number): number => top + height * (1 - along(y, value));
  const lineThrough = (points: FigurePoint[]): string[] =>
    points.map((one, i) => `${i ? 'L' : 'M'}${point(xOf(one.x), yOf(one.y))}`);
  const frame = { x: left, y: top, width, height };
  const drawn = curves.flatMap(({ title: name, line, dots }, i) => {
    const { colour, dashes } = penOf(i);
    const pen = { stroke: colour, 'stroke-width': 1.5, 'stroke-dasharray': dashes };
    const row = top + KEY.line * (i + 0.5);
    return [
      path(lineThrough(line), { ...pen, 'clip-path': `url(#${id})` }),
      ...dots.map((dot) => element('circle', { cx: xOf(dot.x), cy: yOf(dot.y), r: 3, fill: colour })),
      path([level(KEY.left, row, KEY.sample)], pen),
      text(name, KEY.left + KEY.sample + 6, row, { 'text-anchor': 'start' }),
    ];
  });
  const grid = [
    ...ticksOf(x).map((tick) => upright(xOf(tick), top, height)),
    ...ticksOf(y).map((tick) => level(left, yOf(tick), width)),
  ];
  return [
    element('clipPath', { id }, element('rect', frame)),
    text(title, left, top - 16, { 'text-anchor': 'start', 'font-weight': 'bold' }),
    path(grid, { stroke: '#d8dbe1' }),
    element('rect', { ...frame, fill: 'none', stroke: '#000', 'stroke-width': 0.7 }),
    ...ticksOf(x).map((tick) => text(String(tick), xOf(tick), top + height + 12)),
    ...ticksOf(y).map((tick) => text(String(tick), left - 6, yOf(tick), { 'text-anchor': 'end' })),
    text(x.label, left + width / 2, top + height + 32),
    text(y.label, 0, 0, { transform: `translate(16 ${top + height / 2}) rotate(-90)` }),
    ...drawn,
  ].join('');
}

/** The figures of an experiment, one below the other. */
export function plotSvg(systems: readonly SystemScore[]): string {
  const figures = [rocFigure(systems, byName), ...f1Figures(systems, byName)];
  const longest = Math.max(...figures.flatMap(({ curves }) => curves.map(({ title }) => title.length)));
  const width = Math.ceil(KEY.left + KEY.sample + 16 + LETTER_WIDTH * longest);
  let height = 0;
  const panels = figures.map((figure, i) => {
    const placed = element('g', { transform: `translate(0 ${height})` }, panel(figure, `frame-${i}`));
    height += heightOf(figure);
    return placed;
  });
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-family': 'DejaVu Sans, sans-serif',
      'font-size': TYPE_SIZE,
    },
    element('rect', { width, height, fill: '#fff' }) + panels.join(''),
  );
}
