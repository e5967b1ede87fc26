import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactElement, type ReactNode, use, useEffect, useId, useRef } from 'react';
import { Host } from './host.ts';

interface ListProps<Item> {
  label: string;
  items: readonly Item[];
  rowHeight: number;
  /** The index of the chosen row, or -1. */
  chosen: number;
  onChoose(item: Item, index: number): unknown;
  /** What Enter and a double click do; by default the keys go back to the host, as they do after a click. */
  onActivate?(item: Item): unknown;
  activatesOnClick?: boolean;
  /** What Delete and Backspace do. */
  onDelete?(): unknown;
  onNearEnd?(): void;
  row(item: Item): ReactNode;
}

const PAGE_ROWS = 10;

/** A list of any length: only the rows in sight are drawn. */
export function List<Item>({
  label,
  items,
  rowHeight,
  chosen,
  onChoose,
  onActivate,
  activatesOnClick,
  onDelete,
  onNearEnd,
  row,
}: ListProps<Item>): ReactElement {
  const { attempt, returnFocus } = use(Host);
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 6,
  });
  const rows = virtual.getVirtualItems();
  const isNearEnd = (rows.at(-1)?.index ?? 0) >= items.length - PAGE_ROWS;
  useEffect(() => {
    if (chosen >= 0) virtual.scrollToIndex(chosen);
  }, [chosen, virtual]);
  useEffect(() => {
    if (isNearEnd) onNearEnd?.();
  }, [isNearEnd, onNearEnd]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE_ROWS,
      PageUp: -PAGE_ROWS,
      End: items.length,
      Home: -items.length,
    }[event.key];
    if (onDelete && !event.altKey && !event.repeat && (event.key === 'Delete' || event.key === 'Backspace')) {
      event.preventDefault();
      attempt(onDelete);
    }
    if (event.ctrlKey || event.metaKey || event.altKey || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(items.length - 1, chosen + (step ?? 0)));
    if (items[index] === undefined) return;
    attempt(() => (step !== undefined ? onChoose(items[index], index) : (onActivate ?? returnFocus)(items[index])));
  };

  const click = async (index: number): Promise<void> => {
    await onChoose(items[index], index);
    if (!onActivate) returnFocus();
    else if (activatesOnClick) await onActivate(items[index]);
  };

  return (
    <div
      ref={scroller}
      className="list"
      role="listbox"
      aria-label={label}
      tabIndex={0}
      aria-activedescendant={rows.some(({ index }) => index === chosen) ? `${id}-${chosen}` : undefined}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: virtual.getTotalSize() }}>
        {rows.map(({ index, start }) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list takes the keys
          <div
            key={index}
            id={`${id}-${index}`}
            className="row"
            role="option"
            data-index={index}
            data-acts={activatesOnClick || undefined}
            aria-selected={index === chosen}
            style={{ height: rowHeight, transform: `translateY(${start}px)` }}
            onClick={({ detail }) => detail < 2 && attempt(() => click(index))}
            onDoubleClick={() => attempt(() => onActivate?.(items[index]))}
          >
            {row(items[index])}
          </div>
        ))}
      </div>
    </div>
  );
}
