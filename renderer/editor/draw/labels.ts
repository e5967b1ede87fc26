import { indexAt } from '../../../core/annotation/find.ts';
import { spanOf, type Tier } from '../../../core/annotation/tier.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import { likelyClass } from '../hint.ts';
import { GUTTER, type Lane } from '../layout.ts';
import { LABEL_FONT, type Scene } from './scene.ts';

const LEAST_ROOM = 7;
const MOST_LETTERS = 300;
/** A label may be squeezed to this share of its width before it is cut. */
const SQUEEZE = 0.7;

/** Draws as much of the text as fits. */
function drawFitted({ context }: Scene, text: string, x: number, y: number, room: number): void {
  const { width } = context.measureText(text);
  const letters = Math.floor((text.length * room) / SQUEEZE / width);
  if (letters >= text.length || text.length <= 3) context.fillText(text, x, y, room);
  else if (letters > 1) context.fillText(`${text.slice(0, letters - 1)}…`, x, y, room);
}

function drawHint(scene: Scene, hint: string, x: number, y: number, room: number): void {
  const { context } = scene;
  context.font = `10px ${LABEL_FONT}`;
  context.fillStyle = scene.palette.faint;
  const text = [hint, `${hint.slice(0, 3)}.`].find((each) => context.measureText(each).width <= room);
  if (text) context.fillText(text, x, y);
}

/** Labels, in the middle of what shows of each interval; for a blank one, the class that the model hears there. */
export function drawLabels(scene: Scene, tier: Tier, lane: Lane): void {
  const { context, view, layout, analysis } = scene;
  const classes = analysis?.tier === tier.id ? analysis.classes : null;
  const y = lane.top + lane.height / 2 - 1;
  const first = Math.max(0, indexAt(tier.marks, view.start));
  const last = indexAt(tier.marks, view.end);
  context.textAlign = 'center';
  for (let i = first; i <= last; i++) {
    const span = spanOf(scene.grid, tier, i);
    const [left, right] = [Math.max(GUTTER, scene.x(span.start)), Math.min(layout.width, scene.x(span.end))];
    const gap = (other: number): number =>
      Math.abs(scene.x(tier.marks[other]?.time ?? Number.POSITIVE_INFINITY) - left);
    const room = tier.kind === 'point' ? Math.min(200, gap(i - 1), gap(i + 1)) : right - left - 3;
    if (room < LEAST_ROOM || span.end < view.start) continue;
    const { text } = tier.marks[i];
    const hint = text === '' && classes ? likelyClass(classes, span) : undefined;
    if (hint) drawHint(scene, hint, (left + right) / 2, y, room);
    if (text === '') continue;
    context.font = `${lane.height < 40 ? 13 : 15}px ${LABEL_FONT}`;
    context.fillStyle = scene.palette.ink;
    drawFitted(
      scene,
      trigraphsToUnicode(text.slice(0, MOST_LETTERS)).replace(/\s+/g, ' '),
      (left + right) / 2,
      y,
      room,
    );
  }
}
