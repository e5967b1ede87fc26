import type { Markish, PlotOptions } from '@observablehq/plot';
import { median } from '../../../core/dsp/statistics.ts';
import { COLOURS } from '../../../core/formats/svg.ts';
import { ellipseOf, type Point, TRAJECTORY_POINTS } from '../../../core/measuring/vowel-space.ts';
import type { Plotter } from '../../controls/chart.tsx';
import type { Dot, Shown, VowelView } from './vowels.ts';

/** That is one standard deviation. Wider ellipses lie over one another in any real vowel space. */
const ELLIPSE_SHARE = 0.39;
/** A path leaves out a vowel's first and last point, which are its neighbours' transitions. */
export const PATH_POINTS = TRAJECTORY_POINTS.slice(1, -1);
/** Tokens are dots where their symbols could not be read: among ellipses, or with more than this in a panel. */
const MOST_SYMBOLS = 300;
/** A panel looks best at about this width for its height. */
const ASPECT = 1.25;

function medianOf(points: readonly Point[]): Point {
  return { x: median(points.map(({ x }) => x)), y: median(points.map(({ y }) => y)) };
}

/** There are more vowels than colours that can be told apart, so each takes the colour whose other vowels are furthest off. */
function coloursOf({ dots, range }: Shown): Map<string, string> {
  const byVowel = [...Map.groupBy(dots, ({ vowel }) => vowel)].sort((a, b) => b[1].length - a[1].length);
  const users: Point[][] = COLOURS.map(() => []);
  const apart = (a: Point, b: Point): number =>
    Math.hypot((a.x - b.x) / (range.x[0] - range.x[1]), (a.y - b.y) / (range.y[0] - range.y[1])) || 0;
  return new Map(
    byVowel.map(([vowel, own]) => {
      const centre = medianOf(own);
      const room = users.map((others) => Math.min(...others.map((other) => apart(centre, other))));
      const best = room.indexOf(Math.max(...room));
      users[best].push(centre);
      return [vowel, COLOURS[best]];
    }),
  );
}

function columnsFor(panels: number, width: number, height: number): number {
  const sizes = Array.from({ length: panels }, (_, i) =>
    Math.min(width / (i + 1), (ASPECT * height) / Math.ceil(panels / (i + 1))),
  );
  return sizes.indexOf(Math.max(...sizes)) + 1;
}

/** The column and the row of each speaker's panel. */
export function panelsOf(
  { speakers }: Shown,
  width: number,
  height: number,
): Record<'fx' | 'fy', (each: { speaker: string }) => number> {
  const columns = columnsFor(speakers.length, width, height);
  const panelOf = ({ speaker }: { speaker: string }): number => Math.max(0, speakers.indexOf(speaker));
  return {
    fx: (each: { speaker: string }): number => panelOf(each) % columns,
    fy: (each: { speaker: string }): number => Math.floor(panelOf(each) / columns),
  };
}

function describe({ label, word, f1, f2, recordingName, isDoubtful }: Dot): string {
  const what = `${label}${word && ` in “${word}”`}${isDoubtful ? ', doubtful' : ''}`;
  return `${what}\nF1 ${f1.toFixed(0)} Hz, F2 ${f2.toFixed(0)} Hz\n${recordingName}`;
}

/** The median place of some tokens at each of `PATH_POINTS`. */
function pathOf(own: readonly Dot[], { placeOf }: Shown): Point[] {
  return PATH_POINTS.map((_, i) =>
    medianOf(
      own.flatMap((dot) => {
        const [, f1, f2] = dot.points?.[i + 1] ?? [];
        return f1 && f2 ? [placeOf({ ...dot, f1, f2 })] : [];
      }),
    ),
  );
}

/** The axes fit what is drawn, from high to low. */
function extentOf(points: readonly Point[], axis: keyof Point): [number, number] {
  const values = points.map((point) => point[axis]).filter(Number.isFinite);
  return [Math.max(...values), Math.min(...values)];
}

