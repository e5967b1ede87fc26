import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import type { TokenValues } from '../../api/types.ts';
import { formatPercent } from '../../controls/format.ts';
import { acousticSettings } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { useOwnSettings } from '../measure/store.ts';

type Values = (number | null | undefined)[];

interface Ordering {
  title: string;
  /** One for each token; undefined if the work was cancelled. */
  valuesOf(tokens: readonly ListedToken[]): Values | Promise<Values | undefined>;
  format(value: number): string;
  /** Whether the greatest comes first. */
  falls?: boolean;
}

/** One job gives all the measurements of a list, and they serve until it is listed again. */
const measured = new WeakMap<readonly ListedToken[], TokenValues[]>();

function measurement(title: string, key: keyof TokenValues, format: Ordering['format']): Ordering {
  const valuesOf = async (tokens: readonly ListedToken[]): Promise<Values | undefined> => {
    const request = { tokens: [...tokens], ...useOwnSettings.getState(), acoustics: acousticSettings() };
    const all = measured.get(tokens) ?? (await runJob('measureTokens', request)).result;
    if (all) measured.set(tokens, all);
    return all?.map((values) => values[key]);
  };
  return { title, valuesOf, format };
}

const inHz = (hz: number): string => `${hz.toFixed(0)} Hz`;
const inMs = (seconds: number): string => `${(1000 * seconds).toFixed(0)} ms`;

export const ORDERS = {
  confidence: {
    title: 'Confidence',
    valuesOf: (tokens) => tokens.map(({ confidence }) => confidence),
    format: (share) => formatPercent(share),
  },
  unlikeness: {
    title: 'Unlikeness to their label',
    valuesOf: async (tokens) => (await runJob('compareTokens', { tokens: [...tokens] })).result,
    format: (deviations) => `${deviations.toFixed(1)} SD`,
    falls: true,
  },
  duration: { title: 'Duration', valuesOf: (tokens) => tokens.map(({ start, end }) => end - start), format: inMs },
  f0: measurement('f0', 'f0', inHz),
  f1: measurement('F1', 'f1', inHz),
  f2: measurement('F2', 'f2', inHz),
  f3: measurement('F3', 'f3', inHz),
  intensity: measurement('Intensity', 'intensity', (db) => `${db.toFixed(0)} dB`),
  centre: measurement('Centre of gravity', 'centre', inHz),
  vot: measurement('Voice onset time', 'vot', inMs),
} satisfies Record<string, Ordering>;

export type Order = keyof typeof ORDERS;

/** Those that have no value come last, either way. */
export function sortedBy(
  tokens: readonly ListedToken[],
  values: ReadonlyMap<ListedToken, number>,
  order: Order,
  isReversed: boolean,
): ListedToken[] {
  const { falls = false }: Ordering = ORDERS[order];
  const sign = falls === isReversed ? 1 : -1;
  const ranked = tokens.map((token) => ({ token, rank: sign * (values.get(token) ?? sign * Number.MAX_VALUE) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ token }) => token);
}
