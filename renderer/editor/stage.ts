import { create } from 'zustand';
import { useDisplay } from '../state/display.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { drawFrame } from './draw/frame.ts';
import { spectrogramRequest } from './draw/spectrogram.ts';
import { forgetWidths, LABEL_FONT, textWidth } from './draw/text.ts';
import { wrap } from './label-layout.ts';
import { type Layout, LEAST_GUTTER, layOut, SCALE_WIDTH, timeOf, xOf } from './layout.ts';
import { heightOf, shownTiers, tiersInSight, useFolding, useResizing } from './rows.ts';
import { LONGEST_ANALYSED_SECONDS } from './sound/analyses.ts';
import { wishSpectrogram } from './sound/moving-view.ts';
import { usePlayhead } from './sound/player.ts';
import { useArrivals } from './sound/source.ts';
import { heardRecording, useEditor, usePlacing } from './store.ts';
import { lengthOf } from './view.ts';

/** The layout on screen, for the pointer and for what lies over the canvas. */
export const useLayout = create<Layout>(() =>
  layOut(800, 400, {
    gutter: LEAST_GUTTER,
    spectrogram: true,
    waves: 1,
    waveShare: 0,
    curve: false,
    trials: 0,
    tiers: [],
  }),
);

type Size = Pick<DOMRect, 'width' | 'height'>;

const NAME = { size: 12, padding: 15, mostOnOneLine: 136, most: 170 };
const nameWidth = (text: string): number => textWidth(text, NAME.size);

/** Wide enough for the axes, and for every name on one line or else on two. */
function gutterFor(names: readonly string[]): number {
  const { pitch, intensity } = useDisplay.getState();
  const needed = names.map((name) => {
    const whole = nameWidth(name) + NAME.padding;
    return whole <= NAME.mostOnOneLine ? whole : Math.min(NAME.most, Math.max(NAME.mostOnOneLine, 0.65 * whole));
  });
  return Math.ceil(Math.max(LEAST_GUTTER + (pitch && intensity ? SCALE_WIDTH - 8 : 0), ...needed));
}

function linesOf(name: string, gutter: number): number {
  const room = gutter - NAME.padding + 1;
  // A word that is longer than a line is broken too.
  const broken = name.split(' ').reduce((sum, word) => sum + Math.ceil(nameWidth(word) / room) - 1, 0);
  return wrap(name, room, Number.POSITIVE_INFINITY, nameWidth).length + Math.max(0, broken);
}

function currentLayout(size: Size): Layout {
  const { grid, analysis, trials, offers, recording } = useEditor.getState();
  const { spectrogram, waveform, waveShare, curve, stacked } = useDisplay.getState();
  const gutter = gutterFor(shownTiers().flatMap(({ name, labeller }) => [name, labeller ?? '']));
  const inSight = tiersInSight();
  const contents = {
    gutter,
    spectrogram,
    waves: !waveform && spectrogram ? 0 : stacked ? (recording?.channels ?? 1) : 1,
    waveShare,
    curve: curve && analysis !== null,
    trials: trials.length + offers.length,
    tiers: grid.tiers.map((tier) => ({
      isHidden: !inSight.includes(tier),
      height: heightOf(tier),
      isText: tier.role === 'utterances',
      lines: linesOf(tier.name, gutter) + (tier.labeller === null ? 0 : linesOf(tier.labeller, gutter)),
    })),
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
  const judgedTime = usePlacing.getState().placing?.judgedTime();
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
    judgedTime,
    isJudging: judgedTime === state.selection.start && lengthOf(state.selection) === 0,
    x: (time: number): number => xOf(time, view, layout),
    time: (x: number): number => timeOf(x, view, layout),
  };
  const isComplete = drawFrame(scene, usePlayhead.getState());
  canvas.ariaBusy = String(!isComplete);
  canvas.dataset.gutter = String(layout.gutter);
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
  void document.fonts.load(`15px ${LABEL_FONT}`).then(forgetWidths).then(schedule);
  const stops = [useEditor, useDisplay, usePalette, usePlayhead, useArrivals, usePlacing, useResizing, useFolding].map(
    (store) => store.subscribe(schedule),
  );
  stops.push(useProject.subscribe((now, before) => now.settings !== before.settings && schedule()));
  // Asking does not wait for the frame.
  const ask = (): void => {
    const [{ view }, display] = [useEditor.getState(), useDisplay.getState()];
    if (display.spectrogram && lengthOf(view) <= LONGEST_ANALYSED_SECONDS && size.width > 0)
      wishSpectrogram(spectrogramRequest({ view, layout: currentLayout(size), ratio: devicePixelRatio, display }));
  };
  ask();
  stops.push(useEditor.subscribe((now, before) => now.view !== before.view && ask()));
  return () => {
    cancelAnimationFrame(request);
    request = -1;
    observer.disconnect();
    removeEventListener('resize', schedule);
    for (const stop of stops) stop();
  };
}
