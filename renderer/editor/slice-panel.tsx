import type { PlotOptions } from '@observablehq/plot';
import { X } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import { Button } from '../controls/buttons.tsx';
import { Chart, type Plotter } from '../controls/chart.tsx';
import { Fault } from '../controls/layout.tsx';
import { useDisplay } from '../state/display.ts';
import { useAnswer } from '../state/use-answer.ts';
import { describeSpan } from './measures.ts';
import { fetchSlice, type SlicePoint, useSlice } from './slice.ts';
import { useSettledSelection } from './use-settled-selection.ts';

const HEIGHT = 150;
const RANGE_DB = 80;

function sliceChart(plot: Plotter, points: SlicePoint[]): PlotOptions {
  const top = 10 * Math.ceil(Math.max(0, ...points.map(({ db }) => db)) / 10 + 0.2);
  const place = { x: 'hz', y: ({ db }: SlicePoint): number => Math.max(db, top - RANGE_DB) };
  const title = ({ hz, db }: SlicePoint): string => `${hz.toFixed(0)} Hz, ${db.toFixed(1)} dB`;
  return {
    height: HEIGHT,
    marginTop: 8,
    marginBottom: 22,
    marginLeft: 54,
    marginRight: 34,
    x: { label: null, grid: true, tickSpacing: 110, tickFormat: (hz: number) => `${hz} Hz` },
    y: { label: null, grid: true, ticks: 4, domain: [top - RANGE_DB, top], tickFormat: (db: number) => `${db} dB` },
    marks: [
      plot.line(points, { ...place, stroke: 'var(--accent)', strokeWidth: 1.25 }),
      plot.tip(points, plot.pointerX({ ...place, title })),
    ],
  };
}

/** The spectrum at the cursor, or of the selection, which it follows. */
export function SlicePanel(): ReactElement {
  const { span, source } = useSettledSelection();
  const windowMs = useDisplay((state) => state.windowMs);
  const viewHz = useDisplay((state) => state.maxHz);
  const [isWhole, setWhole] = useState(false);
  const maxHz = isWhole ? Number.POSITIVE_INFINITY : viewHz;
  const { value, error } = useAnswer([span, source, windowMs, maxHz], async () => ({
    span,
    points: await fetchSlice(span, maxHz),
  }));
  const options = useCallback((plot: Plotter) => sliceChart(plot, value?.points ?? []), [value]);
  return (
    <section className="slice" aria-label="Spectral slice">
      <div className="line">
        <b>Spectral slice</b>
        <span className="grow muted clipped">
          {value && describeSpan(value.span)}
          {value && value.span.start === value.span.end && `, with the spectrogram’s window of ${windowMs} ms`}
        </span>
        <Button look="quiet" aria-pressed={isWhole} onPress={() => setWhole(!isWhole)}>
          All frequencies
        </Button>
        <Button look="quiet" aria-label="Close the slice" onPress={() => useSlice.setState({ isShown: false })}>
          <X size={14} aria-hidden />
        </Button>
      </div>
      <div style={{ height: HEIGHT }}>
        <Fault error={error} />
        {value && <Chart label="Level against frequency" options={options} />}
      </div>
    </section>
  );
}
