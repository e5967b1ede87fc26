import { boundaryIndex } from '../../../core/annotation/find.ts';
import { spanOf, type Tier } from '../../../core/annotation/tier.ts';
import { bottomOf, type Lane } from '../layout.ts';
import { peaksOf } from '../sound/samples.ts';
import { type Offer, selectedBoundary, selectedLabel } from '../store.ts';
import { drawCurve, drawTicks, drawTrial } from './curve.ts';
import { drawDoubts } from './doubts.ts';
import { clearBehind, drawHints, drawLabels, labelLines } from './labels.ts';
import { drawGuides, drawMarks, visibleMarks } from './marks.ts';
import { drawRuler } from './ruler.ts';
import { axisLabel, dashedUpright, inLane, laneMessage, type Scene, upright } from './scene.ts';
import { drawSpectrogram } from './spectrogram.ts';
import { drawTracks } from './tracks.ts';
import { drawWaveform, shownChannels } from './waveform.ts';

const POINTER_PIXELS = 11;
/** To read a channel of a longer recording unasked would hold up the view. */
const LONGEST_READ_AHEAD_SECONDS = 600;

function shade(scene: Scene, start: number, end: number, lane: Lane): void {
  const [left, right] = [Math.max(scene.layout.gutter, scene.x(start)), Math.min(scene.layout.width, scene.x(end))];
  scene.context.fillStyle = scene.palette.selection;
  if (right > left) scene.context.fillRect(left, lane.top, right - left, lane.height);
}

/** As in Praat, a ring at the cursor adds a boundary to that tier when it is clicked. */
function drawRing(scene: Scene, tier: Tier, lane: Lane): void {
  const { context, selection, grid } = scene;
  if (
    selection.start !== selection.end ||
    selection.start <= grid.start ||
    boundaryIndex(tier, selection.start, 1e-5) >= 0
  )
    return;
  context.beginPath();
  context.arc(scene.x(selection.start), lane.top + 6, 4.5, 0, 2 * Math.PI);
  context.strokeStyle = scene.palette.accent;
  context.lineWidth = 1;
  context.stroke();
}

function drawTier(scene: Scene, tier: Tier, lane: Lane, signal: Lane): void {
  if (lane.height === 0) return;
  const visible = visibleMarks(scene, tier);
  const isSelected = tier.id === scene.tier;
  if (isSelected) inLane(scene, signal, () => drawGuides(scene, tier, signal, visible));
  const lines = labelLines(scene, tier, lane);
  inLane(scene, lane, () => {
    drawMarks(scene, tier, lane, visible);
    clearBehind(scene, lines);
    if (isSelected && tier.kind === 'interval') {
      const { start, end } = spanOf(scene.grid, tier, selectedLabel(scene));
      shade(scene, start, end, lane);
    }
    if (tier.id === scene.analysis?.tier) drawTicks(scene, lane);
    drawDoubts(scene, tier, lane);
    drawHints(scene, tier, lane);
    drawLabels(scene, lines);
    if (!scene.isJudging) drawRing(scene, tier, lane);
    if (isSelected && selectedBoundary(scene) >= 0) {
      scene.context.globalAlpha = 0.3;
      scene.context.fillStyle = scene.palette.accent;
      upright(scene, scene.x(scene.selection.start), lane.top, lane.height, Math.min(9, visible.gap / 3));
    }
  });
}

function drawOffer(scene: Scene, { title, tier, span }: Offer, lane: Lane): void {
  axisLabel(scene, title, lane.top + lane.height / 2);
  inLane(scene, lane, () => {
    scene.context.beginPath();
    scene.context.rect(scene.x(span.start) - 1, lane.top, scene.x(span.end) - scene.x(span.start) + 2, lane.height);
    scene.context.clip();
    shade(scene, span.start, span.end, lane);
    drawMarks(scene, tier, lane, visibleMarks(scene, tier));
    drawLabels(scene, labelLines(scene, tier, lane));
  });
}

