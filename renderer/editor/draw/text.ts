export const LABEL_FONT = '"DejaVu Sans", sans-serif';
const MOST_REMEMBERED = 20_000;
const MEASURED_SIZE = 100;

const widths = new Map<string, number>();
let ruler: OffscreenCanvasRenderingContext2D | null = null;

/** The width of a text in the labels' font. Each is measured once, since a frame has hundreds. */
export function textWidth(text: string, size: number): number {
  if (!widths.has(text)) {
    if (widths.size > MOST_REMEMBERED) widths.clear();
    ruler ??= Object.assign(new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D, {
      font: `${MEASURED_SIZE}px ${LABEL_FONT}`,
    });
    widths.set(text, ruler.measureText(text).width / MEASURED_SIZE);
  }
  return size * (widths.get(text) ?? 0);
}

/** What was measured before the font had loaded is wrong. */
export function forgetWidths(): void {
  widths.clear();
  ruler = null;
}
