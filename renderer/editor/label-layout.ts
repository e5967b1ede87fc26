// Where labels go, in pixels. Nothing is ever squeezed: a label is wrapped, moved a little, or cut.

type Measure = (text: string) => number;

const graphemes = new Intl.Segmenter();
const FIRST_LETTER = /\p{L}/u;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** Scripts that are written without spaces, and so may be broken anywhere. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const GAP = 1;
/** A label's middle stays within its interval, or within this of the interval's middle. */
const FREE_SHIFT = 4;

/** As for HTML's `dir="auto"`, the first letter decides. */
export function directionOf(text: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(FIRST_LETTER.exec(text)?.[0] ?? '') ? 'rtl' : 'ltr';
}

const lettersOf = (text: string): string[] => Array.from(graphemes.segment(text), ({ segment }) => segment);

export function isWrappable(text: string): boolean {
  return text.includes(' ') || UNSPACED.test(text);
}

/** As much of a text as fits before an ellipsis; nothing if that is not even a letter. */
export function cut(text: string, room: number, measure: Measure): string {
  let [kept, width] = ['', measure('…')];
  for (const letter of /^[ -~]*$/.test(text) ? text : lettersOf(text)) {
    width += measure(letter);
    if (width > room) break;
    kept += letter;
  }
  return kept && `${kept.trimEnd()}…`;
}

/** Breaks a text into at most `most` lines, of which the last is cut if it has to be. */
export function wrap(text: string, room: number, most: number, measure: Measure): string[] {
  const parts = text.split(/(?= )/).flatMap((word) => (UNSPACED.test(word) ? lettersOf(word) : word));
  const lines = [{ text: '', width: 0 }];
  for (const part of parts) {
    const line = lines[lines.length - 1];
    if (line.text !== '' && line.width + measure(part) > room && lines.length < most)
      lines.push({ text: part.trimStart(), width: measure(part.trimStart()) });
    else Object.assign(line, { text: line.text + part, width: line.width + measure(part) });
    if (lines.length === most && lines[most - 1].width > room) break;
  }
  const isShort = (i: number): boolean => lines[i].width > room;
  return lines.map((line, i) => (isShort(i) ? cut(line.text, room, measure) : line.text));
}

/** A label where it would like to be. `room` is the width of its interval. */
export interface Box {
  centre: number;
  width: number;
  room: number;
}

export interface Placed<Item> {
  item: Item;
  x: number;
  /** Above the middle of the tier, on it, or below. */
  row: -1 | 0 | 1;
}

/** Runs of boxes that touch once overlaps are pushed apart, each with the least squared shift (pooled adjacent violators). */
function spread<Item extends Box>(boxes: readonly Item[], row: Placed<Item>['row']): Placed<Item>[][] {
  const runs: { items: Item[]; width: number; left: number }[] = [];
  for (const box of boxes) {
    let run = { items: [box], width: box.width + GAP, left: box.centre - (box.width + GAP) / 2 };
    for (let last = runs.at(-1); last && last.left + last.width > run.left; last = runs.at(-1)) {
      const items = [...last.items, ...run.items];
      const left = (last.items.length * last.left + run.items.length * (run.left - last.width)) / items.length;
      run = { items, left, width: last.width + run.width };
      runs.pop();
    }
    runs.push(run);
  }
  return runs.map(({ items, left }) => {
    let edge = left;
    return items.map((item) => {
      edge += item.width + GAP;
      return { item, x: edge - (item.width + GAP) / 2, row };
    });
  });
}

const isAtHome = ({ item, x }: Placed<Box>): boolean =>
  Math.abs(x - item.centre) <= Math.max(FREE_SHIFT, item.room / 2);

/** Of boxes that cannot all be had, those that find their own place free. */
function thinned<Item extends Box>(run: Placed<Item>[]): Placed<Item>[] {
  if (run.every(isAtHome)) return run;
  let free = Number.NEGATIVE_INFINITY;
  return run.flatMap(({ item, row }) => {
    const placed = { item, row, x: Math.max(item.centre, free + item.width / 2) };
    if (!isAtHome(placed)) return [];
    free = placed.x + item.width / 2 + GAP;
    return [placed];
  });
}

/** Places labels so that none covers another: side by side if a small shift will do, and else in two rows by turns. */
export function placeLabels<Item extends Box>(boxes: readonly Item[]): Placed<Item>[] {
  return spread(boxes, 0).flatMap((run) => {
    if (run.every(isAtHome)) return run;
    const everyOther = (parity: number): Item[] => run.filter((_, i) => i % 2 === parity).map(({ item }) => item);
    return [...spread(everyOther(0), -1), ...spread(everyOther(1), 1)].flatMap(thinned);
  });
}
