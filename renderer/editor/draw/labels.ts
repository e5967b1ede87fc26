import { isDraftedAt } from '../../../core/annotation/drafts.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { holdsAlignment } from '../../../core/annotation/speakers.ts';
import { type Grid, middleOf, spanOf, type Tier } from '../../../core/annotation/tier.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import { likelyClass } from '../hint.ts';
import { type Box, cut, directionOf, isWrappable, placeLabels, wrap } from '../label-layout.ts';
import type { Across, Lane } from '../layout.ts';
import { typicalGap } from './marks.ts';
import { type Scene, smallText } from './scene.ts';
import { LABEL_FONT, textWidth } from './text.ts';

const MOST_LETTERS = 600;
const MOST_POINT_ROOM = 200;
/** Where most intervals are narrower than `gap`, only those as wide as `room` are labelled. */
const HOPELESS = { gap: 4.5, room: 14 };
const LEAST_ROOM = 1.5;
const LEAST_WRAPPED_ROOM = 24;
/** A single word or phone may reach this far beyond its interval, and one of several intervals' width. */
const OVERHANG = { pixels: 12, times: 2 };
const SMALL_SIZE = 11;
/** Kept around all but the narrowest labels, so that two words do not read as one. */
const WORD_SPACE = 3;

/** What labels are placed by. A figure has that too. */
type Placing = Pick<Scene, 'grid' | 'view' | 'x' | 'time'> & { layout: Across };

interface Label extends Box {
  lines: string[];
  size: number;
  isDraft: boolean;
}

/** Type gets smaller as the intervals crowd, alike throughout a tier. */
function sizeFor(gap: number, lane: Lane): number {
  if (gap < 14) return SMALL_SIZE;
  return gap < 24 || lane.height < 40 ? 13 : 15;
}

const lineHeight = (size: number): number => size + 1;

function shaped(text: string, room: number, usual: number, lane: Lane): Pick<Label, 'lines' | 'size' | 'width'> {
  const sized = (lines: string[], size: number): Pick<Label, 'lines' | 'size' | 'width'> => ({
    lines,
    size,
    width:
      Math.max(...lines.map((line) => textWidth(line, size))) + (text.length > 2 || room > SMALL_SIZE ? WORD_SPACE : 0),
  });
  if (textWidth(text, usual) <= room - 3) return sized([text], usual);
  const small = (part: string): number => textWidth(part, SMALL_SIZE);
  if (!isWrappable(text) || room < LEAST_WRAPPED_ROOM) {
    const most = OVERHANG.times * room + OVERHANG.pixels;
    const size = text.length <= 2 ? usual : SMALL_SIZE;
    return sized([small(text) <= most ? text : cut(text, room, small)], size);
  }
  const wrapped = (size: number): string[] =>
    wrap(text, room - 8, Math.max(1, Math.floor((lane.height - 2) / lineHeight(size))), (part) =>
      textWidth(part, size),
    );
  const size =
    [usual, 13].find((each) => each <= usual && !wrapped(each).some((line) => line === '' || line.endsWith('…'))) ??
    SMALL_SIZE;
  return { lines: wrapped(size), size, width: room - 8 };
}

/** Calls `visit` with the middle and the width of what shows of each interval that could hold a label. */
function eachInterval(scene: Placing, tier: Tier, visit: (index: number, centre: number, room: number) => void): void {
  const { view, layout } = scene;
  const isHopeless = typicalGap(scene, tier) < HOPELESS.gap;
  const last = indexAt(tier.marks, view.end);
  for (let i = Math.max(0, indexAt(tier.marks, view.start)); i <= last; ) {
    const span = spanOf(scene.grid, tier, i);
    const [left, right] = [Math.max(layout.gutter, scene.x(span.start)), Math.min(layout.width, scene.x(span.end))];
    const away = (other: number): number =>
      Math.abs(scene.x(tier.marks[other]?.time ?? Number.POSITIVE_INFINITY) - left);
    const room = tier.kind === 'point' ? Math.min(MOST_POINT_ROOM, away(i - 1), away(i + 1)) : right - left;
    if (room >= (isHopeless ? HOPELESS.room : LEAST_ROOM) && span.end >= view.start) visit(i, (left + right) / 2, room);
    i = Math.max(i + 1, indexAt(tier.marks, scene.time(left + (isHopeless ? HOPELESS.room : LEAST_ROOM))));
  }
}

