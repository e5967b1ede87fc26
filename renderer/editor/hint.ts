import type { Span } from '../../core/annotation/tier.ts';
import type { ByteTrack } from '../../core/dsp/byte-track.ts';
import { BROAD_CLASSES } from '../../core/phones/classes.ts';

const MOST_VOTES = 40;

/** The broad class that most of an interval's frames have. */
export function likelyClass(
  { start, step, values }: ByteTrack,
  span: Span,
): (typeof BROAD_CLASSES)[number] | undefined {
  const first = Math.max(0, Math.round((span.start - start) / step));
  const last = Math.min(values.length - 1, Math.max(first, Math.round((span.end - start) / step) - 1));
  if (first > last) return undefined;
  const votes = BROAD_CLASSES.map(() => 0);
  for (let i = first; i <= last; i += Math.ceil((last - first + 1) / MOST_VOTES)) votes[values[i]]++;
  return BROAD_CLASSES[votes.indexOf(Math.max(...votes))];
}
