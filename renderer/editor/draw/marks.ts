import { indexAt } from '../../../core/annotation/find.ts';
import { firstBoundary, type Mark, type MarkState, type Tier } from '../../../core/annotation/tier.ts';
import { bottomOf, type Lane } from '../layout.ts';
import { dashedUpright, type Scene, smallText, upright } from './scene.ts';

/** A proposal less sure than this is drawn in the colour of doubt. */
const DOUBTFUL_BELOW = 0.7;
/** Where boundaries are closer than this on average, only their lines are drawn, and only one per few pixels. */
const CROWDED_PIXELS = 6;
const NUMBER_PIXELS = 26;

/** State shows by line style and by the cap, as well as by colour. */
const DASHES: Record<MarkState, number[]> = { proposed: [4, 3], bulk: [9, 2], accepted: [], manual: [], imported: [] };

export interface Visible {
  indices: number[];
  isCrowded: boolean;
}

/** The boundaries worth drawing: the cost follows the width of the view, not their number. */
export function visibleMarks(scene: Scene, tier: Tier): Visible {
  const first = Math.max(firstBoundary(tier), indexAt(tier.marks, scene.time(scene.x(scene.view.start) - 4)) + 1);
  const last = indexAt(tier.marks, scene.view.end);
  const isCrowded = (last - first) * CROWDED_PIXELS > scene.layout.width;
  const indices: number[] = [];
  for (let i = first; i <= last; ) {
    indices.push(i);
    i = isCrowded ? Math.max(i, indexAt(tier.marks, scene.time(scene.x(tier.marks[i].time) + 3))) + 1 : i + 1;
  }
  return { indices, isCrowded };
}

function colourOf({ palette }: Scene, { state, confidence }: Mark): string {
  if (state !== 'proposed') return state === 'bulk' ? palette.faint : palette.ink;
  return (confidence ?? 0) < DOUBTFUL_BELOW ? palette.doubt : palette.accent;
}

function drawCap({ context, palette }: Scene, state: MarkState, x: number, top: number): void {
  if (state === 'imported') return;
  context.beginPath();
  if (state === 'manual') {
    context.moveTo(x - 4.5, top);
    context.lineTo(x + 4.5, top);
    context.lineTo(x, top + 7);
  } else context.arc(x, top + 5, 3, 0, 2 * Math.PI);
  if (state === 'proposed') {
    const colour = context.fillStyle;
    context.strokeStyle = colour;
    context.fillStyle = palette.paper;
    context.fill();
    context.lineWidth = 1.25;
    context.stroke();
    context.fillStyle = colour;
  } else context.fill();
}

/** A bar at the foot of the line rises with confidence, and its figure shows where there is room. */
function drawConfidence(scene: Scene, mark: Mark, x: number, lane: Lane, room: number): void {
  if (mark.confidence === null || mark.state === 'manual') return;
  const height = 1 + mark.confidence * 11;
  scene.context.fillRect(x - 2, bottomOf(lane) - height, 4, height);
  if (room >= NUMBER_PIXELS) {
    const figure = String(Math.min(99, Math.round(100 * mark.confidence)));
    smallText(
      scene,
      figure,
      x + 4,
      bottomOf(lane) - 6,
      mark.state === 'proposed' ? colourOf(scene, mark) : scene.palette.faint,
      'left',
    );
  }
}

export function drawMarks(scene: Scene, tier: Tier, lane: Lane, { indices, isCrowded }: Visible): void {
  const { context } = scene;
  for (const i of indices) {
    const mark = tier.marks[i];
    const x = scene.x(mark.time);
    context.fillStyle = colourOf(scene, mark);
    if (isCrowded) {
      const inset = mark.state === 'proposed' ? lane.height / 4 : 0;
      upright(scene, x, lane.top + inset, lane.height - 2 * inset);
      continue;
    }
    // A point leaves the middle of its line to its label.
    const dash = tier.kind === 'point' ? [lane.height / 2 - 9, 18] : DASHES[mark.state];
    dashedUpright(scene, x, lane.top, lane.height, dash, mark.state === 'proposed' ? 1 : 2);
    drawCap(scene, mark.state, x, lane.top);
    drawConfidence(scene, mark, x, lane, scene.x(tier.marks[i + 1]?.time ?? scene.grid.end) - x);
  }
}

/** The selected tier's boundaries, carried up through the signal. */
export function drawGuides(scene: Scene, tier: Tier, lane: Lane, { indices, isCrowded }: Visible): void {
  if (isCrowded) return;
  scene.context.globalAlpha = 0.7;
  for (const i of indices) {
    const mark = tier.marks[i];
    scene.context.fillStyle = mark.state === 'proposed' ? colourOf(scene, mark) : scene.palette.accent;
    if (mark.state === 'proposed') dashedUpright(scene, scene.x(mark.time), lane.top, lane.height, DASHES.proposed);
    else upright(scene, scene.x(mark.time), lane.top, lane.height);
  }
  scene.context.globalAlpha = 1;
}