/** Arrowheads above and below each part of the signal, which leave the transition between them in plain sight. */
function drawPointers({ context, layout }: Scene, x: number): void {
  context.beginPath();
  for (const lane of [layout.wave, layout.spectrum].filter(({ height }) => height > 0)) {
    for (const [y, reach] of [
      [lane.top, POINTER_PIXELS],
      [bottomOf(lane) - 1, -POINTER_PIXELS],
    ]) {
      context.moveTo(x - POINTER_PIXELS / 2, y);
      context.lineTo(x + POINTER_PIXELS / 2, y);
      context.lineTo(x, y + reach);
    }
  }
  context.fill();
}

function drawCursor(scene: Scene, signal: Lane, playhead: number | null): void {
  const { context, selection, palette, layout } = scene;
  const all = { top: 0, height: layout.height };
  inLane(scene, all, () => {
    context.fillStyle = palette.formant;
    if (scene.judgedTime !== undefined) drawPointers(scene, scene.x(scene.judgedTime));
    for (const time of new Set([selection.start, selection.end])) {
      if (!scene.isJudging) upright(scene, scene.x(time), 0, bottomOf(signal));
      if (selectedBoundary(scene) < 0) dashedUpright(scene, scene.x(time), bottomOf(signal), layout.height, [1, 3]);
    }
    context.fillStyle = palette.accent;
    if (playhead !== null) upright(scene, scene.x(playhead), 0, layout.height, 2);
  });
}

/** One channel at a time: those on show, and then the other speakers', so that a change of speaker finds its overview. */
function wishPeaks(scene: Scene): void {
  const { recording, grid } = scene;
  const others = (recording.duration <= LONGEST_READ_AHEAD_SECONDS ? grid.tiers : [])
    .map(({ channel }) => channel)
    .filter((channel) => typeof channel === 'number');
  [recording.channel, ...shownChannels(scene), ...others.filter((channel) => channel < recording.channels)]
    .map((channel) => peaksOf(channel))
    .find(({ held }) => !held)
    ?.wish(null);
}

/** Draws the whole editor. It gives whether the spectrogram on show is the one for this view. */
export function drawFrame(scene: Scene, playhead: number | null): boolean {
  const { context, layout, palette, ratio, recording, selection } = scene;
  const signal = {
    top: layout.wave.top,
    height:
      (layout.trials.at(-1) ?? layout.curve).top + (layout.trials.at(-1) ?? layout.curve).height - layout.wave.top,
  };
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.textBaseline = 'middle';
  context.fillStyle = palette.paper;
  context.fillRect(0, 0, layout.width, layout.height);
  context.fillStyle = palette.panel;
  context.fillRect(0, 0, layout.gutter, layout.height);
  context.fillRect(0, 0, layout.width, layout.ruler.height);
  drawRuler(scene);
  let isComplete = true;
  if (recording.problem) laneMessage(scene, signal, 'There is no audio to show.');
  else {
    drawWaveform(scene);
    if (scene.display.spectrogram) isComplete = drawSpectrogram(scene);
    drawTracks(scene);
    // Last, so that what is in view is served first.
    if (isComplete) wishPeaks(scene);
  }
  drawCurve(scene);
  for (const [i, trial] of scene.trials.entries()) drawTrial(scene, layout.trials[i], trial.proposals);
  for (const [i, offer] of scene.offers.entries()) drawOffer(scene, offer, layout.trials[scene.trials.length + i]);
  shade(scene, selection.start, selection.end, { top: 0, height: bottomOf(layout.wave) });
  for (const [i, tier] of scene.grid.tiers.entries()) drawTier(scene, tier, layout.tiers[i], signal);
  context.fillStyle = palette.line;
  for (const lane of [layout.ruler, layout.wave, layout.spectrum, layout.curve, ...layout.trials, ...layout.tiers]) {
    if (lane.height > 0) context.fillRect(0, bottomOf(lane) - 1, layout.width, 1);
  }
  context.fillRect(layout.gutter - 1, 0, 1, layout.height);
  drawCursor(scene, signal, playhead);
  return isComplete;
}
