import type { PlotOptions } from '@observablehq/plot';
import type { LabelDurations } from '../../../core/corpus/durations.ts';
import type { Token } from '../../../core/corpus/label-index.ts';
import type { Plotter } from '../../controls/chart.tsx';

const ROW_HEIGHT = 20;

const msOf = ({ start, end }: Token): number => 1000 * (end - start);

/** A row per label: its tokens as dots over its quartiles. */
export function durationChart(plot: Plotter, labels: LabelDurations[]): PlotOptions {
  const dots = labels.flatMap(({ label, tokens }) => tokens.map((token) => ({ ...token, label })));
  const counts = new Map(labels.map(({ label, count }) => [label, count]));
  const place = { x: msOf, y: 'label' };
  const quartile = (n: number) => (row: LabelDurations) => 1000 * row.quartiles[n];
  return {
    height: 70 + ROW_HEIGHT * labels.length,
    marginLeft: 110,
    marginTop: 44,
    x: { type: 'log', label: 'Duration (ms)', grid: true, axis: 'top', tickFormat: '~f' },
    y: {
      domain: labels.toSorted((a, b) => a.quartiles[1] - b.quartiles[1]).map(({ label }) => label),
      label: null,
      tickFormat: (label: string) => `${label.slice(0, 8)}  (${counts.get(label)})`,
    },
    marks: [
      plot.barX(labels, {
        x1: quartile(0),
        x2: quartile(2),
        y: 'label',
        fill: 'var(--line)',
        insetTop: 2,
        insetBottom: 2,
      }),
      plot.dot(dots, { ...place, r: 2.2, fill: 'var(--accent)', fillOpacity: 0.5 }),
      plot.tickX(labels, { x: quartile(1), y: 'label', strokeWidth: 2 }),
      plot.tip(
        dots,
        plot.pointer({
          ...place,
          maxRadius: 14,
          className: 'tip',
          title: (token: Token) => `${token.label}, ${msOf(token).toFixed(0)} ms\n${token.recordingName}`,
        }),
      ),
    ],
  };
}
