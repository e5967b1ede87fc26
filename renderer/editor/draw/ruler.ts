import { bottomOf, roundStep } from '../layout.ts';
import { lengthOf } from '../view.ts';
import { axisLabel, inLane, type Scene, smallText, upright } from './scene.ts';

const LEAST_TICK_GAP = 90;

export function drawRuler(scene: Scene): void {
  const { context, layout, view, palette } = scene;
  const lane = layout.ruler;
  const step = roundStep((lengthOf(view) * LEAST_TICK_GAP) / (layout.width - layout.gutter));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  axisLabel(scene, 'seconds', lane.top + lane.height / 2);
  inLane(scene, lane, () => {
    for (let n = Math.floor(view.start / step) * 5; (n * step) / 5 <= view.end; n++) {
      const x = scene.x((n * step) / 5);
      const height = n % 5 === 0 ? 12 : 3;
      context.fillStyle = palette.faint;
      upright(scene, x, bottomOf(lane) - height, height);
      if (n % 5 === 0 && x >= layout.gutter - 1)
        smallText(scene, ((n * step) / 5).toFixed(decimals), x + 4, lane.top + 10, palette.faint, 'left');
    }
  });
}
