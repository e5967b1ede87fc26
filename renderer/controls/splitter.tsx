import { type CSSProperties, type ReactElement, useRef } from 'react';

interface SplitterProps {
  label: string;
  /** The way in which the edge moves to make `value`, a size in pixels, larger. */
  grows: 'left' | 'right' | 'up' | 'down';
  value: number;
  least: number;
  most: number;
  style?: CSSProperties;
  onChange(value: number): void;
  /** Called when a drag ends, or after a key. */
  onDone?(value: number): void;
  /** Called on a double click. */
  onReset(): void;
}

const KEY_PIXELS = 10;

/** An edge to drag, or to move with the arrow keys. */
export function Splitter({
  label,
  grows,
  value,
  least,
  most,
  style,
  onChange,
  onDone,
  onReset,
}: SplitterProps): ReactElement {
  const held = useRef<{ from: number; at: number; value: number }>(undefined);
  const isUpright = grows === 'left' || grows === 'right';
  const sign = grows === 'left' || grows === 'up' ? -1 : 1;
  const moved = (from: number, by: number): number => Math.round(Math.min(most, Math.max(least, from + sign * by)));
  return (
    // biome-ignore lint/a11y/useSemanticElements: an hr cannot be moved
    <div
      className={`splitter ${isUpright ? 'upright' : 'level'}`}
      style={style}
      role="separator"
      tabIndex={0}
      title={`${label}: drag to change it, or double-click to reset it`}
      aria-label={label}
      aria-orientation={isUpright ? 'vertical' : 'horizontal'}
      aria-valuenow={value}
      aria-valuemin={least}
      aria-valuemax={most}
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        held.current = { from: value, at: isUpright ? event.clientX : event.clientY, value };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        if (!held.current) return;
        held.current.value = moved(held.current.from, (isUpright ? event.clientX : event.clientY) - held.current.at);
        onChange(held.current.value);
      }}
      onLostPointerCapture={() => {
        if (held.current && held.current.value !== held.current.from) onDone?.(held.current.value);
        held.current = undefined;
      }}
      onDoubleClick={onReset}
      onKeyDown={(event) => {
        const step = (isUpright ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown']).indexOf(event.key);
        if (step < 0) return;
        event.preventDefault();
        const next = moved(value, (2 * step - 1) * KEY_PIXELS);
        onChange(next);
        onDone?.(next);
      }}
    />
  );
}
