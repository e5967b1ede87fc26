import { type ReactElement, type ReactNode, useRef } from 'react';
import { Button } from '../../controls/buttons.tsx';
import { Chart, type ChartProps } from '../../controls/chart.tsx';
import { saveFigure } from './save.ts';

/** A saved chart is dark on white, whatever the theme. */
const PRINTED: Record<string, string> = {
  ink: '#000',
  paper: '#fff',
  line: '#d8dbe1',
  faint: '#5c6370',
  edge: '#b4b9c3',
  accent: '#1660c9',
  doubt: '#a85200',
};

/** A drawn chart as a file that stands alone, without the tip that follows the pointer. */
function svgOf(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  for (const part of copy.querySelectorAll('style, .tip')) part.remove();
  const paper = document.createElementNS(copy.namespaceURI, 'rect');
  for (const [name, value] of Object.entries({ width: '100%', height: '100%', fill: PRINTED.paper }))
    paper.setAttribute(name, value);
  copy.prepend(paper);
  return new XMLSerializer()
    .serializeToString(copy)
    .replaceAll('currentColor', PRINTED.ink)
    .replace(/var\(--(\w+)\)/g, (_, name) => PRINTED[name] ?? PRINTED.ink);
}

/** `children` are further buttons. */
export function SavableChart<Datum>({
  children,
  ...props
}: ChartProps<Datum> & { children?: ReactNode }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const save = (format: 'svg' | 'png'): Promise<void> | undefined => {
    const chart = holder.current?.querySelector('svg');
    return chart ? saveFigure(svgOf(chart), props.label, format) : undefined;
  };
  return (
    <div ref={holder} className={props.fills ? 'savable fills' : 'savable'}>
      <Chart {...props} />
      <div className="line">
        {(['svg', 'png'] as const).map((format) => (
          <Button key={format} look="quiet" onPress={() => save(format)}>
            Save as {format.toUpperCase()}…
          </Button>
        ))}
        {children}
      </div>
    </div>
  );
}
