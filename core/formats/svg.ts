// The few SVG elements that a figure is made of. Lengths are CSS pixels, 96 to the inch.

type Attributes = Record<string, string | number | undefined>;

export const TYPE_SIZE = 11;

/** Okabe and Ito's, which people who are colour-blind tell apart too, with grey for their black and no yellow. */
export const COLOURS: readonly string[] = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#808080'];

const DASHES = [undefined, '6 3', '2 2', '8 3 2 3', '1 4'];

/** The line of a chart's i-th curve: the colours in turn, and then the same with dashes. */
export function penOf(i: number): { colour: string; dashes: string | undefined } {
  return { colour: COLOURS[i % COLOURS.length], dashes: DASHES[Math.floor(i / COLOURS.length) % DASHES.length] };
}

/** XML has no way to write a control character, or half of a surrogate pair. */
function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export const rounded = (value: number): number => Math.round(value * 100) / 100;

export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}\n`;
}

/** Text whose middle is at `y`. Drawing programs ignore `dominant-baseline`, so the baseline is given. */
export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  const size = Number(attributes['font-size'] ?? TYPE_SIZE);
  return element('text', { x, y: y + 0.35 * size, 'text-anchor': 'middle', ...attributes }, escaped(content));
}

export function path(steps: readonly string[], attributes: Attributes = {}): string {
  if (steps.length === 0) return '';
  return element('path', { d: steps.join(''), fill: 'none', stroke: '#000', 'stroke-width': 0.7, ...attributes });
}

export const point = (x: number, y: number): string => `${rounded(x)} ${rounded(y)}`;
export const upright = (x: number, top: number, height: number): string => `M${point(x, top)}v${rounded(height)}`;
export const level = (left: number, y: number, width: number): string => `M${point(left, y)}h${rounded(width)}`;
