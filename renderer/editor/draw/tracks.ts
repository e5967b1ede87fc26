import type { Track } from '../../../core/dsp/track.ts';
import { bottomOf, type Lane, SCALE_WIDTH, ticksOf } from '../layout.ts';
import { LONGEST_ANALYSED_SECONDS, tracks, wholeSeconds } from '../sound/analyses.ts';
import { selectedAcoustics } from '../speaker.ts';
import { lengthOf } from '../view.ts';
import { inLane, type Scene, smallText, upright } from './scene.ts';

/** Formants are not drawn where the sound is this far below its loudest: there they only follow the noise. */
const FORMANT_RANGE_DB = 30;
const LEAST_TICK_GAP = 26;

function eachVisible(
  scene: Scene,
  { start, step, values }: Track,
  visit: (x: number, value: number, time: number) => void,
): void {
  const last = Math.min(values.length - 1, Math.ceil((scene.view.end - start) / step));
  for (let i = Math.max(0, Math.floor((scene.view.start - start) / step)); i <= last; i++)
    visit(scene.x(start + i * step), values[i], start + i * step);
}

function drawContour(scene: Scene, lane: Lane, track: Track, [floor, ceiling]: [number, number], colour: string): void {
  const { context } = scene;
  let isDown = false;
  context.beginPath();
  eachVisible(scene, track, (x, value) => {
    const y = bottomOf(lane) - ((value - floor) / (ceiling - floor)) * lane.height;
    if (!isDown) context.moveTo(x, y);
    context.lineTo(x, y);
    isDown = !Number.isNaN(value);
  });
  context.lineCap = 'round';
  context.lineJoin = 'round';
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

function drawFormants(scene: Scene, lane: Lane, formants: Track[], intensity: Track | undefined): void {
  const loudest = intensity?.values.reduce((most, value) => Math.max(most, value || 0), 0) ?? 0;
  const levelAt = (time: number): number =>
    intensity?.values[Math.round((time - intensity.start) / intensity.step)] ?? loudest;
  scene.context.fillStyle = scene.palette.formant;
  for (const formant of formants) {
    eachVisible(scene, formant, (x, hz, time) => {
      if (levelAt(time) > loudest - FORMANT_RANGE_DB)
        scene.context.fillRect(x - 1.25, bottomOf(lane) - (hz / scene.display.maxHz) * lane.height - 1.25, 2.5, 2.5);
    });
  }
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
    for (const time of times)
      if (time >= view.start && time <= view.end) upright(scene, scene.x(time), layout.wave.top, layout.wave.height);
  });
}

/** Pitch, formants and intensity, over the spectrogram or else over the waveform. */
export function drawTracks(scene: Scene): void {
  const { display, layout, view, palette } = scene;
  const { pitch, formants, intensity, pulses } = display;
  if (!(pitch || formants || intensity || pulses) || lengthOf(view) > LONGEST_ANALYSED_SECONDS) return;
  const acoustics = selectedAcoustics();
  tracks.wish({
    ...acoustics,
    ...wholeSeconds(view),
    pitch,
    formants,
    intensity: intensity || formants,
    pulses,
  });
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
    if (formants && held) drawFormants(scene, lane, held.formants, held.intensity);
    for (const { track, range, colour } of contours) if (track) drawContour(scene, lane, track, [...range], colour);
  });
  const shown = contours.filter(({ track }) => track).reverse();
  for (const [column, { range, unit, colour }] of shown.entries()) drawScale(scene, lane, column, range, unit, colour);
}
