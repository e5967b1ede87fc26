import type { Interval } from '../../../core/annotation/annotation.ts';
import { isOpen } from '../../../core/annotation/doubts.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import type { Grid, Span, Tier } from '../../../core/annotation/tier.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import { bottomOf, type Lane } from '../layout.ts';
import { useEditor } from '../store.ts';
import { type Scene, smallText } from './scene.ts';

/** A sliver is drawn this wide at any zoom. */
const LEAST_PIXELS = 7;
const MOST_LETTERS = 24;

const unsaidByGrid = new WeakMap<Grid, UnsaidWords>();

/** From the grid without the preview: to search an hour's marks at each frame of a drag would take too long. */
function unsaidIn(tier: Tier): readonly Interval[] {
  const { grid } = useEditor.getState();
  const words = unsaidByGrid.get(grid) ?? UnsaidWords.of(grid);
  unsaidByGrid.set(grid, words);
  return tier.kind === 'interval' && tier.labeller === null ? words.in(tier.name) : [];
}

function pixelsOf(scene: Scene, { start, end }: Span): { left: number; width: number } {
  const [left, right] = [Math.max(scene.layout.gutter, scene.x(start)), Math.min(scene.layout.width, scene.x(end))];
  const width = Math.max(LEAST_PIXELS, right - left);
  return { left: (left + right - width) / 2, width };
}

/** An open doubt is a line along the foot of its tier. An unsaid word is greyed, and named, struck out, beside its sliver. */
export function drawDoubts(scene: Scene, tier: Tier, lane: Lane): void {
  const { context, palette, view } = scene;
  const isInView = ({ start, end }: Span): boolean => end > view.start && start < view.end;
  let free = 0;
  for (const word of unsaidIn(tier).filter(isInView)) {
    const { left, width } = pixelsOf(scene, word);
    context.fillStyle = palette.faint;
    context.globalAlpha = 0.25;
    context.fillRect(left, lane.top, width, lane.height);
    context.globalAlpha = 1;
    if (left < free || !tier.marks[indexAt(tier.marks, word.start)]?.unsaid) continue;
    const text = word.text.slice(0, MOST_LETTERS);
    smallText(scene, text, left + width + 4, lane.top + 7, palette.faint, 'left');
    const length = context.measureText(text).width;
    context.fillRect(left + width + 4, lane.top + 7, length, 1);
    free = left + width + length;
  }
  context.fillStyle = palette.doubt;
  for (const doubt of (tier.doubts ?? []).filter((each) => isOpen(each) && isInView(each))) {
    const { left, width } = pixelsOf(scene, doubt);
    context.fillRect(left, bottomOf(lane) - 4, width, 3);
  }
}