/** A line of a label, by its middle. */
export interface LabelLine {
  text: string;
  x: number;
  y: number;
  size: number;
  direction: 'ltr' | 'rtl';
  /** How wide it is, if it lies over a boundary, which then has to give way. */
  cover?: number;
  /** Whether it is a recogniser's text that no person has confirmed, or a word of that. */
  isDraft: boolean;
}

/** Phones are never slanted, since a slanted a would read as ɑ. */
function draftTest(grid: Grid, tier: Tier): (index: number) => boolean {
  const holdsWords = holdsAlignment(tier) && /words?$/i.test(tier.name) && tier.labeller === null;
  return (index) =>
    tier.marks[index].drafted === true ||
    (holdsWords && !tier.marks[index].typed && isDraftedAt(grid, tier.name, middleOf(spanOf(grid, tier, index))));
}

/** The labels of a tier as they are shown, on the screen and in a figure. */
export function labelLines(scene: Placing, tier: Tier, lane: Lane): LabelLine[] {
  const usual = sizeFor(typicalGap(scene, tier), lane);
  const labels: Label[] = [];
  const isDraftAt = draftTest(scene.grid, tier);
  eachInterval(scene, tier, (index, centre, room) => {
    const text = trigraphsToUnicode(tier.marks[index].text.slice(0, MOST_LETTERS)).replace(/\s+/g, ' ').trim();
    const label = text === '' ? undefined : shaped(text, room, usual, lane);
    if (label?.lines.some(Boolean)) labels.push({ ...label, centre, room, isDraft: isDraftAt(index) });
  });
  return placeLabels(labels).flatMap(({ item: { lines, size, width, centre, room, isDraft }, x, row }) => {
    const middle = lane.top + lane.height / 2 + (row * lineHeight(SMALL_SIZE)) / 2;
    const isOverEdge = tier.kind === 'point' || Math.abs(x - centre) + width / 2 > room / 2;
    return lines.map((text, i) => ({
      text,
      x,
      y: middle + (i - (lines.length - 1) / 2) * lineHeight(size),
      size,
      isDraft,
      direction: directionOf(lines[0]),
      cover: isOverEdge ? width : undefined,
    }));
  });
}

/** Takes the boundaries away behind the labels that lie over them. */
export function clearBehind({ context, palette }: Scene, lines: readonly LabelLine[]): void {
  context.fillStyle = palette.paper;
  for (const { x, y, size, cover } of lines)
    if (cover)
      context.fillRect(Math.floor(x - cover / 2), Math.floor(y - size / 2 - 1), Math.ceil(cover + 1), size + 2);
}

export function drawLabels({ context, palette }: Scene, lines: readonly LabelLine[]): void {
  context.textAlign = 'center';
  for (const [font, own] of Map.groupBy(lines, ({ size, isDraft }) => `${isDraft ? 'italic ' : ''}${size}px`)) {
    context.font = `${font} ${LABEL_FONT}`;
    context.fillStyle = own[0].isDraft ? palette.faint : palette.ink;
    for (const { text, x, y, direction } of own) {
      if (direction === 'rtl') context.direction = direction;
      context.fillText(text, x, y);
      if (direction === 'rtl') context.direction = 'ltr';
    }
  }
}

/** In a blank interval, the class that the model hears there. */
export function drawHints(scene: Scene, tier: Tier, lane: Lane): void {
  const classes = scene.analysis?.tier === tier.id && scene.analysis.classes;
  if (!classes) return;
  eachInterval(scene, tier, (index, centre, room) => {
    const hint =
      tier.marks[index].text === '' && room > HOPELESS.room && likelyClass(classes, spanOf(scene.grid, tier, index));
    const text = hint && [hint, `${hint.slice(0, 3)}.`].find((each) => textWidth(each, 10) <= room - 3);
    if (text) smallText(scene, text, centre, lane.top + lane.height / 2, scene.palette.faint, 'center');
  });
}