/** F2 against F1, both falling, so that the chart has the shape of the mouth. With `hasPaths`, each vowel is an arrow through time. */
export function vowelChart(
  plot: Plotter,
  shown: Shown,
  view: VowelView & { hasPaths: boolean },
  width: number,
  height: number,
): PlotOptions {
  const { inside, drawn, speakers, range } = shown;
  const panel = panelsOf(shown, width, height);
  const colours = coloursOf(shown);
  const colour = ({ vowel }: { vowel: string }): string | undefined => colours.get(vowel);
  const groups = [...Map.groupBy(inside, (dot) => `${panel.fx(dot)} ${panel.fy(dot)} ${dot.vowel}`)];
  const paths = view.hasPaths
    ? groups.map(([group, own]) => pathOf(own, shown).map((point) => ({ ...own[0], ...point, group })))
    : [];
  const centres = view.hasPaths
    ? paths.map(([first]) => first)
    : groups.map(([, own]) => ({ ...own[0], ...medianOf(own) }));
  const outlines = (view.hasEllipses && !view.hasPaths ? groups : []).flatMap(([group, own]) =>
    ellipseOf(
      own.filter(({ isDoubtful }) => !isDoubtful),
      ELLIPSE_SHARE,
    ).map((point) => ({ ...own[0], ...point, group })),
  );
  const place = { x: 'x', y: 'y', ...panel };
  const tokens: Markish[] = [
    view.hasEllipses || drawn.length > MOST_SYMBOLS * speakers.length || speakers.length > 2
      ? plot.dot(drawn, { ...place, r: 2, fill: colour, fillOpacity: 0.6 })
      : plot.text(drawn, { ...place, text: 'vowel', fill: colour, fontSize: 13 }),
    plot.dot(
      drawn.filter(({ isDoubtful }) => isDoubtful),
      { ...place, r: speakers.length > 2 ? 5 : 9, stroke: 'var(--ink)', strokeWidth: 1 },
    ),
    plot.tip(drawn, plot.pointer({ ...place, maxRadius: 14, title: describe, className: 'tip' })),
  ];
  const unit = view.scale === 'lobanov' ? 'Lobanov, z' : 'Hz';
  const axis = { grid: true, tickFormat: '~f', labelArrow: false, labelAnchor: 'center' } as const;
  const domainOf = (key: keyof Point): [number, number] =>
    view.hasTokens ? range[key] : extentOf([...centres, ...outlines, ...paths.flat()], key);
  const names = speakers.map((speaker) => ({ speaker }));
  return {
    height,
    marginLeft: 58,
    marginTop: 8,
    marginBottom: 42,
    inset: 16,
    x: { ...axis, domain: domainOf('x'), label: `F2 (${unit})` },
    y: { ...axis, domain: domainOf('y'), label: `F1 (${unit})` },
    fx: { axis: null, padding: 0.03 },
    fy: { axis: null, padding: 0.03 },
    color: { type: 'identity' },
    marks: [
      plot.frame({ stroke: 'var(--line)' }),
      plot.line(outlines, {
        ...place,
        z: 'group',
        stroke: colour,
        strokeWidth: 1,
        strokeOpacity: 0.5,
        fill: colour,
        fillOpacity: 0.1,
        clip: true,
      }),
      plot.line(paths.flat(), {
        ...place,
        z: 'group',
        stroke: colour,
        strokeWidth: 2,
        curve: 'basis',
        markerEnd: 'arrow',
      }),
      view.hasTokens ? tokens.slice(0, 2) : null,
      plot.text(centres, {
        ...place,
        text: 'vowel',
        fontSize: speakers.length > 2 ? 15 : 22,
        fontWeight: 'bold',
        fill: colour,
        stroke: 'var(--paper)',
        strokeWidth: 5,
      }),
      plot.text(names, { ...panel, text: 'speaker', frameAnchor: 'bottom-left', dx: 6, dy: -6, fontWeight: 'bold' }),
      view.hasTokens ? tokens[2] : null,
    ],
  };
}
