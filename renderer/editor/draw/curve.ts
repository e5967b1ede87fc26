import { indexAt } from '../../../core/annotation/find.ts';
import type { Candidate } from '../../../core/annotation/segmentation.ts';
import { ticksInView } from '../boundaries.ts';
import { bottomOf, type Lane } from '../layout.ts';
import { axisLabel, inLane, type Scene, upright } from './scene.ts';

/** In a longer view, ticks would only be a haze. */
const LEAST_PIXELS_PER_SECOND = 300;

/** The segmenter's change curve. */
export function drawCurve(scene: Scene): void {
  const { analysis, layout, context, palette, view } = scene;
  const lane = layout.curve;
  if (!analysis || lane.height === 0) return;
  const { start, step, values } = analysis.curve;
  const first = Math.max(0, Math.floor((view.start - start) / step));
  const last = Math.min(values.length - 1, Math.ceil((view.end - start) / step));
  const stride = Math.ceil((last - first + 1) / (layout.width - layout.gutter));
  axisLabel(scene, 'change', lane.top + lane.height / 2);
  inLane(scene, lane, () => {
    context.beginPath();
    context.moveTo(scene.x(start + first * step), bottomOf(lane));
    for (let i = first; i <= last; i += stride) {
      let highest = 0;
      for (let k = Math.min(last, i + stride - 1); k >= i; k--) if (values[k] > highest) highest = values[k];
      context.lineTo(scene.x(start + i * step), bottomOf(lane) - (highest / 255) * (lane.height - 4));
    }
    context.lineTo(scene.x(start + last * step), bottomOf(lane));
    context.globalAlpha = 0.55;
    context.fillStyle = palette.faint;
    context.fill();
  });
}

/** Candidates too weak to be proposed hang from the top of their tier, the stronger the longer. */
export function drawTicks(scene: Scene, lane: Lane): void {
  if (scene.x(1) - scene.x(0) < LEAST_PIXELS_PER_SECOND) return;
  scene.context.fillStyle = scene.palette.faint;
  for (const { time, strength } of ticksInView())
    upright(scene, scene.x(time), lane.top, 4 + 14 * Math.min(0.6, strength));
}

/** One method's proposals, laid out for comparison. */
export function drawTrial(scene: Scene, lane: Lane, proposals: readonly Candidate[]): void {
  inLane(scene, lane, () => {
    scene.context.fillStyle = scene.palette.accent;
    for (let i = indexAt(proposals, scene.view.start) + 1; proposals[i]?.time <= scene.view.end; ) {
      const x = scene.x(proposals[i].time);
      upright(scene, x, lane.top + 3, lane.height - 6);
      i = Math.max(i, indexAt(proposals, scene.time(x + 2))) + 1;
    }
  });
}
