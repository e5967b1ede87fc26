import { indexAt } from '../../../core/annotation/find.ts';
import { firstBoundary, type Mark, type MarkState, type Tier } from '../../../core/annotation/tier.ts';
import { DOUBTFUL_BELOW } from '../../../core/corpus/review-item.ts';
import { bottomOf, type Lane } from '../layout.ts';
import { dashedUpright, type Scene, smallText, upright } from './scene.ts';

/** Where boundaries are closer than this on average, only one line per few pixels is drawn. */
const CROWDED_PIXELS = 4;
/** Each ornament is drawn while a tier's intervals are typically this wide. A doubtful boundary keeps its ring. */
const LEAST_GAP = { figures: 44, spectrogramGuides: 30, caps: 22, waveGuides: 14 };
const LEAST_CAPPED_HEIGHT = 30;
const LEAST_FIGURED_HEIGHT = 40;
const FIGURE_PIXELS = 24;
const SAMPLED_GAPS = 61;

/** State shows by line style and by the cap, as well as by colour. */
const DASHES: Record<MarkState, number[]> = { proposed: [4, 3], bulk: [9, 2], accepted: [], manual: [], imported: [] };

export interface Visible {
  indices: number[];
  isCrowded: boolean;
  gap: number;
}

const medianSeconds = new WeakMap<readonly Mark[], number>();

function sampledMedian(marks: readonly Mark[]): number {
  const count = Math.min(SAMPLED_GAPS, marks.length - 1);
  const gaps = new Float64Array(count).map((_, n) => {
    const i = Math.floor((n * (marks.length - 1)) / count);
    return marks[i + 1].time - marks[i].time;
  });
  return gaps.sort()[count >> 1];
}

/** The median width of a tier's intervals, in pixels. It is of the whole tier, so that scrolling does not change the look. */
export function typicalGap({ x }: Pick<Scene, 'x'>, { marks }: Tier): number {
  if (marks.length < 3) return Number.POSITIVE_INFINITY;
  const seconds = medianSeconds.get(marks) ?? sampledMedian(marks);
  medianSeconds.set(marks, seconds);
  return x(seconds) - x(0);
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
  return { indices, isCrowded, gap: typicalGap(scene, tier) };
}

const isDoubtful = ({ state, confidence }: Mark): boolean => state === 'proposed' && (confidence ?? 0) < DOUBTFUL_BELOW;

function colourOf({ palette }: Scene, mark: Mark): string {
  if (mark.state !== 'proposed') return mark.state === 'bulk' ? palette.faint : palette.ink;
  return isDoubtful(mark) ? palette.doubt : palette.accent;
}

const CAP_PIXELS = 10;
const caps = new Map<string, ImageBitmap>();

function paintCap(state: MarkState, colour: string, paper: string, ratio: number): ImageBitmap {
  const canvas = new OffscreenCanvas(Math.ceil(CAP_PIXELS * ratio), Math.ceil(CAP_PIXELS * ratio));
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  // The middle of a line, which is an odd or an even number of pixels wide.
  const x = (Math.round((CAP_PIXELS / 2) * ratio) - (state === 'proposed' ? (Math.round(ratio) % 2) / 2 : 0)) / ratio;
  context.scale(ratio, ratio);
  if (state === 'manual') {
    context.moveTo(x - 4.5, 0);
    context.lineTo(x + 4.5, 0);
    context.lineTo(x, 7);
  } else context.arc(x, 5, 3, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: state === 'proposed' ? paper : colour, strokeStyle: colour, lineWidth: 1.25 });
  context.fill();
  if (state === 'proposed') context.stroke();
  return canvas.transferToImageBitmap();
}

/** Each kind of cap is painted once, and then copied. */
function drawCap(scene: Scene, mark: Mark, x: number, top: number): void {
  if (mark.state === 'imported') return;
  const { context, palette, ratio } = scene;
  const key = `${mark.state} ${colourOf(scene, mark)} ${ratio}`;
  const cap = caps.get(key) ?? paintCap(mark.state, colourOf(scene, mark), palette.paper, ratio);
  caps.set(key, cap);
  const middle =
    mark.state === 'proposed' && Math.round(ratio) % 2 === 1 ? Math.floor(x * ratio) + 1 : Math.round(x * ratio);
  context.drawImage(
    cap,
    (middle - Math.round((CAP_PIXELS / 2) * ratio)) / ratio,
    top,
    cap.width / ratio,
    cap.height / ratio,
  );
}

/** The confidence of a proposal, at the foot of its line. */
function drawFigure(scene: Scene, mark: Mark, x: number, lane: Lane): void {
  if (mark.confidence === null || mark.state !== 'proposed') return;
  const figure = String(Math.min(99, Math.round(100 * mark.confidence)));
  smallText(scene, figure, x + 3, bottomOf(lane) - 7, colourOf(scene, mark), 'left');
}

export function drawMarks(scene: Scene, tier: Tier, lane: Lane, { indices, isCrowded, gap }: Visible): void {
  const { context } = scene;
  for (const i of indices) {
    const mark = tier.marks[i];
    const x = scene.x(mark.time);
    context.fillStyle = colourOf(scene, mark);
    if (isCrowded || gap < LEAST_GAP.caps) {
      // A hairline, which a proposal's is shorter for, so that the state still shows without colour.
      const inset = mark.state === 'proposed' && !isDoubtful(mark) ? Math.round(lane.height / 6) : 0;
      context.globalAlpha = isDoubtful(mark) ? 1 : 0.45;
      upright(scene, x, lane.top + inset, lane.height - 2 * inset);
      context.globalAlpha = 1;
      if (isDoubtful(mark) && !isCrowded) drawCap(scene, mark, x, lane.top);
      continue;
    }
    dashedUpright(scene, x, lane.top, lane.height, DASHES[mark.state], mark.state === 'proposed' ? 1 : 2);
    if (lane.height >= LEAST_CAPPED_HEIGHT || isDoubtful(mark)) drawCap(scene, mark, x, lane.top);
    const room = scene.x(tier.marks[i + 1]?.time ?? scene.grid.end) - x;
    const isFigured = (gap >= LEAST_GAP.figures || isDoubtful(mark)) && tier.role !== 'utterances';
    if (isFigured && room >= FIGURE_PIXELS && lane.height >= LEAST_FIGURED_HEIGHT) drawFigure(scene, mark, x, lane);
  }
}

/** The selected tier's boundaries, carried up through the signal; as they crowd, through the waveform alone. */
export function drawGuides(scene: Scene, tier: Tier, signal: Lane, { indices, isCrowded, gap }: Visible): void {
  if (isCrowded) return;
  const { context, layout, isJudging, selection } = scene;
  const { top, height } = gap >= LEAST_GAP.spectrogramGuides && !isJudging ? signal : layout.wave;
  context.globalAlpha = 0.6;
  for (const i of indices) {
    const mark = tier.marks[i];
    if ((gap < LEAST_GAP.waveGuides && !isDoubtful(mark)) || (isJudging && mark.time === selection.start)) continue;
    context.fillStyle = mark.state === 'proposed' ? colourOf(scene, mark) : scene.palette.accent;
    dashedUpright(scene, scene.x(mark.time), top, height, mark.state === 'proposed' ? DASHES.proposed : []);
  }
  context.globalAlpha = 1;
}
