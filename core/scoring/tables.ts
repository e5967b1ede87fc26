import { percent } from '../percent.ts';
import { byCondition, conditionTitle, type Naming, type SystemScore, systemTitle } from './experiment.ts';
import { type Measures, PAPERS, paperOf, pValueText } from './papers.ts';

export interface Table {
  title: string;
  head: string[];
  rows: string[][];
  /** How many columns name the row; the rest are figures. */
  labels: number;
  note: string;
}

const STRICT: Measures = {
  Precision: ({ report }) => percent(report.precision),
  Recall: ({ report }) => percent(report.recall),
  F1: ({ report }) => percent(report.f1),
  'R-value': ({ report }) => percent(report.rValue),
  p: ({ paired }) => pValueText(paired?.p),
};

function tableOf(systems: readonly SystemScore[], measures: Measures, nameOf: Naming): Omit<Table, 'title' | 'note'> {
  const inNoise = systems.some(({ condition }) => condition);
  return {
    head: [...(inNoise ? ['Noise'] : []), 'Method', ...Object.keys(measures)],
    rows: systems.map((system) => [
      ...(inNoise ? [conditionTitle(system.condition)] : []),
      systemTitle(system, nameOf),
      ...Object.values(measures).map((measure) => measure(system)),
    ]),
    labels: inNoise ? 2 : 1,
  };
}

/** The scores on the clean speech. */
export function strictTable(systems: readonly SystemScore[], nameOf: Naming): Table {
  return {
    title: 'Boundaries matched one to one',
    ...tableOf(byCondition(systems)[0], STRICT, nameOf),
    note: 'Counts are pooled. p is from a paired t-test with the highest F1.',
  };
}

function noiseTables(systems: readonly SystemScore[], nameOf: Naming): Table[] {
  const conditions = byCondition(systems.filter(({ kind }) => kind === 'method'));
  if (conditions.length < 2) return [];
  return [
    {
      title: 'F1 in noise',
      head: ['Method', ...conditions.map(([{ condition }]) => conditionTitle(condition))],
      rows: conditions[0].map((system, i) => [
        systemTitle(system, nameOf),
        ...conditions.map((own) => percent(own[i].report.f1)),
      ]),
      labels: 1,
      note: 'The signal-to-noise ratio is over the whole of each recording.',
    },
  ];
}

/** F1 in each condition, if there are several; and for each paper, its methods by its own measures. */
export function furtherTables(systems: readonly SystemScore[], nameOf: Naming): Table[] {
  const ordered = byCondition(systems).flatMap((own) => [...Map.groupBy(own, ({ preset }) => preset).values()].flat());
  const ofPapers = Object.values(PAPERS).flatMap((paper): Table[] => {
    const own = ordered.filter(({ kind, name }) => kind === 'method' && paperOf(name) === paper);
    if (own.length === 0) return [];
    return [{ title: `As ${paper.authors} score`, ...tableOf(own, paper.measures, nameOf), note: paper.note }];
  });
  return [...noiseTables(systems, nameOf), ...ofPapers];
}
