import type { PlotOptions } from '@observablehq/plot';
import { penOf } from '../../../core/formats/svg.ts';
import type { Figure } from '../../../core/scoring/figures.ts';
import type { SystemScore } from '../../api/types.ts';
import type { Plotter } from '../../controls/chart.tsx';

const HEIGHT = 280;
const KEY = { top: 50, line: 16, fontSize: 12, letter: 6.8, sample: 26 };
const BIN_MS = 4;
const REACH_MS = 50;

/** The chosen system's curve is the thickest. The key is a part of the drawing, so that it is saved with it. */
export function curveChart(plot: Plotter, width: number, { x, y, curves }: Figure, chosen: SystemScore): PlotOptions {
  const keyWidth = KEY.sample + KEY.letter * Math.max(...curves.map(({ title }) => title.length)) + 12;
  const fontSize = Math.min(1, width / keyWidth) * KEY.fontSize;
  const rows = Math.ceil(curves.length / Math.max(1, Math.floor(width / keyWidth)));
  const place = { x: 'x', y: 'y' };
  const marks = curves.flatMap(({ title, systems, line, dots }, i) => {
    const { colour, dashes } = penOf(i);
    const isChosen = systems.includes(chosen.order);
    const pen = { stroke: colour, strokeDasharray: dashes, strokeWidth: isChosen ? 3 : 1.25 };
    const [dx, dy] = [keyWidth * Math.floor(i / rows) - 36, KEY.top + KEY.line * (i % rows)];
    const key = { frameAnchor: 'bottom-left', dx, dy } as const;
    return [
      plot.line(line, { ...place, ...pen, clip: true }),
      plot.dot(dots, { ...place, fill: colour, r: isChosen ? 4.5 : 3 }),
      plot.vector([0], {
        ...key,
        ...pen,
        shape: 'spike',
        r: 0,
        anchor: 'start',
        rotate: 90,
        length: KEY.sample - 6,
        fill: 'none',
      }),
      plot.text([title], { ...key, dx: dx + KEY.sample, lineAnchor: 'middle', fontSize }),
    ];
  });
  const points = curves.flatMap(({ dots, line }) => [...dots, ...line]);
  return {
    height: HEIGHT + KEY.line * rows + 8,
    marginBottom: 46 + KEY.line * rows,
    marginTop: 28,
    x: { ...x, grid: true, labelOffset: 35 },
    y: { ...y, grid: true },
    marks: [...marks, plot.tip(points, plot.pointer({ className: 'tip', ...place, title: 'note' }))],
  };
}

export function errorChart(plot: Plotter, { report }: SystemScore): PlotOptions {
  const thresholds = Array.from({ length: (2 * REACH_MS) / BIN_MS + 1 }, (_, i) => i * BIN_MS - REACH_MS);
  return {
    height: HEIGHT,
    marginBottom: 38,
    marginTop: 28,
    marginLeft: 50,
    x: { label: 'Proposed minus reference (ms)', domain: [-REACH_MS, REACH_MS] },
    y: { label: 'Boundaries', grid: true },
    marks: [
      plot.rectY(report.errors, {
        ...plot.binX({ y: 'count' }, { x: (seconds: number) => 1000 * seconds, thresholds }),
        fill: 'var(--accent)',
      }),
      plot.ruleX([-1000 * report.toleranceSeconds, 1000 * report.toleranceSeconds], { strokeDasharray: '3 3' }),
    ],
  };
}
