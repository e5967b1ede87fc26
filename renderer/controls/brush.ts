import type { Plot } from '@observablehq/plot';

/** A press that moves less than this is a click. */
const SLOP_PIXELS = 5;

type Range = [number, number];

/** A rectangle that was dragged over a chart. */
export interface Brushed {
  /** The least and the greatest x in it, in a chart of one panel. */
  x: Range;
  /** Whether it holds a point, in its panel. A coordinate that is not given may be any, and a row counts if it is touched. */
  holds(point: Partial<Record<'x' | 'y' | 'fx' | 'fy', unknown>>): boolean;
}

function brushedOf(chart: Plot, pixels: Record<'x' | 'y', Range>): Brushed {
  const holdsOn = (axis: 'x' | 'y', value: unknown, panel: unknown): boolean => {
    const [scale, panels] = [chart.scale(axis), chart.scale(`f${axis}`)];
    if (value === undefined || !scale) return true;
    const shift = panels ? panels.apply(panel) - Math.min(...(panels.range ?? [0])) : 0;
    const from = scale.apply(value) + shift;
    return from + (scale.bandwidth ?? 0) >= pixels[axis][0] && from <= pixels[axis][1];
  };
  const [a, b] = pixels.x.map((pixel) => Number(chart.scale('x')?.invert?.(pixel)));
  return {
    x: [Math.min(a, b), Math.max(a, b)],
    holds: ({ x, y, fx, fy }) => holdsOn('x', x, fx) && holdsOn('y', y, fy),
  };
}

/** Lets a rectangle be dragged over a chart that lies at the corner of `holder`. Esc cancels it. */
export function followBrush(holder: HTMLElement, chart: Plot & Element, onBrush: (brushed: Brushed) => void): void {
  const press = (pressed: PointerEvent): void => {
    if (pressed.button !== 0) return;
    const abort = new AbortController();
    const options = { signal: abort.signal, capture: true };
    const shape = Object.assign(document.createElement('div'), { className: 'brush' });
    const corner = chart.getBoundingClientRect();
    const rangeOf = (a: number, b: number, origin: number): Range => [Math.min(a, b) - origin, Math.max(a, b) - origin];
    let pixels: Record<'x' | 'y', Range> | undefined;
    const move = ({ clientX, clientY, pointerId }: PointerEvent): void => {
      if (!pixels && Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) < SLOP_PIXELS) return;
      // The click that ends the drag then goes to the holder, and picks nothing.
      holder.setPointerCapture(pointerId);
      pixels = { x: rangeOf(pressed.clientX, clientX, corner.left), y: rangeOf(pressed.clientY, clientY, corner.top) };
      const [[left, right], [top, bottom]] = [pixels.x, pixels.y];
      shape.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
      holder.append(shape);
    };
    const end = (isMeant: boolean): void => {
      abort.abort();
      shape.remove();
      if (isMeant && pixels) onBrush(brushedOf(chart, pixels));
    };
    addEventListener('pointermove', move, options);
    addEventListener('pointerup', () => end(true), options);
    addEventListener('pointercancel', () => end(false), options);
    addEventListener('keydown', ({ key }) => key === 'Escape' && end(false), options);
  };
  chart.addEventListener('pointerdown', press as EventListener, true);
}
