import type { Span } from '../../../core/annotation/tier.ts';
import type { Track } from '../../../core/dsp/track.ts';
import type { Display } from '../../state/display.ts';
import { bottomOf, type Lane, SCALE_WIDTH, ticksOf } from '../layout.ts';
import { ownMeasures } from '../own-measures.ts';
import {
  LONGEST_ANALYSED_SECONDS,
  spectrogram,
  type Tracks,
  type TracksRequest,
  tracks,
  wholeSeconds,
  wishTracks,
} from '../sound/analyses.ts';
import { selectedAcoustics } from '../speaker.ts';
import { lengthOf } from '../view.ts';
import { inLane, type Scene, smallText, upright } from './scene.ts';

/** Formants are not drawn where the sound is this far below its loudest: there they only follow the noise. */
const FORMANT_RANGE_DB = 30;
/** Closer points would add to the work and not to the picture. */
const LEAST_STEP_PIXELS = 3.5;
const LEAST_TICK_GAP = 26;
/** Pulses are whole lines once 10 ms is this wide, and before that ticks of this height. */
const LEAST_PULSE_PIXELS = 12;
const PULSE_TICK = 7;

/** Calls `visit` for a track's values in a view, and for one more on either side. Of those within `leastStep` it takes one. */
export function eachVisible(
  view: Span,
  { start, step, values }: Track,
  leastStep: number,
  visit: (time: number, value: number) => void,
): void {
  const stride = Math.max(1, Math.floor(leastStep / step));
  const first = Math.max(0, Math.floor((view.start - start) / step));
  const last = Math.min(values.length - 1, Math.ceil((view.end - start) / step) + stride);
  for (let i = first - (first % stride); i <= last; i += stride) visit(start + i * step, values[i]);
}

/** The same for the formants, where the sound is loud enough for them to mean something. */
export function eachFormant(
  view: Span,
  { formants, intensity }: Tracks,
  leastStep: number,
  visit: (time: number, hz: number) => void,
): void {
  let loudest = 0;
  if (intensity)
    eachVisible(view, intensity, 0, (_, db) => {
      if (db > loudest) loudest = db;
    });
  const levelAt = (time: number): number =>
    intensity?.values[Math.round((time - intensity.start) / intensity.step)] ?? loudest;
  for (const formant of formants)
    eachVisible(
      view,
      formant,
      leastStep,
      (time, hz) => hz > 0 && levelAt(time) > loudest - FORMANT_RANGE_DB && visit(time, hz),
    );
}

/** The time that `LEAST_STEP_PIXELS` stand for. */
const leastStepOf = ({ time }: Scene): number => time(LEAST_STEP_PIXELS) - time(0);

/** The tracks that are switched on, over a view. Formants need the intensity too. */
export function tracksRequest(view: Span, { pitch, formants, intensity, pulses }: Display): TracksRequest {
  return {
    ...selectedAcoustics(),
    ...ownMeasures(),
    ...wholeSeconds(view),
    pitch,
    formants,
    intensity: intensity || formants,
    pulses,
  };
}

function drawContour(scene: Scene, lane: Lane, track: Track, [floor, ceiling]: [number, number], colour: string): void {
  const { context } = scene;
  let isDown = false;
  context.beginPath();
  eachVisible(scene.view, track, leastStepOf(scene), (time, value) => {
    const x = scene.x(time);
    const y = bottomOf(lane) - ((value - floor) / (ceiling - floor)) * lane.height;
    if (!isDown) context.moveTo(x, y);
    context.lineTo(x, y);
    isDown = !Number.isNaN(value);
  });
  context.lineCap = 'square';
  context.lineJoin = 'bevel';
  // An outline keeps the contour legible over both black and white.
  for (const [style, width] of [
    [scene.palette.paper, 3.5],
    [colour, 1.75],
  ] as const) {
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke();
  }
}

function drawFormants(scene: Scene, lane: Lane, held: Tracks): void {
  const { context, display, ratio } = scene;
  // On whole pixels, which are several times quicker to fill.
  const snapped = (position: number): number => Math.round((position - 1) * ratio) / ratio;
  const size = Math.round((scene.x(0.01) - scene.x(0) < 8 ? 2 : 3) * ratio) / ratio;
  context.fillStyle = scene.palette.formant;
  eachFormant(scene.view, held, leastStepOf(scene), (time, hz) => {
    if (hz < display.maxHz)
      context.fillRect(
        snapped(scene.x(time)),
        snapped(bottomOf(lane) - (hz / display.maxHz) * lane.height),
        size,
        size,
      );
  });
}

/** A contour's own axis, in a column of the gutter. */
function drawScale(
  scene: Scene,
  lane: Lane,
  column: number,
  [floor, ceiling]: readonly [number, number],
  unit: string,
  colour: string,
): void {
  const right = (column + 1) * SCALE_WIDTH;
  smallText(scene, unit, right - 6, lane.top + 8, colour);
  scene.context.fillRect(right, lane.top + 2, 1, lane.height - 4);
  for (const value of ticksOf(floor, ceiling, lane.height / LEAST_TICK_GAP)) {
    const y = Math.round(bottomOf(lane) - ((value - floor) / (ceiling - floor)) * lane.height);
    if (y < lane.top + 20 || y > bottomOf(lane) - 5) continue;
    smallText(scene, String(value), right - 6, y, colour);
    scene.context.fillRect(right - 3, y, 3, 1);
  }
}

function drawPulses(scene: Scene, times: readonly number[]): void {
  const { context, layout, view, palette } = scene;
  inLane(scene, layout.wave, () => {
    context.fillStyle = palette.pitch;
    context.globalAlpha = 0.6;
    // Close together, whole lines would hide the waveform.
    const height = scene.x(0.01) - scene.x(0) < LEAST_PULSE_PIXELS ? PULSE_TICK : layout.wave.height;
    for (const time of times)
      if (time >= view.start && time <= view.end) upright(scene, scene.x(time), layout.wave.top, height);
  });
}

/** After a jump the spectrogram comes first, since the two would share the processor. */
function isWaiting({ display, view }: Scene): boolean {
  const held = spectrogram.held?.request;
  return display.spectrogram && !(held && held.start < view.end && held.start + held.columns * held.step > view.start);
}

/** Pitch, formants and intensity, over the spectrogram or else over the waveform. */
export function drawTracks(scene: Scene): void {
  const { display, layout, view, palette } = scene;
  const { pitch, formants, intensity, pulses } = display;
  if (!(pitch || formants || intensity || pulses) || lengthOf(view) > LONGEST_ANALYSED_SECONDS) return;
  const acoustics = tracksRequest(view, display);
  if (!isWaiting(scene)) wishTracks(acoustics);
  const held = tracks.held?.value;
  if (pulses && held) drawPulses(scene, held.pulses);
  const lane = display.spectrogram ? layout.spectrum : layout.wave;
  const contours = [
    {
      track: intensity && held?.intensity,
      range: [display.intensityFloorDb, display.intensityCeilingDb],
      unit: 'dB',
      colour: palette.intensity,
    },
    {
      track: pitch && held?.pitch,
      range: [acoustics.pitchFloorHz, acoustics.pitchCeilingHz],
      unit: 'Hz',
      colour: palette.pitch,
    },
  ] as const;
  inLane(scene, lane, () => {
    if (formants && held) drawFormants(scene, lane, held);
    for (const { track, range, colour } of contours) if (track) drawContour(scene, lane, track, [...range], colour);
  });
  const shown = contours.filter(({ track }) => track).reverse();
  for (const [column, { range, unit, colour }] of shown.entries()) drawScale(scene, lane, column, range, unit, colour);
}
