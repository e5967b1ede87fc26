import { create } from 'zustand';
import type { Edge, ListedToken } from '../../../core/corpus/tokens/list.ts';
import type { TokenSource } from '../../api/types.ts';
import { useProject } from '../../state/project.ts';
import type { Order } from './orders.ts';

export interface Tokens {
  /** Null until some are asked for. */
  source: TokenSource | null;
  /** What they are, as in "hits of the search". */
  title: string;
  isListing: boolean;
  /** In the order in which they were listed. Editing them changes neither the list nor its order. */
  listed: readonly ListedToken[];
  /** How many there are, listed or not. */
  total: number;
  order: Order;
  /** One whose values are still being worked out. */
  wantedOrder: Order | null;
  isReversed: boolean;
  sorted: readonly ListedToken[];
  /** What they are sorted by. */
  values: ReadonlyMap<ListedToken, number>;
  /** The index of the selected token among the sorted. */
  chosen: number;
  /** Which of its edges the keys move. */
  edge: Edge;
  /** Those that accepting a page is to pass over. */
  skipped: ReadonlySet<ListedToken>;
  /** A time in the interval of the selected tile whose label is being typed, and the text to begin with. */
  typing: { time: number; text: string } | null;
}

export const NO_TOKENS: Tokens = {
  source: null,
  title: '',
  isListing: false,
  listed: [],
  total: 0,
  order: 'confidence',
  wantedOrder: null,
  isReversed: false,
  sorted: [],
  values: new Map(),
  chosen: 0,
  edge: 'start',
  skipped: new Set(),
  typing: null,
};

export const useTokens = create<Tokens>(() => NO_TOKENS);

export interface Sheet {
  columns: number;
  /** How many rows fill the pane, and how high each is. */
  rows: number;
  rowHeight: number;
  /** The first row that shows, and whether a part of it is scrolled away. */
  topRow: number;
  isBetweenRows: boolean;
}

export const useSheet = create<Sheet>(() => ({ columns: 0, rows: 0, rowHeight: 0, topRow: 0, isBetweenRows: false }));

/** The indices of the tokens that are wholly in sight, from `first` up to `end`. */
export function pageRange(
  { columns, rows, topRow, isBetweenRows }: Sheet = useSheet.getState(),
  { length } = useTokens.getState().sorted,
): { first: number; end: number } {
  return { first: (topRow + Number(isBetweenRows)) * columns, end: Math.min(length, (topRow + rows) * columns) };
}

export function chosenToken({ sorted, chosen }: Tokens = useTokens.getState()): ListedToken | undefined {
  return sorted[chosen];
}

useProject.subscribe(({ key }, before) => key !== before.key && useTokens.setState(NO_TOKENS));
