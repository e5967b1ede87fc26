import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { json, projectRoutes } from '../../api/client.ts';
import type { TokenSource } from '../../api/types.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject } from '../../state/project.ts';
import { focusEditor, useShell } from '../../state/shell.ts';
import { scrollToRow } from './moving.ts';
import { ORDERS, type Order, sortedBy } from './orders.ts';
import { NO_TOKENS, useTokens } from './store.ts';

/** Counts listings and sortings, so that a slow answer cannot replace a later one. */
let turn = 0;

/** It gives false if the values could not be had. */
async function show(listed: readonly ListedToken[], order: Order, isReversed: boolean): Promise<boolean> {
  const own = ++turn;
  const { source } = useTokens.getState();
  const found = await ORDERS[order].valuesOf(listed);
  if (own !== turn || useTokens.getState().source !== source) return true;
  if (!found) return false;
  const values = new Map<ListedToken, number>();
  for (const [i, value] of found.entries()) if (typeof value === 'number') values.set(listed[i], value);
  const sorted = sortedBy(listed, values, order, isReversed);
  scrollToRow(0);
  useTokens.setState({ listed, order, isReversed, values, sorted, chosen: 0, typing: null, isListing: false });
  return true;
}

export async function sortTokens(order: Order): Promise<void> {
  useTokens.setState({ wantedOrder: order });
  await show(useTokens.getState().listed, order, false).finally(() =>
    useTokens.setState(({ wantedOrder }) => ({ wantedOrder: wantedOrder === order ? null : wantedOrder })),
  );
}

export function reverseTokens(): void {
  useTokens.setState(({ listed, values, order, isReversed }) => ({
    sorted: sortedBy(listed, values, order, !isReversed),
    isReversed: !isReversed,
    chosen: 0,
  }));
  scrollToRow(0);
}

/** Lays tokens side by side, and hands them the keys. */
export async function openTokens(
  source: TokenSource,
  title: string,
  order: Order = 'confidence',
  isReversed = false,
): Promise<void> {
  const isCurrent = (): boolean => useTokens.getState().source === source;
  useTokens.setState({ ...NO_TOKENS, source, title, isListing: true });
  useShell.setState({ centre: 'tokens' });
  requestAnimationFrame(focusEditor);
  try {
    await allSaved();
    const { tokens, total } = await json(projectRoutes.tokens.list.$post({ ...inProject(), json: source }));
    if (!isCurrent()) return;
    useTokens.setState({ total });
    if (!(await show(tokens, order, isReversed))) await show(tokens, 'confidence', false);
  } finally {
    if (isCurrent()) useTokens.setState({ isListing: false });
  }
}

/** Lists and sorts the same kind of tokens as they are now. */
export function listAgain(): Promise<void> | undefined {
  const { source, title, order, isReversed } = useTokens.getState();
  return source ? openTokens({ ...source }, title, order, isReversed) : undefined;
}
