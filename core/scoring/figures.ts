import { percent } from '../percent.ts';
import { byCondition, conditionTitle, type Naming, noiseTitle, type SystemScore, systemTitle } from './experiment.ts';
import type { ErrorRates } from './rates.ts';

export interface FigurePoint {
  x: number;
  y: number;
  /** What there is to say about it. */
  note: string;
}

export interface Curve {
  title: string;
  /** The `order` of each system that it shows. */
  systems: number[];
  line: FigurePoint[];
  /** Where those systems stand. */
  dots: FigurePoint[];
}

export interface Axis {
  label: string;
  domain: [number, number];
}

export interface Figure {
  title: string;
  x: Axis;
  y: Axis;
  curves: Curve[];
}

const f1Note = (title: string, f1: number): string => `${title}\nF1 ${percent(f1)}`;
const lastSetting = ({ settings }: SystemScore): [string, unknown] | undefined => Object.entries(settings).at(-1);

/** The systems that differ only in the number that was swept last, by the title that they share. */
function families(systems: readonly SystemScore[], nameOf: Naming): [string, SystemScore[]][] {
  const titleOf = (system: SystemScore): string => {
    const [option, value] = lastSetting(system) ?? [];
    if (typeof value !== 'number') return systemTitle(system, nameOf);
    const others = Object.fromEntries(Object.entries(system.settings).slice(0, -1));
    return `${systemTitle(system, nameOf, others)} by ${option}`;
  };
  return [...Map.groupBy(systems, titleOf)].map(([title, own]) =>
    own.length > 1
      ? [title, own.toSorted((a, b) => Number(lastSetting(a)?.[1]) - Number(lastSetting(b)?.[1]))]
      : [systemTitle(own[0], nameOf), own],
  );
}

function curveThrough(
  title: string,
  own: readonly SystemScore[],
  pointOf: (system: SystemScore) => FigurePoint,
): Curve {
  const dots = own.map(pointOf);
  return { title, systems: own.map(({ order }) => order), line: dots, dots };
}

/** Missed boundaries against false alarms, on the clean speech: over a sweep, or else over all thresholds. */
export function rocFigure(systems: readonly SystemScore[], nameOf: Naming): Figure {
  const [shown] = byCondition(systems);
  const at = ({ falseAlarm, missedDetection, f1 }: ErrorRates & { f1: number }, title: string): FigurePoint => ({
    x: 100 * falseAlarm,
    y: 100 * missedDetection,
    note: f1Note(title, f1),
  });
  const curves = families(shown, nameOf).map(([title, own]): Curve => {
    const curve = curveThrough(title, own, (system) => at(system.report, systemTitle(system, nameOf)));
    const [{ roc, rocOver }] = own;
    if (own.length > 1 && lastSetting(own[0])?.[0] !== rocOver) return curve;
    const symbol = rocOver === 'threshold' ? 'β' : 'confidence';
    return { ...curve, line: roc.map((point) => at(point, `${title} at ${symbol} ${point.threshold}`)) };
  });
  const dots = curves.flatMap((curve) => curve.dots);
  const [right, top] = [Math.max(...dots.map(({ x }) => x)), Math.max(...dots.map(({ y }) => y))];
  return {
    title: 'ROC curve',
    x: { label: 'False alarms (% of frames)', domain: [0, Math.ceil(Math.max(2, Math.min(2.5 * right, right + 5)))] },
    y: { label: 'Missed (% of boundaries)', domain: [0, Math.max(60, 10 * Math.ceil(top / 10))] },
    curves,
  };
}

function f1Figure(title: string, label: string, curves: Curve[]): Figure {
  const dots = curves.flatMap((curve) => curve.dots);
  const [xs, ys] = [dots.map(({ x }) => x), dots.map(({ y }) => y)];
  return {
    title,
    x: { label, domain: [Math.min(...xs), Math.max(...xs)] },
    y: {
      label: 'F1 (%)',
      domain: [5 * Math.floor(Math.min(...ys, 95) / 5), Math.min(100, 5 * Math.floor(Math.max(...ys) / 5) + 5)],
    },
    curves,
  };
}

/** F1 against each option that was swept, and against the level of each noise. */
export function f1Figures(systems: readonly SystemScore[], nameOf: Naming): Figure[] {
  const conditions = byCondition(systems);
  const at = (system: SystemScore, x: unknown): FigurePoint => ({
    x: Number(x),
    y: 100 * system.report.f1,
    note: f1Note(`${systemTitle(system, nameOf)}, ${conditionTitle(system.condition)}`, system.report.f1),
  });
  const swept = families(conditions[0], nameOf).filter(([, own]) => own.length > 1);
  // One option's name can stand for unlike numbers in two methods, so only equal sweeps share an axis.
  const sweeps = Map.groupBy(swept, ([, own]) => JSON.stringify(own.map(lastSetting)));
  const byOption = [...sweeps.values()].map((alike) => {
    const [option = ''] = lastSetting(alike[0][1][0]) ?? [];
    const curves = alike.map(([title, own]) => curveThrough(title, own, (one) => at(one, lastSetting(one)?.[1])));
    return f1Figure(`F1 by ${option}`, option, curves);
  });
  const noises = Map.groupBy(conditions, ([{ condition }]) => condition?.noise);
  const byNoise = [...noises].flatMap(([noise, levels]) => {
    if (noise === undefined || levels.length < 2) return [];
    const rising = levels.toSorted(([a], [b]) => Number(a.condition?.snrDb) - Number(b.condition?.snrDb));
    const curves = rising[0].map((system, i) => ({
      ...curveThrough(
        systemTitle(system, nameOf),
        rising.map((own) => own[i]),
        (one) => at(one, one.condition?.snrDb),
      ),
      systems: [conditions[0][i].order],
    }));
    return [f1Figure(`F1 in noise: ${noiseTitle(noise)}`, 'Signal-to-noise ratio (dB)', curves)];
  });
  return [...byOption, ...byNoise];
}
