// The few SVG elements that a figure is made of. Lengths are CSS pixels, 96 to the inch.

type Attributes = Record<string, string | number | undefined>;

export const TYPE_SIZE = 11;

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
