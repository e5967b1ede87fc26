import type { Span } from '../../core/annotation/tier.ts';
import { useEditor } from './store.ts';

/** The narrowest view, in samples. */
const LEAST_SAMPLES = 12;
/** What is brought into view lands this share of the view away from its edge. */
const MARGIN = 0.1;

export const lengthOf = ({ start, end }: Span): number => end - start;
export const middleOf = ({ start, end }: Span): number => (start + end) / 2;
export const around = (time: number, reach: number): Span => ({ start: time - reach, end: time + reach });

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** The view nearest to the wanted one that lies within `extent`. */
export function fitted(view: Span, extent: Span, leastSeconds: number): Span {
  const length = Math.min(Math.max(lengthOf(view), leastSeconds), lengthOf(extent));
  const start = clamp(middleOf(view) - length / 2, extent.start, extent.end - length);
  return { start, end: start + length };
}

export function setView(view: Span): void {
  const { grid, recording } = useEditor.getState();
  if (recording) useEditor.setState({ view: fitted(view, grid, LEAST_SAMPLES / recording.sampleRate) });
}

let viewBeforeZoom: Span | undefined;

export function zoomTo(span: Span): void {
  viewBeforeZoom = useEditor.getState().view;
  setView(span);
}

export function zoomBack(): void {
  if (viewBeforeZoom) zoomTo(viewBeforeZoom);
}

/** Scales the view by `factor`, keeping `time` where it is on the screen. */
export function zoomAt(time: number, factor: number): void {
  const { view, recording } = useEditor.getState();
  const scale = Math.max(factor, LEAST_SAMPLES / (recording?.sampleRate ?? 1) / lengthOf(view));
  setView({ start: time - (time - view.start) * scale, end: time + (view.end - time) * scale });
}

/** Zooms about the selection, or about the middle of the view if the selection is out of sight. */
export function zoom(factor: number): void {
  const { view, selection } = useEditor.getState();
  const middle = middleOf(selection);
  zoomTo(around(middle > view.start && middle < view.end ? middle : middleOf(view), (lengthOf(view) * factor) / 2));
}

export function scrollBy(seconds: number): void {
  const { view } = useEditor.getState();
  setView({ start: view.start + seconds, end: view.end + seconds });
}

/** Scrolls only if `span` is not in view, and then so that what lies ahead of it shows too. */
export function reveal(span: Span): void {
  const { view } = useEditor.getState();
  const length = lengthOf(view);
  if (span.start >= view.start && span.end <= view.end) return;
  const isAhead = span.end > view.end || lengthOf(span) > length * (1 - MARGIN);
  scrollBy(isAhead ? span.start - MARGIN * length - view.start : span.end + MARGIN * length - view.end);
}
