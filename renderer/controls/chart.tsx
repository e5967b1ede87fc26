import type * as Plot from '@observablehq/plot';
import { type ReactElement, use, useEffect, useRef, useState } from 'react';
import { type Brushed, followBrush } from './brush.ts';
import { Host } from './host.ts';

export type Plotter = typeof Plot;

export interface ChartProps<Datum> {
  label: string;
  /** Keep it the same function for as long as the chart is the same. */
  options(plot: Plotter, width: number, height: number): Plot.PlotOptions;
  /** Whether its height is that of its place too. */
  fills?: boolean;
  /** Called with the datum that a pointer mark is on. */
  onPick?(datum: Datum): unknown;
  /** Called with a rectangle that was dragged over it, and with its size. */
  onBrush?(brushed: Brushed, width: number, height: number): unknown;
}

/** A chart as wide as its place. The plotting library loads with the first one. */
export function Chart<Datum>({ label, options, fills, onPick, onBrush }: ChartProps<Datum>): ReactElement {
  const { attempt } = use(Host);
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [height, setHeight] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      setWidth(Math.floor(contentRect.width));
      if (fills) setHeight(Math.floor(contentRect.height));
    });
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, [fills]);
  useEffect(() => {
    let isWanted = width > 0;
    attempt(async () => {
      const plot = await import('@observablehq/plot');
      if (!isWanted) return;
      const chart = plot.plot({
        width,
        style: { fontSize: '12px', fontFamily: '"DejaVu Sans", sans-serif' },
        ...options(plot, width, height),
      });
      // The library names its groups in a way that ARIA does not allow, and the holder describes the whole.
      for (const part of chart.querySelectorAll('g[aria-label]')) part.removeAttribute('aria-label');
      chart.addEventListener('click', () => chart.value && attempt(() => onPick?.(chart.value)));
      if (onBrush && holder.current)
        followBrush(holder.current, chart, (brushed) => attempt(() => onBrush(brushed, width, height)));
      holder.current?.replaceChildren(chart);
    });
    return () => {
      isWanted = false;
    };
  }, [options, onPick, onBrush, width, height, attempt]);
  return <div ref={holder} className={onPick ? 'chart pickable' : 'chart'} role="img" aria-label={label} />;
}
