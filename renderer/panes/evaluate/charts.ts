import type { PlotOptions } from '@observablehq/plot';
import { percent } from '../../../core/percent.ts';
import type { SystemScore } from '../../api/types.ts';
import type { Plotter } from '../../controls/chart.tsx';

const HEIGHT = 280;
const BIN_MS = 4;
const REACH_MS = 50;

/** Missed boundaries against false alarms over all thresholds. A dot marks where each system stands as it is set. */
export function rocChart(plot: Plotter, systems: SystemScore[], chosen: string): PlotOptions {
  const points = systems.flatMap(({ name, roc }) => roc.map((point) => ({ ...point, name })));
  const standing = systems.map(({ name, report }) => ({
    name,
    falseAlarm: report.falseAlarm,
    missedDetection: report.missedDetection,
  }));
  const place = { x: 'falseAlarm', y: 'missedDetection' };
  const colour = ({ name }: { name: string }): string => (name === chosen ? 'var(--accent)' : 'var(--edge)');
  return {
    height: HEIGHT,
    marginBottom: 38,
    marginTop: 28,
    x: {
      label: 'False alarms (% of frames)',
      percent: true,
      grid: true,
      domain: [0, Math.max(2, 250 * Math.max(...standing.map(({ falseAlarm }) => falseAlarm)))],
    },
    y: { label: 'Missed (% of boundaries)', percent: true, grid: true, domain: [0, 60] },
    marks: [
      plot.line(points, {
        ...place,
        z: 'name',
        stroke: colour,
        clip: true,
        sort: ({ name }: { name: string }) => name === chosen,
      }),
      plot.dot(standing, { ...place, fill: colour, r: 4, clip: true }),
      plot.text(standing, {
        ...place,
        text: 'name',
        dx: 8,
        dy: -8,
        textAnchor: 'start',
        filter: ({ name }: { name: string }) => name === chosen || standing.length <= 2,
      }),
      plot.tip(
        points,
        plot.pointer({
          className: 'tip',
          ...place,
          title: (point: (typeof points)[number]) =>
            `${point.name} from ${point.threshold}\nBoundary score ${percent(point.f1)}`,
        }),
      ),
    ],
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
