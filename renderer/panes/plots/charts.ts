import type { PlotOptions } from '@observablehq/plot';
import type { LabelDurations } from '../../../core/corpus/durations.ts';
import type { Token } from '../../../core/corpus/label-index.ts';
import type { Vowel } from '../../api/types.ts';
import type { Plotter } from '../../controls/chart.tsx';

const ROW_HEIGHT = 20;
const MOST_VOWELS = 4000;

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
          title: (token: Token) => `${token.label}, ${msOf(token).toFixed(0)} ms\n${token.recordingName}`,
        }),
      ),
    ],
  };
}

/** From high to low, up to Tukey's far fence. Mistracked formants beyond it sit on the edge, and do not squeeze the rest. */
function fallingRange(values: number[]): [number, number] {
  const sorted = values.toSorted((a, b) => a - b);
  const [lowest, lower, upper, highest] = [0, 0.25, 0.75, 1].map(
    (share) => sorted[Math.round(share * (sorted.length - 1))],
  );
  return [Math.min(highest, upper + 3 * (upper - lower)) + 1, lowest];
}

/** F2 against F1, both falling, so that the chart has the shape of the mouth. */
export function vowelChart(plot: Plotter, all: Vowel[], width: number): PlotOptions {
  const vowels = all.filter((_, i) => i % Math.ceil(all.length / MOST_VOWELS) === 0);
  const place = { x: 'f2', y: 'f1' };
  return {
    height: Math.min(500, 0.7 * width),
    marginLeft: 56,
    marginTop: 30,
    marginBottom: 40,
    inset: 14,
    x: {
      domain: fallingRange(vowels.map(({ f2 }) => f2)),
      clamp: true,
      label: 'F2 (Hz)',
      grid: true,
      tickFormat: '~f',
    },
    y: {
      domain: fallingRange(vowels.map(({ f1 }) => f1)),
      clamp: true,
      label: 'F1 (Hz)',
      grid: true,
      tickFormat: '~f',
    },
    marks: [
      plot.text(vowels, { ...place, text: 'label', fill: 'label', fontSize: 12 }),
      plot.text(
        all,
        plot.groupZ(
          { x: 'median', y: 'median', text: 'first' },
          {
            ...place,
            z: 'label',
            text: 'label',
            fontSize: 22,
            fontWeight: 'bold',
            fill: 'var(--ink)',
            stroke: 'var(--paper)',
            strokeWidth: 5,
          },
        ),
      ),
      plot.tip(
        vowels,
        plot.pointer({
          ...place,
          maxRadius: 14,
          title: (vowel: Vowel) =>
            `${vowel.label}, F1 ${vowel.f1.toFixed(0)}, F2 ${vowel.f2.toFixed(0)} Hz\n${vowel.recordingName}`,
        }),
      ),
    ],
  };
}
