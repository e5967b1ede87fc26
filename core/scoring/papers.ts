import { percent } from '../percent.ts';
import type { Sweep, SystemScore } from './experiment.ts';
import { share } from './matching.ts';

export const PAPER_NAMES = ['almpanidis', 'cherniz', 'makowski', 'cho'] as const;
export type PaperName = (typeof PAPER_NAMES)[number];

export type Measures = Record<string, (system: SystemScore) => string>;

/** A paper on text-free methods: what it ran, and how it scored that. */
export interface Paper {
  authors: string;
  runs: { methods: string[]; sweeps?: Sweep[] }[];
  noise?: { noises: string[]; snrsDb: number[] };
  measures: Measures;
  note: string;
}

export function pValueText(p: number | undefined): string {
  return p === undefined ? '–' : p < 0.001 ? '< 0.001' : p.toFixed(3);
}

const schurAt = (option: string, ...values: number[]): Paper['runs'][number] => ({
  methods: ['schur'],
  sweeps: [{ option, values }],
});
const ofTrueOnes = (count: number, { reference }: SystemScore['report']): string =>
  `${count} (${percent(share(count, reference))})`;

export const PAPERS: Record<PaperName, Paper> = {
  almpanidis: {
    authors: 'Almpanidis and Kotropoulos',
    runs: [{ methods: ['distbic', 'distbic-gamma', 'distbicc-gamma', 'distabf2-gamma', 'dcf', 'svf', 'disttic'] }],
    noise: { noises: ['white', 'babble'], snrsDb: [20, 10, 5] },
    measures: {
      MDR: ({ report }) => percent(report.averages.missedDetection),
      FAR: ({ report }) => (100 * report.averages.falseAlarm).toFixed(2),
      PRC: ({ report }) => percent(report.averages.precision),
      RCL: ({ report }) => percent(report.averages.recall),
      F1: ({ report }) => percent(report.averages.f1),
      t: ({ oneSided }) => oneSided?.t?.toFixed(2) ?? '–',
      p: ({ oneSided }) => pValueText(oneSided?.p),
    },
    note: 'Means over the recordings. The t-test is two-sample and one-sided: is F1 higher than in the row above?',
  },
  cherniz: {
    authors: 'Cherniz, Torres and Rufiner',
    runs: [
      {
        methods: ['cmd', 'jump', 'jump-cmd'],
        sweeps: [
          { option: 'fittingFrames', values: [2, 3, 4] },
          { option: 'threshold', values: [0.01, 0.05, 0.1] },
        ],
      },
    ],
    measures: {
      PC: ({ report }) => percent(report.correct),
      PI: ({ report }) => percent(report.inserted),
      P_fa: ({ report }) => percent(report.falseAlarm),
      P_md: ({ report }) => percent(report.missedDetection),
    },
    note: 'True boundaries found, and false ones per 10 ms frame. Option fittingFrames is γ, and threshold is β.',
  },
  makowski: {
    authors: 'Makowski and Hossa',
    runs: [
      schurAt('threshold', 1.6, 1.68, 1.76, 1.84),
      schurAt('slowThreshold', 1.66, 1.74, 1.82, 1.9),
      schurAt('errorThreshold', 0.67, 0.71, 0.75, 0.79),
      { methods: ['brandt'], sweeps: [{ option: 'threshold', values: [33, 38, 43, 48] }] },
    ],
    noise: { noises: ['white'], snrsDb: [40] },
    measures: {
      P_G: ({ report }) => percent(report.ratings.good),
      P_B: ({ report }) => percent(report.ratings.inaccurate),
      P_R: ({ report }) => percent(report.ratings.redundant),
      P_U: ({ report }) => percent(report.ratings.undetected),
      'Eq. 41': ({ report }) => percent(report.ratings.equation41),
    },
    note: 'By the nearest boundary: within 10 ms, within 20 ms, further off, and true ones with none in 20 ms. Eq. 41 is P_U as printed.',
  },
  cho: {
    authors: 'Cho, Hong and Kim',
    runs: [{ methods: ['divergence', 'forward-backward', 'three-ar'] }],
    measures: {
      'True boundaries': ({ report }) => String(report.reference),
      Detected: ({ report }) => String(report.proposed),
      'Bad locations (%)': ({ report }) => ofTrueOnes(report.badLocations, report),
      'Omissions (%)': ({ report }) => ofTrueOnes(report.omissions, report),
    },
    note: 'A boundary is badly located from 10 to 20 ms off, and omitted beyond that.',
  },
};

export const methodsOf = ({ runs }: Paper): string[] => runs.flatMap(({ methods }) => methods);

export function paperOf(method: string): Paper | undefined {
  return Object.values(PAPERS).find((paper) => methodsOf(paper).includes(method));
}
