// wavesurfer.js draws only this overview. It cannot zoom to the samples of an hour of sound, and its playback overshoots.
import { type ReactElement, useEffect, useRef } from 'react';
import WaveSurfer from 'wavesurfer.js';
import Regions from 'wavesurfer.js/plugins/regions';
import type { Span } from '../../core/annotation/tier.ts';
import { focusEditor } from '../state/shell.ts';
import { type Palette, usePalette } from '../state/theme.ts';
import { envelope } from './draw/waveform.ts';
import { peaksOf } from './sound/samples.ts';
import { useArrivals } from './sound/source.ts';
import { useLayout } from './stage.ts';
import { heardRecording, useEditor } from './store.ts';
import { around, lengthOf, middleOf, setView } from './view.ts';

const HEIGHT = 34;
const COLUMNS = 2000;
/** A narrower box has no room for its two handles beside a middle to drag it by. */
const LEAST_RESIZED_PIXELS = 30;

/** The whole recording from its peaks, with the view as a region to drag and resize. It gives its own clean-up. */
function mount(container: HTMLElement, extremes: Float32Array, duration: number, palette: Palette): () => void {
  const columns = envelope(extremes, 0, extremes.length / COLUMNS, COLUMNS);
  const half = (side: number): Float32Array =>
    Float32Array.from({ length: COLUMNS }, (_, i) =>
      Number.isFinite(columns[2 * i + side]) ? columns[2 * i + side] : 0,
    );
  const regions = Regions.create();
  const surfer = WaveSurfer.create({
    container,
    duration,
    peaks: [half(1), half(0)],
    height: HEIGHT,
    normalize: true,
    cursorWidth: 0,
    waveColor: palette.faint,
    progressColor: palette.faint,
    hideScrollbar: true,
    plugins: [regions],
  });
  let unfollow: (() => void) | undefined;
  surfer.once('ready', () => {
    const region = regions.addRegion({ ...useEditor.getState().view, color: palette.selection });
    let isDragged = false;
    region.on('update', (side) => {
      isDragged = true;
      setView(side ? region : around(middleOf(region), lengthOf(useEditor.getState().view) / 2));
      isDragged = false;
    });
    // In a long recording most scrolling moves the region by less than a pixel, which is not worth a repaint.
    const hasMoved = ({ start, end }: Span): boolean =>
      Math.max(Math.abs(start - region.start), Math.abs(end - region.end)) > duration / COLUMNS;
    const follow = (view: Span): void =>
      region.setOptions({ ...view, resize: (lengthOf(view) / duration) * surfer.getWidth() >= LEAST_RESIZED_PIXELS });
    follow(useEditor.getState().view);
    unfollow = useEditor.subscribe(({ view }) => !isDragged && hasMoved(view) && follow(view));
  });
  surfer.on('click', (share) => setView(around(share * duration, lengthOf(useEditor.getState().view) / 2)));
  return () => {
    unfollow?.();
    surfer.destroy();
  };
}

export function Overview(): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const duration = useEditor((state) => state.recording?.duration);
  const gutter = useLayout((layout) => layout.gutter);
  const palette = usePalette();
  useEditor((state) => `${state.recording?.id} ${heardRecording(state)?.channel}`);
  const extremes = useArrivals(() => peaksOf().held?.value);
  useEffect(
    () =>
      container.current && extremes && duration ? mount(container.current, extremes, duration, palette) : undefined,
    [extremes, duration, palette],
  );
  return (
    <div ref={container} className="overview" style={{ paddingLeft: gutter }} aria-hidden onPointerUp={focusEditor} />
  );
}
