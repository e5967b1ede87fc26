import type { SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import type { Grid, Span } from '../../../core/annotation/tier.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import { InputError } from '../../../core/errors.ts';
import { buffer, recordingRoutes } from '../../api/client.ts';
import type { Recording } from '../../api/types.ts';
import { greys } from '../../editor/draw/spectrogram.ts';
import { tracksRequest } from '../../editor/draw/tracks.ts';
import { tiersInSight } from '../../editor/rows.ts';
import { fetchTracks, LONGEST_ANALYSED_SECONDS, type Tracks, type TracksRequest } from '../../editor/sound/analyses.ts';
import { aboutSound, fetchSamples } from '../../editor/sound/samples.ts';
import { heardRecording, useEditor } from '../../editor/store.ts';
import { lengthOf } from '../../editor/view.ts';
import { type Display, useDisplay } from '../../state/display.ts';

const PICTURE = { columns: 2000, rows: 500 };

/** All that a figure is drawn from: what the editor shows, but finer, and always dark on white. */
export interface FigureMaterial {
  view: Span;
  /** With only the tiers that show. */
  grid: Grid;
  display: Display;
  samples: Float32Array;
  /** A PNG file, as a `data:` address. */
  spectrogram?: string;
  request: TracksRequest;
  tracks: Tracks;
}

/** Dark on white, as the address of a PNG file. */
export async function spectrogramPicture(
  recording: Recording,
  view: Span,
  display: Display,
  { columns, rows }: typeof PICTURE = PICTURE,
): Promise<string> {
  const step = lengthOf(view) / columns;
  const request: SpectrogramOptions = {
    start: view.start + step / 2,
    step,
    columns,
    rows,
    windowSeconds: display.windowMs / 1000,
    maxHz: display.maxHz,
    preEmphasisDbPerOctave: display.preEmphasis,
  };
  const shades = new Uint8Array(await buffer(recordingRoutes.spectrogram.$post(aboutSound(recording, request))));
  const table = greys(display.rangeDb, display.contrast, false);
  const pixels = new Uint8ClampedArray(Uint32Array.from(shades, (shade) => table[shade]).buffer);
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  canvas.getContext('2d')?.putImageData(new ImageData(pixels, columns, rows), 0, 0);
  return canvas.toDataURL();
}

export async function gatherMaterial(): Promise<FigureMaterial> {
  const [recording, { view, grid }, display] = [heardRecording(), useEditor.getState(), useDisplay.getState()];
  if (!recording || lengthOf(view) > LONGEST_ANALYSED_SECONDS)
    throw new InputError(`Zoom in to ${LONGEST_ANALYSED_SECONDS} seconds or less to make a figure of the view.`);
  const [first, last] = [view.start, view.end].map((time) => toSamples(time, recording.sampleRate));
  const request = tracksRequest(view, display);
  const [samples, tracks, spectrogram] = await Promise.all([
    fetchSamples(recording, first, last - first),
    fetchTracks(recording, request),
    display.spectrogram ? spectrogramPicture(recording, view, display) : undefined,
  ]);
  return { view, grid: { ...grid, tiers: tiersInSight() }, display, samples, spectrogram, request, tracks };
}
