import type { SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { spectrogram } from './analyses.ts';
import { arrived } from './source.ts';

/** A view that changes again within this time is being scrolled or zoomed. */
const REST_MS = 150;
/** On the move, a picture may be stretched by this factor. */
const MOST_STRETCH = 4;
/** The next picture is asked for while this share of the view is still at hand ahead of it. */
const LEAD = 0.15;

let last: { wanted: SpectrogramOptions; at: number; isMoving: boolean; direction: number } | undefined;
let resting: ReturnType<typeof setTimeout> | undefined;

const spanOf = ({ start, step, columns }: SpectrogramOptions): Span => ({ start, end: start + step * columns });

function noteMove(wanted: SpectrogramOptions): NonNullable<typeof last> {
  if (last && JSON.stringify(last.wanted) === JSON.stringify(wanted)) return last;
  const [now, before] = [spanOf(wanted), spanOf(last?.wanted ?? wanted)];
  const at = performance.now();
  const isMoving = last !== undefined && at - last.at < REST_MS && now.start < before.end && now.end > before.start;
  // Both edges go one way in a scroll, and apart or together in a zoom.
  const direction = (Math.sign(now.start - before.start) + Math.sign(now.end - before.end)) / 2;
  const move = { wanted, at, isMoving, direction };
  clearTimeout(resting);
  if (isMoving)
    resting = setTimeout(() => {
      move.isMoving = false;
      arrived();
    }, REST_MS);
  last = move;
  return move;
}

/**
 * Has a view's spectrogram fetched. While the view moves, a coarser one of twice its length serves for many frames: to fetch one for
 * each would cost more than drawing it. Once it rests, it gets its own, whose greys are scaled to what is in view.
 */
export function wishSpectrogram(wanted: SpectrogramOptions): void {
  const { isMoving, direction } = noteMove(wanted);
  const held = spectrogram.held?.request;
  if (!isMoving || !held) {
    spectrogram.wish(wanted);
    return;
  }
  const [needed, atHand] = [spanOf(wanted), spanOf(held)];
  const length = needed.end - needed.start;
  const isSharp = held.step <= MOST_STRETCH * wanted.step;
  const lead = LEAD * length * direction;
  if (isSharp && atHand.start <= needed.start + Math.min(0, lead) && atHand.end >= needed.end + Math.max(0, lead))
    return;
  const before = Math.round((wanted.columns * (1 - direction)) / 2);
  spectrogram.wish({ ...wanted, start: wanted.start - before * wanted.step, step: 2 * wanted.step, isMoving });
}
