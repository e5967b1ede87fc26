import { create } from 'zustand';
import { useDisplay } from '../state/display.ts';
import { usePalette } from '../state/theme.ts';
import { drawFrame } from './draw/frame.ts';
import { LABEL_FONT } from './draw/scene.ts';
import { spectrogramRequest } from './draw/spectrogram.ts';
import { type Layout, layOut, timeOf, xOf } from './layout.ts';
import { LONGEST_ANALYSED_SECONDS, spectrogram } from './sound/analyses.ts';
import { usePlayhead } from './sound/player.ts';
import { useArrivals } from './sound/source.ts';
import { heardRecording, useEditor } from './store.ts';
import { lengthOf } from './view.ts';

/** The layout on screen, for the pointer and for what lies over the canvas. */
export const useLayout = create<Layout>(() =>
  layOut(800, 400, { spectrogram: true, waves: 1, curve: false, trials: 0, tiers: 0 }),
);

type Size = Pick<DOMRect, 'width' | 'height'>;

function currentLayout(size: Size): Layout {
  const { grid, analysis, trials, recording } = useEditor.getState();
  const { spectrogram, curve, stacked } = useDisplay.getState();
  const waves = stacked ? (recording?.channels ?? 1) : 1;
  const contents = {
    spectrogram,
    waves,
    curve: curve && analysis !== null,
    trials: trials.length,
    tiers: grid.tiers.length,
  };
  const layout = layOut(Math.floor(size.width), size.height, contents);
  if (JSON.stringify(layout) !== JSON.stringify(useLayout.getState())) useLayout.setState(layout, true);
  return layout;
}

/** The scrolling frame, and the two canvases in it. */
export interface StageParts {
  frame: HTMLElement;
  canvas: HTMLCanvasElement;
  spectrum: HTMLCanvasElement;
}

function draw({ canvas, spectrum }: StageParts, size: Size): void {
  const state = useEditor.getState();
  const { view } = state;
  const recording = heardRecording(state);
  const context = canvas.getContext('2d');
  if (!recording || !context || size.width === 0) return;
  const layout = currentLayout(size);
  const ratio = devicePixelRatio;
  const [width, height] = [Math.round(layout.width * ratio), Math.round(layout.height * ratio)];
  if (canvas.width !== width || canvas.height !== height) {
    Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${layout.width}px`, height: `${layout.height}px` });
  }
  const scene = {
    ...state,
    recording,
    grid: state.preview ?? state.grid,
    context,
    spectrum,
    ratio,
    layout,
    palette: usePalette.getState(),
    display: useDisplay.getState(),
    x: (time: number): number => xOf(time, view, layout.width),
    time: (x: number): number => timeOf(x, view, layout.width),
  };
  const isComplete = drawFrame(scene, usePlayhead.getState());
  canvas.ariaBusy = String(!isComplete);
  canvas.dataset.view = `${view.start} ${view.end}`;
}

/** Keeps the canvas drawn, once a frame at most, until the function that this returns is called. */
export function startStage(parts: StageParts): () => void {
  let request = 0;
  let size: Size = { width: parts.frame.clientWidth, height: parts.frame.clientHeight };
  const schedule = (): void => {
    request ||= requestAnimationFrame(() => {
      request = 0;
      draw(parts, size);
    });
  };
  const observer = new ResizeObserver(([{ contentRect }]) => {
    size = contentRect;
    schedule();
  });
  observer.observe(parts.frame);
  addEventListener('resize', schedule);
  void document.fonts.load(`15px ${LABEL_FONT}`).then(schedule);
  const stops = [useEditor, useDisplay, usePalette, usePlayhead, useArrivals].map((store) => store.subscribe(schedule));
  // Asking does not wait for the frame.
  stops.push(
    useEditor.subscribe(({ view }, before) => {
      const display = useDisplay.getState();
      if (view === before.view || !display.spectrogram || lengthOf(view) > LONGEST_ANALYSED_SECONDS) return;
      spectrogram.wish(spectrogramRequest({ view, layout: currentLayout(size), ratio: devicePixelRatio, display }));
    }),
  );
  return () => {
    cancelAnimationFrame(request);
    request = -1;
    observer.disconnect();
    removeEventListener('resize', schedule);
    for (const stop of stops) stop();
  };
}
