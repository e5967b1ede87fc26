import { ArrowUpDown, RefreshCw } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useLayoutEffect, useRef } from 'react';
import { withThousands } from '../../../core/count.ts';
import { Select } from '../../controls/fields.tsx';
import { Empty } from '../../controls/layout.tsx';
import { stop } from '../../editor/sound/player.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { attempt } from '../../state/notices.ts';
import { focusEditor, TOKENS_ID, TOKENS_ORDER_ID } from '../../state/shell.ts';
import { isPageShown, startRelabelling } from './editing.ts';
import { sortTokens } from './listing.ts';
import { choose, scrollToRow } from './moving.ts';
import { ORDERS, type Order } from './orders.ts';
import { followPointer } from './pointer.ts';
import { pageRange, useSheet, useTokens } from './store.ts';
import { TokenTile, tileId } from './tile.tsx';
import { followTiles, useTiles } from './tiles.ts';

/** Tiles are at least this large, and grow so that whole rows and columns fill the pane. */
const LEAST_TILE = { width: 170, height: 128 };

function fitSheet({ clientWidth, clientHeight }: HTMLElement): void {
  const before = useSheet.getState();
  const columns = Math.max(1, Math.floor(clientWidth / LEAST_TILE.width));
  const rows = Math.max(1, Math.floor(clientHeight / LEAST_TILE.height));
  const topRow = Math.floor((before.topRow * before.columns) / columns);
  useSheet.setState({ columns, rows, rowHeight: Math.max(1, Math.floor(clientHeight / rows)), topRow });
}

function noteScroll({ scrollTop }: HTMLElement): void {
  const { rowHeight, ...before } = useSheet.getState();
  // A scaled screen scrolls by fractions of a pixel.
  const topRow = Math.floor((scrollTop + 1) / rowHeight);
  const isBetweenRows = scrollTop - topRow * rowHeight > 1;
  if (topRow !== before.topRow || isBetweenRows !== before.isBetweenRows) useSheet.setState({ topRow, isBetweenRows });
}

/** The keys must not act on a token that has been scrolled out of sight. */
function keepChosenInSight(): void {
  const [{ first, end }, { chosen }] = [pageRange(), useTokens.getState()];
  if (first < end && (chosen < first || chosen >= end)) choose(first);
}

/** As in the editor, typing goes into the selected label. The field opens in time to take this very key. */
function onKeyDown({ key, ctrlKey, metaKey, altKey, target, currentTarget }: KeyboardEvent): void {
  if (target === currentTarget && /^\S$/u.test(key) && !ctrlKey && !metaKey && !altKey) startRelabelling();
}

function Rows(): ReactElement {
  const { columns, rows, rowHeight, topRow } = useSheet();
  const sorted = useTokens((state) => state.sorted);
  const allRows = Math.ceil(sorted.length / Math.max(1, columns));
  const drawn = Array.from({ length: Math.max(0, Math.min(rows + 1, allRows - topRow)) }, (_, i) => topRow + i);
  return (
    // The last page may begin with any row.
    <div style={{ height: allRows > rows ? (allRows + rows - 1) * rowHeight + rows - 1 : 0 }}>
      {drawn.map((row) => (
        <div
          key={row}
          className="tile-row"
          style={{ top: row * rowHeight, height: rowHeight, gridTemplateColumns: `repeat(${columns}, 1fr)` }}
        >
          {sorted.slice(row * columns, (row + 1) * columns).map((token, column) => (
            <TokenTile key={tileId(row * columns + column)} token={token} index={row * columns + column} />
          ))}
        </div>
      ))}
    </div>
  );
}

function Sheet(): ReactElement {
  const sheet = useRef<HTMLDivElement>(null);
  const chosen = useTokens((state) => (state.sorted.length > 0 ? state.chosen : undefined));
  const [columns, rowHeight] = [useSheet((state) => state.columns), useSheet((state) => state.rowHeight)];
  useLayoutEffect(() => {
    const element = sheet.current;
    if (!element) return;
    const observer = new ResizeObserver(() => fitSheet(element));
    const noteBusy = (): void => element.setAttribute('aria-busy', String(!isPageShown()));
    observer.observe(element);
    fitSheet(element);
    noteBusy();
    const stops = [followTiles(), followPointer(element), stop, () => observer.disconnect()];
    stops.push(...[useTiles, useSheet, useTokens].map((store) => store.subscribe(noteBusy)));
    return () => {
      for (const end of stops) end();
    };
  }, []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the rows lie elsewhere whenever these change
  useLayoutEffect(() => {
    scrollToRow(useSheet.getState().topRow);
    keepChosenInSight();
  }, [columns, rowHeight]);
  useEffect(() => {
    if (document.activeElement === document.body) focusEditor();
  }, []);
  return (
    <div
      ref={sheet}
      id={TOKENS_ID}
      className="tokens"
      role="listbox"
      aria-label="Tokens"
      aria-activedescendant={chosen === undefined ? undefined : tileId(chosen)}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => noteScroll(currentTarget)}
      onScrollEnd={keepChosenInSight}
    >
      <Rows />
    </div>
  );
}

function Position(): ReactElement {
  const { sorted, total, title, isListing } = useTokens();
  const { first, end } = pageRange(useSheet(), sorted);
  const all = total > sorted.length ? `the ${withThousands(sorted.length)} least confident of ` : '';
  const text = `${withThousands(Math.min(end, first + 1))}–${withThousands(end)} of ${all}${withThousands(total)} ${title}`;
  return (
    <span className="grow clipped muted" title={text}>
      {isListing ? 'Listing the tokens…' : text}
    </span>
  );
}

function OrderSelect(): ReactElement {
  const order = useTokens((state) => state.wantedOrder ?? state.order);
  return (
    <Select
      id={TOKENS_ORDER_ID}
      aria-label="Sort by"
      title="Sort by (Alt+S)"
      value={order}
      options={Object.entries(ORDERS).map(([key, { title }]) => [key as Order, title])}
      onChange={(wanted) => attempt(() => sortTokens(wanted))}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== 'Escape') return;
        event.preventDefault();
        focusEditor();
      }}
    />
  );
}

export function TokensScreen(): ReactElement {
  const [source, isListing] = [useTokens((state) => state.source), useTokens((state) => state.isListing)];
  const isEmpty = useTokens((state) => state.sorted.length === 0);
  // The sheet is laid out while the list is on its way, so that its first page can be asked for at once.
  if (isEmpty && !isListing)
    return (
      <Empty>
        {source && 'There are no such tokens. '}
        Check many tokens at a glance, as small spectrograms. Choose Side by side under a search’s hits, or drag over a
        part of a plot.
        <CommandButton id="review-tokens">The review’s boundaries side by side</CommandButton>
      </Empty>
    );
  return (
    <>
      <div className="toolbar tokens-bar">
        <OrderSelect />
        <CommandButton id="tokens-reverse" icon={ArrowUpDown} look="quiet" />
        <CommandButton id="tokens-again" icon={RefreshCw} look="quiet" />
        <Position />
        <CommandButton id="tokens-relabel" look="quiet">
          Relabel
        </CommandButton>
        <CommandButton id="tokens-leave-out" look="quiet">
          Leave out
        </CommandButton>
        <CommandButton id="tokens-skip" look="quiet">
          Skip
        </CommandButton>
        <CommandButton id="tokens-open" look="quiet">
          Open
        </CommandButton>
        <CommandButton id="tokens-accept" look="primary" showKey>
          Accept page
        </CommandButton>
      </div>
      <Sheet />
    </>
  );
}
