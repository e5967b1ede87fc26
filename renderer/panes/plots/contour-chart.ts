import type { PlotOptions } from '@observablehq/plot';
import { quantile } from '../../../core/dsp/statistics.ts';
import { COLOURS } from '../../../core/formats/svg.ts';
import { normaliserOf } from '../../../core/measuring/normalising.ts';
import { TRAJECTORY_POINTS } from '../../../core/measuring/vowel-space.ts';
import type { Vowel } from '../../api/types.ts';
import type { Plotter } from '../../controls/chart.tsx';
import type { Dot, Shown, VowelView } from './vowels.ts';

/** A point of a contour needs this share of its label's tokens, or it would jump as they come and go. */
const LEAST_SHARE = 0.5;
const MOST_CONTOURS = 24;
const MOST_TOKEN_LINES = 40;

interface ContourPoint {
  label: string;
  speaker: string;
  percent: number;
  low: number;
  middle: number;
  high: number;
}

/** The labels that have a panel: the commonest. */
export function contourLabels({ dots }: Shown): string[] {
  const byLabel = [...Map.groupBy(dots, ({ label }) => label)].sort((a, b) => b[1].length - a[1].length);
  return byLabel
    .slice(0, MOST_CONTOURS)
    .map(([label]) => label)
    .sort();
}

/** A panel for each label, with each speaker's median f0 and its quartiles; or everyone's, in semitones from their own mean. */
export function contourChart(
  plot: Plotter,
  all: readonly Vowel[],
  shown: Shown,
  view: VowelView,
  width: number,
  height: number,
): PlotOptions {
  const isTogether = view.scale === 'lobanov';
  const middles = (own: Vowel[]): { f0?: number }[] =>
    own.map(({ points = [] }) => ({ f0: points[points.length >> 1]?.[0] }));
  const normalisers = new Map(
    Array.from(
      Map.groupBy(all, ({ speaker }) => speaker),
      ([speaker, own]) => [speaker, normaliserOf(middles(own))],
    ),
  );
  const pitchOf = ({ points = [], speaker }: Dot, i: number): number => {
    const hz = points[i]?.[0] || Number.NaN;
    return isTogether ? (normalisers.get(speaker)?.semitones(hz) ?? Number.NaN) : hz;
  };
  const labels = contourLabels(shown);
  const byLabel = Map.groupBy(
    shown.dots.filter(({ label }) => labels.includes(label)),
    ({ label }) => label,
  );
  const contours = [...byLabel].flatMap(([label, tokens]) =>
    [...Map.groupBy(tokens, ({ speaker }) => (isTogether ? '' : speaker))].flatMap(([speaker, own]) =>
      TRAJECTORY_POINTS.flatMap((percent, i): ContourPoint[] => {
        const values = own.map((dot) => pitchOf(dot, i)).filter(Number.isFinite);
        const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
        return values.length >= LEAST_SHARE * own.length ? [{ label, speaker, percent, low, middle, high }] : [];
      }),
    ),
  );
  const lines = [...byLabel.values()]
    .flatMap((own) => own.slice(0, MOST_TOKEN_LINES))
    .flatMap((dot, token) =>
      TRAJECTORY_POINTS.map((percent, i) => ({ ...dot, token, percent, value: pitchOf(dot, i) })),
    );
  const columns = Math.max(1, Math.min(labels.length, Math.round(Math.sqrt((labels.length * width) / height))));
  const panel = {
    fx: ({ label }: { label: string }): number => labels.indexOf(label) % columns,
    fy: ({ label }: { label: string }): number => Math.floor(labels.indexOf(label) / columns),
  };
  const colour = ({ speaker }: { speaker: string }): string =>
    COLOURS[Math.max(0, shown.speakers.indexOf(speaker)) % COLOURS.length];
  const along = { ...panel, x: 'percent', z: 'speaker' };
  const named =
    shown.speakers.length > 1
      ? contours.filter((point, i) => point.label === labels[0] && contours[i + 1]?.speaker !== point.speaker)
      : [];
  return {
    height,
    marginLeft: 58,
    marginTop: 8,
    marginBottom: 42,
    x: {
      domain: [0, 100],
      ticks: [20, 50, 80],
      label: 'Time in the vowel (%)',
      labelArrow: false,
      labelAnchor: 'center',
    },
    y: {
      grid: true,
      nice: true,
      inset: 6,
      label: isTogether ? 'f0 (semitones from the speaker’s mean)' : 'f0 (Hz)',
      labelArrow: false,
      labelAnchor: 'center',
    },
    fx: { axis: null, padding: 0.04 },
    fy: { axis: null, padding: 0.06 },
    color: { type: 'identity' },
    marks: [
      plot.frame({ stroke: 'var(--line)' }),
      view.hasTokens
        ? plot.line(lines, { ...along, y: 'value', z: 'token', stroke: colour, strokeOpacity: 0.25, strokeWidth: 1 })
        : null,
      view.hasEllipses
        ? plot.areaY(contours, { ...along, y1: 'low', y2: 'high', fill: colour, fillOpacity: 0.15 })
        : null,
      plot.line(contours, { ...along, y: 'middle', stroke: colour, strokeWidth: 2.2 }),
      plot.text(named, { ...along, y: 'middle', text: 'speaker', fill: colour, textAnchor: 'end', dy: -8 }),
      plot.text(
        labels.map((label) => ({ label })),
        {
          ...panel,
          text: ({ label }) => `${label} (${byLabel.get(label)?.length})`,
          frameAnchor: 'top-left',
          dx: 6,
          dy: 6,
          fontSize: 14,
          fontWeight: 'bold',
        },
      ),
    ],
  };
}
