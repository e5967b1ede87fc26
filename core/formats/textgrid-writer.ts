import type { Annotation, Point } from '../annotation/annotation.ts';
import type { Fitting } from './losses.ts';

const praatString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Laid out as Praat writes it, since many scripts read TextGrids line by line. Times keep every digit. */
export function writeTextGrid({ start, end, tiers }: Annotation, fitting: Fitting, form: 'long' | 'short'): string {
  const lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ''];
  const heading = (depth: number, text: string): void => {
    if (form === 'long') lines.push('    '.repeat(depth) + text);
  };
  const field = (depth: number, key: string, value: string | number): void => {
    const text = typeof value === 'string' ? praatString(value) : String(value);
    lines.push(form === 'long' ? `${'    '.repeat(depth)}${key} = ${text} ` : text);
  };
  field(0, 'xmin', start);
  field(0, 'xmax', end);
  lines.push(form === 'long' ? 'tiers? <exists> ' : '<exists>');
  field(0, 'size', tiers.length);
  heading(0, 'item []: ');
  tiers.forEach((tier, index) => {
    const items = tier.kind === 'interval' && tier.items.length === 0 ? [{ start, end, text: '' }] : tier.items;
    heading(1, `item [${index + 1}]:`);
    field(2, 'class', tier.kind === 'point' ? 'TextTier' : 'IntervalTier');
    field(2, 'name', tier.name);
    field(2, 'xmin', start);
    field(2, 'xmax', end);
    field(2, `${tier.kind}s: size`, items.length);
    items.forEach((item, i) => {
      heading(2, `${tier.kind}s [${i + 1}]:`);
      if ('time' in item) {
        if (item.time === (items[i - 1] as Point | undefined)?.time)
          fitting.lose('two points at one time', `Praat will keep only the first at ${item.time} s`);
        field(3, 'number', item.time);
        field(3, 'mark', item.text);
      } else {
        field(3, 'xmin', item.start);
        field(3, 'xmax', item.end);
        field(3, 'text', item.text);
      }
    });
  });
  return `${lines.join('\n')}\n`;
}
